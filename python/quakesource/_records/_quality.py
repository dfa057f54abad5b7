"""Checks on the samples of a window."""

from __future__ import annotations

from collections import defaultdict

from quakesource import _core
from quakesource._records._rejection import OutsideRecord, Unusable
from quakesource._records._sensors import Component, Samples

_LEAST_FILLED_GAP_S = 0.2
_FAULTS = {
    "full scale": "clipped at the digitiser's full scale",
    "flat topped": "clipped, with peaks cut flat",
    "filled": "a filled gap of {seconds:.3g} s in the S window",
}


def covering_piece(component: Component, start: float, needed: float, wanted: float) -> Samples:
    """The unbroken run that holds `start` to `needed`, and has no gap before `wanted`."""
    touching = [p for p in component.pieces if p.end >= start and p.start <= wanted]
    if not touching:
        first, last = component.pieces[0].start, max(p.end for p in component.pieces)
        if first < start and last > wanted:
            raise Unusable(f"{component.code} has a gap over the whole S window")
        side = f"ends {start - last:.3g} s before" if last < start else "begins after"
        raise OutsideRecord(f"the record {side} the S window")
    piece = touching[0]
    if len(touching) > 1:
        if touching[1].start < piece.end:
            raise Unusable(f"{component.code} has two different records of the S window")
        gap_s = touching[1].start - piece.end - piece.dt_s
        raise Unusable(f"{component.code} has a gap of {gap_s:.3g} s in the S window")
    late, early = piece.start > start, piece.end < needed
    if (late and piece is not component.pieces[0]) or (early and piece is not component.pieces[-1]):
        raise Unusable(f"{component.code} has a gap in the S window")
    if late or early:
        raise Unusable(
            f"the record {'begins after the S onset' if late else 'ends too early in the S window'}"
        )
    return piece


def check_samples(shaking: dict[str, Samples]) -> None:
    """Raise `Unusable` if any channel is clipped, or a gap in it was filled.

    One clipped axis condemns the sensor, since the axes often share their masses.
    """
    channels = defaultdict(list)
    for code, samples in shaking.items():
        if fault := _fault(samples):
            channels[fault].append(code)
    if channels:
        raise Unusable("; ".join(f"{why} ({', '.join(codes)})" for why, codes in channels.items()))


def _fault(window: Samples) -> str | None:
    least_gap = max(10, round(_LEAST_FILLED_GAP_S / window.dt_s))
    if (found := _core.record_fault(window.values, least_gap)) is None:
        return None
    return _FAULTS[found[0]].format(seconds=found[1] * window.dt_s)
