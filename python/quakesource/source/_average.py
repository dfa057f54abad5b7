"""From station magnitudes to the event's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, Mask, weighted_median

# All in magnitude units.
_STATION_SIGMA = 0.2
_HALF_WEIGHT = 0.5
# An amplitude that is off by a factor of eight.
_SUSPECT = 0.6


@dataclass(frozen=True, eq=False)
class Average:
    """`weights` sum to one, and `count` is the number of independent stations they amount to."""

    mw: float
    standard_error: float
    count: float
    scatter: float
    weights: Floats
    suspect: Mask


def outvoted(offsets: Floats, weights: Floats, shares: Floats | None = None) -> Floats:
    """Lower the weights of stations whose magnitudes are far off the event's."""
    # Two stations that disagree cannot outvote each other.
    if (weights if shares is None else shares).sum() <= 2.5:
        return weights
    return weights / (1 + (offsets / _HALF_WEIGHT) ** 4)


def average_magnitudes(magnitudes: Floats, sigmas: Floats, shares: Floats) -> Average:
    """A mean that a station with a wrong gain hardly moves."""
    prior = shares / (_STATION_SIGMA**2 + sigmas**2)
    mean, weights = weighted_median(magnitudes, prior), prior
    outvote = shares.sum() > 2.5
    for _ in range(20 if outvote else 1):
        weights = outvoted(magnitudes - mean, prior, shares)
        mean = float((magnitudes * weights).sum() / weights.sum())
    weights = weights / weights.sum()
    count = 1 / np.sum(weights**2 / shares)
    scatter = float(np.sqrt(weights @ (magnitudes - mean) ** 2))
    # Few stations may agree by chance, so the usual scatter counts as two more of them.
    variance = (count * scatter**2 + 2 * _STATION_SIGMA**2) / (count + 1)
    suspect = (np.abs(magnitudes - mean) > _SUSPECT) & outvote
    return Average(mean, float(np.sqrt(variance / count)), float(count), scatter, weights, suspect)
