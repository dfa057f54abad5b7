"""Radiated energy from a source spectrum of finite band."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats
from quakesource.source._methods import StationFit
from quakesource.source._observe import Observation

# P waves of the same spectrum carry (2/3) (Vs/Vp)^5 of the S waves' energy.
_WITH_P_WAVES = 1 + 2 / 3 * 3**-2.5
_DEEPEST_CUT = 0.3


def radiated_energy_j(
    observation: Observation, fit: StationFit, velocity_km_s: float, density_g_cm3: float
) -> float | None:
    """Integrate the observed velocity spectrum, and restore the share that the band misses.

    The high cut counts as a loss on the way, and is undone.
    """
    kept = observation.band.start + (fit.cut[observation.band] >= _DEEPEST_CUT).nonzero()[0]
    if not fit.fc_resolved or kept.size < 4:
        return None
    frequency = observation.frequency_hz[kept]
    steps = frequency[1:] - frequency[:-1]

    def integral(amplitude: Floats) -> float:
        power = (frequency * amplitude) ** 2
        return float(steps @ (power[1:] + power[:-1])) / 2

    observed = observation.moment_per_level * (observation.displacement / fit.cut)[kept]
    # The shape's whole integral, which is Brune's where the two corners are one.
    whole = np.pi / 2 * fit.corner_hz**3 / (10**fit.parted + 10**-fit.parted)
    share = integral(fit.source_shape(frequency)) / whole
    medium = 1e3 * density_g_cm3 * (1e3 * velocity_km_s) ** 5
    return float(_WITH_P_WAVES * 4 * np.pi / (5 * medium) * integral(observed) / share)
