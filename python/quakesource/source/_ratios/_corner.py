"""What the ratios say of one corner: its value and interval, or only a limit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats
from quakesource._records import POINTS_PER_DECADE
from quakesource.source._ratios._spectra import Member

# A corner shows only if the band reaches this factor beyond it.
_CLEARANCE = 1.1
_WIDEST_INTERVAL = 6.0
# The band of an event's ratios is the one that this share of its sensors reach.
_REACHED_BY = 1 / 3


@dataclass(frozen=True, slots=True)
class Corner:
    """`best_hz` draws the best curve even if the corner is unresolved. A bound may be None."""

    best_hz: float
    resolved: bool = False
    bounds_hz: tuple[float | None, float | None] = (None, None)


def band_hz(member: Member, partners: Sequence[Member]) -> tuple[float, float]:
    """Where the event's spectra and those of some partner are both above the noise."""
    ends = []
    for key, own in member.records.items():
        if others := [each.records[key] for each in partners if key in each.records]:
            first, stop = min(each.first for each in others), max(each.stop for each in others)
            ends.append((max(own.first, first), min(own.stop, stop) - 1))
    lows, highs = np.sort(ends, axis=0).T
    rank = int(_REACHED_BY * (len(ends) - 1))
    return 10 ** (lows[rank] / POINTS_PER_DECADE), 10 ** (highs[-1 - rank] / POINTS_PER_DECADE)


def judged(best_hz: float, interval_hz: Floats, band: tuple[float, float]) -> Corner:
    """Beyond the band, a curve says only that the corner is not within it."""
    low, high = min(float(interval_hz[0]), best_hz), max(float(interval_hz[1]), best_hz)
    foot, top = band
    if foot * _CLEARANCE <= best_hz <= top / _CLEARANCE and high / low <= _WIDEST_INTERVAL:
        return Corner(best_hz, True, (low, high))
    if low > foot and (high > top or best_hz**2 > foot * top):
        return Corner(best_hz, False, (min(low, float(top)), None))
    return Corner(best_hz, False, (None, max(high, float(foot)) if high < top else None))
