"""The amplitude that a Wood-Anderson seismograph would have written."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quakesource._base import Complexes, Floats
from quakesource._domain import Samples, Unusable
from quakesource._records._arrivals import Ray
from quakesource._records._correction import ground_transform, ramp
from quakesource._records._quality import check_speed
from quakesource._records._rotation import directions
from quakesource._records._sensors import Component
from quakesource._records._windows import Cut, before_p

_NATURAL_RAD_S = 2 * math.pi / 0.8
_LOW_CUT_HZ = (0.02, 0.05)
# Shares of the Nyquist frequency, over which what lies above the anti-alias filter fades.
_HIGH_CUT = (0.95, 0.8)
_FINEST_S = 0.0101
# The pendulum comes to rest within this time, so a short transform will do.
_EDGE_S = 1.0
# Half a period of the microseisms, and the least that says anything of the noise.
_NOISE_S, _LEAST_NOISE_S = 3.0, 1.0


@dataclass(frozen=True)
class WoodAnderson:
    """The seismograph, behind a causal four-pole Butterworth filter if `high_pass_hz` is given."""

    damping: float = 0.7
    high_pass_hz: float | None = None


@dataclass(frozen=True)
class Swing:
    """A component's largest swing from zero, at a magnification of 1, and its POSIX time.

    `noise_nm` is the largest just before P, if the record begins so early.
    """

    amplitude_nm: float
    time: float
    noise_nm: float | None


def largest_swings(cut: Cut, ray: Ray, seismograph: WoodAnderson, *, vertical: bool) -> list[Swing]:
    """One for each horizontal, or for the vertical, within the signal's window."""
    rows = [i for i, c in enumerate(cut.components) if (c.vertical if vertical else c.horizontal)]
    rows, turn = rows[: 1 if vertical else 2], None
    if len(rows) < len(cut.components) and not all(
        c.vertical or c.horizontal for c in cut.components
    ):
        turn = directions(cut.components, ray.back_azimuth_deg)["Z" if vertical else "H"]
        rows = list(range(len(cut.components)))
    if not rows:
        raise Unusable(f"it has no {'vertical' if vertical else 'horizontal'} component")
    window, quiet = cut.signal, min(before_p(ray), cut.signal.start)
    first = max(quiet - _NOISE_S - _EDGE_S, *(cut.pieces[i].start for i in rows))
    parts = [cut.pieces[i].between(first, window.end) for i in rows]
    rise_s = min(_EDGE_S, window.start + window.rise_s - first)
    components = [cut.components[i] for i in rows]
    traces, dt_s = _written(seismograph, parts, components, (rise_s, min(_EDGE_S, window.fall_s)))
    sizes = np.abs(traces if turn is None else np.array(turn) @ traces)
    settled, last, begin = (
        max(0, round((time - first) / dt_s)) for time in (first + rise_s, quiet, window.start)
    )
    noise = [None] * len(sizes)
    if (last - settled) * dt_s >= _LEAST_NOISE_S:
        noise = sizes[:, settled:last].max(axis=1).tolist()
    peaks = (sizes[:, begin:].argmax(axis=1) + begin).tolist()
    swings = [
        Swing(sizes.item(row, peak), parts[0].start + peak * dt_s, noise[row])
        for row, peak in enumerate(peaks)
    ]
    for swing in swings:
        check_speed(1e-9 * swing.amplitude_nm * _NATURAL_RAD_S)
    return swings


def wood_anderson_nm(component: Component, start: float, end: float) -> float | None:
    """The largest swing between two times, of a record that has not been checked."""
    around = (piece.between(start - 2 * _EDGE_S, end + _EDGE_S) for piece in component.pieces)
    samples = max(around, key=lambda each: each.values.size)
    if samples.values.size * samples.dt_s < 3 * _EDGE_S:
        return None
    (trace,), dt_s = _written(WoodAnderson(), [samples], [component], (_EDGE_S, _EDGE_S))
    record = Samples(samples.start, dt_s, trace).between(start, end)
    return float(np.abs(record.values).max(initial=0)) or None


def _written(
    seismograph: WoodAnderson,
    parts: Sequence[Samples],
    components: Sequence[Component],
    ramps_s: tuple[float, float],
) -> tuple[Floats, float]:
    """The traces in nm, sampled finely enough to read their peaks, and their interval."""
    count, dt_s = min(part.values.size for part in parts), parts[0].dt_s
    frequency, displacement = ground_transform(
        np.array([part.values[:count] for part in parts]),
        dt_s,
        [component.instrument for component in components],
        order=0,
        ramps_s=ramps_s,
        padding_s=_EDGE_S,
    )
    length, finer = 2 * (frequency.size - 1), 1 << max(0, math.ceil(math.log2(dt_s / _FINEST_S)))
    displacement *= _response(seismograph, length, dt_s)
    traces = np.fft.irfft(displacement, length * finer, norm="forward")
    return traces[:, : (count - 1) * finer + 1], dt_s / finer


@lru_cache(maxsize=64)
def _response(seismograph: WoodAnderson, length: int, dt_s: float) -> Complexes:
    """In nm for each metre of ground displacement, and divided by the transform's length."""
    frequency = np.arange(length // 2 + 1, dtype=np.float64) / (length * dt_s)
    s = 2j * np.pi * frequency
    sections = [(_NATURAL_RAD_S, seismograph.damping)]
    if corner_hz := seismograph.high_pass_hz:
        sections += [(2 * math.pi * corner_hz, math.cos(k * math.pi / 8)) for k in (1, 3)]
    response = np.prod([s**2 / (s**2 + 2 * h * w * s + w**2) for w, h in sections], axis=0)
    band = ramp(frequency, *_LOW_CUT_HZ) * ramp(2 * dt_s * frequency, *_HIGH_CUT)
    return np.asarray(1e9 / length * band * response)
