"""The one station that spoils a small network's fit.

A robust misfit resists a wrong pick among many. Among a few, a wrong hour, a swapped P and S or a
misplaced station drags the hypocentre along, and the sound picks then look no better than the bad.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from quakesource._base import Floats, Mask
from quakesource.location._uncertainty import POOR_FIT, outlier_limit_s, usual_error_s

_MOST_STATIONS = 20
_LEAST_STATIONS, _LEAST_FREEDOM = 3, 2
# Without the station, the misfit must fall by this factor, and the fit must not be poor.
_GAIN = 5.0

#: For each choice of picks: a solution, then every pick's weighted residual and travel time.
Search = Callable[[Sequence[Mask]], tuple[Floats, Floats, Floats]]


def without_spoiler(
    stations: Sequence[str], residuals: Floats, times_s: Floats, unknowns: int, search: Search
) -> tuple[Floats, Mask] | None:
    """A better solution and the picks that it leaves out, if one station is to blame."""
    names = sorted(set(stations))
    spare = residuals.size - unknowns
    if not _LEAST_STATIONS < len(names) <= _MOST_STATIONS or spare <= _LEAST_FREEDOM:
        return None
    before, usual_s = _misfit(residuals, times_s, unknowns, trim=True)
    if before <= POOR_FIT * usual_s:
        return None
    choices = [np.array(stations) != name for name in names]
    solutions, trials, times = search(choices)
    fits = [_misfit(trials[i, kept], times[i, kept], unknowns) for i, kept in enumerate(choices)]
    best = int(np.argmin([misfit for misfit, _ in fits]))
    after, usual_s = fits[best]
    if not after < min(before / _GAIN, POOR_FIT * usual_s):
        return None
    wrong = ~(np.abs(trials[best]) <= POOR_FIT * max(after, usual_s))
    return solutions[best], wrong & ~choices[best]


def _misfit(
    residuals: Floats, times_s: Floats, unknowns: int, *, trim: bool = False
) -> tuple[float, float]:
    """A pick's error as found, infinite with too few to judge by; and as is usual."""
    arrives = np.isfinite(residuals)
    sizes = np.abs(residuals[arrives])
    if 2 * sizes.size <= residuals.size or sizes.size < unknowns + _LEAST_FREEDOM:
        return math.inf, 0.0
    sizes = sizes[sizes <= outlier_limit_s(sizes)] if trim else sizes
    freedom = max(1, sizes.size - unknowns)
    return math.sqrt(sizes @ sizes / freedom), usual_error_s(times_s[arrives])
