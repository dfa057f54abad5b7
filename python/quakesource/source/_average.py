"""From station magnitudes to the event's, with an error that includes the model's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, Mask, weighted_median

# All in magnitude units. No number of stations averages away an error in the region's velocity,
# spreading or Q, nor the mechanism's.
_MODEL_SIGMA = 0.14
_STATION_SIGMA = 0.2
_HALF_WEIGHT = 0.5
# An amplitude that is off by a factor of eight.
_SUSPECT = 0.6


@dataclass(frozen=True, eq=False)
class Average:
    """`weights` sum to one."""

    mw: float
    sigma: float
    scatter: float
    weights: Floats
    suspect: Mask


def average_magnitudes(magnitudes: Floats, sigmas: Floats, shares: Floats) -> Average:
    """A mean that a station with a wrong gain hardly moves."""
    prior = shares / (_STATION_SIGMA**2 + sigmas**2)
    mean, weights = weighted_median(magnitudes, prior), prior
    # Two stations that disagree cannot outvote each other.
    outvote = shares.sum() > 2.5
    for _ in range(20 if outvote else 1):
        if outvote:
            weights = prior / (1 + ((magnitudes - mean) / _HALF_WEIGHT) ** 4)
        mean = float((magnitudes * weights).sum() / weights.sum())
    weights = weights / weights.sum()
    count = 1 / np.sum(weights**2 / shares)
    scatter = float(np.sqrt(weights @ (magnitudes - mean) ** 2))
    # Few stations may agree by chance, so the usual scatter counts as two more of them.
    variance = (count * scatter**2 + 2 * _STATION_SIGMA**2) / (count + 1)
    sigma = float(np.sqrt(_MODEL_SIGMA**2 + variance / count))
    return Average(mean, sigma, scatter, weights, (np.abs(magnitudes - mean) > _SUSPECT) & outvote)
