"""Lasting offsets of an accelerometer, as when strong shaking tilts it.

An offset that begins near the window adds a / ω² to the spectrum of velocity. That rises towards
long periods as a far larger earthquake's would, so it counts as noise.
"""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats
from quakesource._domain import Samples
from quakesource._records._sensors import Component
from quakesource._records._windows import Cut

_LEAST_SAMPLES = 16
# The last share of the span in which the offset is sought, and the times by which the velocity
# must drift there further than it swings.
_TAIL = 0.25
_DRIFT_OVER_SWING = 10.0
# Low enough for any accelerometer to be flat, and high enough to pass its logger's offset filter.
_FLAT_HZ = np.array([0.5])


def baseline_steps_m_s2(cut: Cut, quiet_until: float, end: float) -> Floats:
    """Each component's change of level from before the earthquake to `end`; mostly zero."""
    pairs = zip(cut.components, cut.pieces, strict=True)
    return np.array([_step(*pair, quiet_until, end) for pair in pairs])


def _step(component: Component, piece: Samples, quiet_until: float, end: float) -> float:
    if component.instrument.order != 2:
        return 0.0
    end = min(end, piece.end)
    tail_s = _TAIL * (end - quiet_until)
    before = piece.between(quiet_until - tail_s, quiet_until).values
    after = piece.between(end - tail_s, end).values
    if min(before.size, after.size) < _LEAST_SAMPLES:
        return 0.0
    (first, doubt), (last, swing) = _level(before), _level(after)
    if abs(last - first) <= _DRIFT_OVER_SWING * (doubt + swing):
        return 0.0
    return float((last - first) / np.abs(component.instrument(_FLAT_HZ, 2))[0])


def _level(values: Floats) -> tuple[float, float]:
    """The slope of the samples' running sum, and its scatter about that line over the length."""
    mean, time = values.mean(), np.arange(values.size) - (values.size - 1) / 2
    running = np.cumsum(values - mean)
    slope = (time * running).sum() / (time * time).sum()
    return float(mean + slope), float(np.std(running - slope * time) / values.size)
