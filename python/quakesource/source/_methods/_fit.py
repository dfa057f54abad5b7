"""The spectral model, and the form in which both methods return their fits."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats
from quakesource.source._observe import Corrected
from quakesource.source._result import Profile
from quakesource.source._shape import Shape

FALL_OFFS = np.arange(2.0, 11.0)
# A bend shows only if the band reaches this factor beyond it.
_CLEARANCE = 1.3


@dataclass(frozen=True, eq=False)
class StationFit:
    """`corner_hz` and `cut` draw the best curve, even where the parameters are unresolved."""

    level_m_s: float
    corner_hz: float
    cut: Floats
    fc_resolved: bool
    corner_profile: Profile
    cut_profile: Profile
    log_level_sigma: float = 0.0
    fmax_hz: float | None = None
    n: float | None = None
    kappa_s: float | None = None
    first_guess: tuple[float, float, float] | None = None
    shape: Shape = Shape()

    def source_shape(self, frequency_hz: Floats) -> Floats:
        return 10 ** self.shape.log(frequency_hz, self.corner_hz)

    def curve(self, frequency_hz: Floats) -> Floats:
        return self.level_m_s * self.source_shape(frequency_hz) * self.cut


@dataclass(frozen=True)
class EventFit:
    """`fc_bounds_hz` is a 90% interval; an end is None where the data set no bound."""

    stations: list[StationFit]
    fc_hz: float | None
    fc_bounds_hz: tuple[float | None, float | None]
    extrapolated: bool
    log_moment_sigma: float = 0.0
    falloff_resolved: bool = True
    falloff_sigma: float | None = None
    taught: bool = False
    flags: tuple[str, ...] = ()

    def with_moment_times(self, factor: float) -> EventFit:
        """The fit with another plateau, and the corner that keeps its high frequencies."""
        scale = factor ** (-1 / self.stations[0].shape.falloff)
        stations = [
            replace(each, level_m_s=factor * each.level_m_s, corner_hz=scale * each.corner_hz)
            for each in self.stations
        ]
        fc_hz, bounds = self.fc_hz and scale * self.fc_hz, self.fc_bounds_hz
        if self.fc_hz is not None:
            bounds = (bounds[0] and scale * bounds[0], bounds[1] and scale * bounds[1])
        return replace(self, stations=stations, fc_hz=fc_hz, fc_bounds_hz=bounds)


def log_high_cut(frequency_hz: Floats, fmax_hz: ArrayLike, n: ArrayLike) -> Floats:
    """log10 of the Butterworth high cut, with a row for each pair of fmax and N."""
    ratio = frequency_hz / np.asarray(fmax_hz)[..., None]
    return -0.5 * np.log10(1 + ratio ** np.asarray(n)[..., None])


def inside_band(frequency_hz: Floats | float, observation: Corrected) -> Any:
    low, high = observation.band_hz
    return (low * _CLEARANCE <= frequency_hz) & (frequency_hz <= high / _CLEARANCE)


def resolved_fall_off(n: float) -> float | None:
    return n if FALL_OFFS[0] + 0.25 < n < FALL_OFFS[-1] - 0.25 else None
