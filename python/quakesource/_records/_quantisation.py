"""The step of a coarse digitiser, which survives scaling and the removal of a trend."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats, median

# As a share of the sharpest bend: what rounding may leave of a straight stretch.
_ROUNDING = 2e-4
_LEAST_STEPS, _MOST_MULTIPLE = 16, 20


def quantum(values: Floats) -> float | None:
    """The size of one count, if the record has so few that it shows."""
    bends = np.abs(np.diff(values, 2))
    bends = bends[bends > _ROUNDING * bends.max(initial=0)]
    if bends.size < _LEAST_STEPS:
        return None
    step = float(median(bends[bends < 1.5 * bends.min()]))
    multiples = bends[bends < _MOST_MULTIPLE * step] / step
    on_lattice = np.abs(multiples - np.round(multiples)) < 0.1
    return step if multiples.size >= _LEAST_STEPS and on_lattice.mean() > 0.95 else None


def as_counts(values: Floats, step: float) -> Floats:
    """The samples as the digitiser wrote them, but for a constant."""
    return np.append(0.0, np.cumsum(np.round(np.diff(values) / step)))
