"""Checks on the samples of a window."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from quakesource._arrays import Floats, runs
from quakesource._records._rejection import OutsideRecord, Unusable
from quakesource._records._sensors import Component, Samples

_FULL_SCALE = 2.0**23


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
    values = window.values
    if _at_full_scale(values):
        return "clipped at the digitiser's full scale"
    if _flat_topped(values):
        return "clipped, with peaks cut flat"
    if filled := _filled_samples(values, least=max(10, round(0.2 / window.dt_s))):
        return f"a filled gap of {filled * window.dt_s:.3g} s in the S window"
    return None


def _at_full_scale(values: Floats) -> bool:
    """Whether counts end at the limit of 24 bits. Anti-alias filters overshoot it a little."""
    peak = np.abs(values).max() / _FULL_SCALE
    if not 0.9 < peak < 1.1 or np.any(values != np.round(values)):
        return False
    # A wider digitiser passes this level by chance, but does not dwell there or wrap around.
    dwells = np.count_nonzero(np.abs(values) > 0.9 * peak * _FULL_SCALE) >= 8
    wraps = np.abs(np.diff(values)).max() > 1.5 * _FULL_SCALE
    return bool(dwells or wraps or abs(peak - 1) < 0.03)


def _resolution(values: Floats) -> float:
    steps = np.abs(np.diff(values))
    return float(steps[steps > 0].min(initial=np.inf))


def _flat_topped(values: Floats) -> bool:
    """Whether samples pile up at an extreme, as those of a wave that turns freely do not."""
    resolution, span = _resolution(values), np.ptp(values)
    if span < 50 * resolution:
        return False
    for depth in (values.max() - values, values - values.min()):
        if depth.mean() < 0.1 * span:
            continue  # a one-sided pulse, and this is its baseline
        for width, least in ((1e-6, 4), (0.01, 12)):
            tolerance = max(width * span, resolution / 2)
            at_top = np.count_nonzero(depth <= tolerance)
            # A smooth crest spends as long in the next band, three times as wide.
            below = np.count_nonzero(depth <= 4 * max(tolerance, resolution)) - at_top
            if at_top >= least and at_top > 3 * below + 2:
                return True
    return False


def _filled_samples(values: Floats, least: int) -> int:
    """Length of the longest constant or straight stretch with lively samples on both sides."""
    bends = np.abs(np.diff(values, 2))
    starts, stops = runs(bends <= 1e-7 * bends.max())
    # A coarsely digitised record has flat stretches of its own, between steps of one count.
    lively = max(0.05 * bends.max(), 10 * _resolution(values))
    longest = 0
    for start, stop in zip(
        starts[stops - starts >= least], stops[stops - starts >= least], strict=True
    ):
        before, after = bends[max(0, start - least) : start], bends[stop : stop + least]
        if before.max(initial=0) > lively and after.max(initial=0) > lively / 10:
            longest = max(longest, int(stop - start) + 2)
    return longest
