"""Long periods that the rest of the spectrum does not bear out, as after a pulse at every station.

One station's pulse is outvoted. One that all share passes for a larger source, but it leaves a
valley in the spectrum of velocity, or high frequencies that are far too weak for such a source.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quakesource._base import Floats
from quakesource._records import POINTS_PER_DECADE
from quakesource.source._moment import Moment
from quakesource.source._observe import Observation

# In log10 amplitude. One or two sites have valleys of their own.
_VALLEY, _VALLEY_OF_FEW, _TOO_WEAK = 0.4, 0.7, 0.5
_HIGHEST_VALLEY_HZ = 6.0
_HIGH_BAND_HZ = (1.0, 6.0)


def excess_below_hz(moment: Moment, shares: Floats) -> float | None:
    """The frequency below which the spectrum is in doubt, if there is one."""
    frequency = moment.frequency_hz
    velocity = moment.log_spectrum + np.log10(frequency)
    rims = np.minimum(np.maximum.accumulate(velocity), np.maximum.accumulate(velocity[::-1])[::-1])
    depth = np.where(frequency < _HIGHEST_VALLEY_HZ, rims - velocity, 0)
    high = (frequency >= _HIGH_BAND_HZ[0]) & (frequency <= _HIGH_BAND_HZ[1])
    lack = (moment.log_usual - moment.log_spectrum)[high]

    if lack.size and lack.mean() > _TOO_WEAK:
        return _HIGH_BAND_HZ[0]
    if depth.max() > (_VALLEY if shares.sum() > 2.5 else _VALLEY_OF_FEW):
        return float(frequency[depth.argmax()])
    return None


def above(observation: Observation, lowest_hz: float) -> Observation:
    """With a band that begins there, or as high as leaves it half a decade."""
    band, first = observation.band, int(np.searchsorted(observation.frequency_hz, lowest_hz))
    start = max(band.start, min(first, band.stop - POINTS_PER_DECADE // 2))
    return replace(observation, band=slice(start, band.stop))
