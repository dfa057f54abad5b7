"""t*: all that a spectrum has lost on its way, taken as exp(-π f t*)."""

from __future__ import annotations

import math

import numpy as np

from quakesource.source._methods import EventFit, StationFit
from quakesource.source._observe import Corrected

# It is given if the corner's interval moves it by less than this share, or this many seconds.
_SURE_SHARE, _SURE_S = 0.5, 0.01


def t_star_s(observation: Corrected, own: StationFit, fit: EventFit) -> float | None:
    band = observation.band
    frequency = observation.frequency_hz[band]
    arrived = np.log10(observation.displacement[band] * observation.anelastic[band])
    low, high = fit.fc_bounds_hz
    corners = np.array([own.corner_hz, low or frequency[0] / 100, high or frequency[-1] * 100])
    weights = 1 / (0.1**2 + observation.sampling_variance)
    centred = frequency - weights @ frequency / weights.sum()
    slopes = (
        (arrived - own.shape.log(frequency, corners)) @ (weights * centred) / (weights @ centred**2)
    )
    best, *ends = (-slopes * math.log(10) / math.pi).tolist()
    sure = abs(ends[1] - ends[0]) / 2 < max(_SURE_SHARE * best, _SURE_S)
    return best if sure and best > 0 else None
