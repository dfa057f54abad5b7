"""Radiated energy from a source spectrum of finite band."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from quakesource._base import Floats
from quakesource.source._methods import StationFit
from quakesource.source._observe import Corrected
from quakesource.source._shape import Shape

# P waves of the same spectrum carry (2/3) (Vs/Vp)^5 of the S waves' energy.
_WITH_P_WAVES = 1 + 2 / 3 * 3**-2.5
_DEEPEST_CUT = 0.3


def radiated_energy_j(
    observation: Corrected, fit: StationFit, velocity_km_s: float, density_g_cm3: float
) -> float | None:
    """Integrate the observed velocity spectrum, and restore the share that the band misses.

    The high cut counts as a loss on the way, and is undone.
    """
    kept = observation.band.start + (fit.cut[observation.band] >= _DEEPEST_CUT).nonzero()[0]
    # Below that fall-off, the energy has no bound.
    bounded = fit.shape.falloff > 1.6 and observation.wave.phase == "S"
    if not (fit.fc_resolved and bounded) or kept.size < 4:
        return None
    frequency = observation.frequency_hz[kept]
    steps = frequency[1:] - frequency[:-1]

    def integral(amplitude: Floats) -> float:
        power = (frequency * amplitude) ** 2
        return float(steps @ (power[1:] + power[:-1])) / 2

    observed = observation.moment_per_level * (observation.displacement / fit.cut)[kept]
    whole = fit.corner_hz**3 * _whole_integral(fit.shape)
    share = integral(fit.source_shape(frequency)) / whole
    medium = 1e3 * density_g_cm3 * (1e3 * velocity_km_s) ** 5
    return float(_WITH_P_WAVES * 4 * np.pi / (5 * medium) * integral(observed) / share)


@lru_cache(maxsize=16)
def _whole_integral(shape: Shape) -> float:
    """Of the squared velocity spectrum of a source whose corner is 1 Hz: π / 4 for Brune's."""
    logs = np.linspace(-5, 25, 601)
    frequency = np.exp(logs)
    return float(np.sum(frequency**3 * 100 ** shape.log(frequency, 1.0)) * (logs[1] - logs[0]))
