"""Q at each frequency, and the power law through it."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats, Mask

# Q's departure from any power law, in log10: no frequency counts as surer than this.
_SHAPE_SIGMA = 0.05
_REWEIGHTINGS = 5


def quality_factors(frequency_hz: Floats, c: Floats, velocity_km_s: float) -> Floats:
    """Equation 3.2 of Atkinson (1993); NaN where amplitudes show no loss."""
    return np.pi * np.log10(np.e) * frequency_hz / (np.where(c > 1e-12, c, np.nan) * velocity_km_s)


class PowerLaw:
    """The fit of log Q against log f, over the frequencies whose loss stands out from its error."""

    def __init__(
        self, frequency_hz: Floats, c: Floats, c_error: Floats, velocity_km_s: float
    ) -> None:
        self.frequency_hz, self.velocity_km_s, self._c = frequency_hz, velocity_km_s, c
        self.resolved: Mask = (c > 1e-12) & (c > 1.645 * c_error)
        self.determined = self.resolved.sum() >= max(2, frequency_hz.size / 4)
        if self.determined:
            design = np.vander(np.log10(frequency_hz[self.resolved]), 2, increasing=True)
            expected = c[self.resolved]
            # Errors are weighed against the law's loss, or one high by chance would seem sure.
            for _ in range(_REWEIGHTINGS):
                relative = np.log10(np.e) * c_error[self.resolved] / expected
                weights = 1 / np.hypot(_SHAPE_SIGMA, relative)
                self._solver = np.linalg.pinv(weights[:, None] * design) * weights
                expected = 10 ** (design @ self._solver @ np.log10(c[self.resolved]))

    def fit(self, c: Floats) -> Floats:
        """Q0 and the exponent, on the last axis."""
        # A replicate's loss may vanish where the data's does not.
        floored = np.maximum(c, self._c / 10)[..., self.resolved]
        log_q = np.log10(
            quality_factors(self.frequency_hz[self.resolved], floored, self.velocity_km_s)
        )
        log_q0, exponent = np.moveaxis(log_q @ self._solver.T, -1, 0)
        return np.stack([10**log_q0, exponent], axis=-1)
