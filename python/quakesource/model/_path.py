"""The `[path]` table: what happens to the waves between source and site."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import (
    BadValue,
    Curve,
    Floats,
    Section,
    key,
    log_log,
    number,
    positive,
    rows,
    several,
)


@dataclass(frozen=True, kw_only=True)
class PathModel(Section):
    spreading: tuple[float, ...] = key(several(number(-3, 4), least=1), (1.0,))
    hinges_km: tuple[float, ...] = key(several(number(1, 20_000), rising=True), ())
    hinge_per_depth: float | None = key(positive(100), None)
    q0: float | None = key(number(1, 1e6), None)
    q_exponent: float | None = key(number(-2, 2), None)
    q_table: Curve | None = key(rows(positive(), number(1, 1e9), least=2), None)
    velocity_km_s: float | None = key(number(0.1, 8), None)
    duration: Curve | None = key(rows(number(0, 20_000), number(0, 3600)), None)
    duration_s_per_km: float = key(number(0, 2), 0.05)
    saturation: Curve | None = key(rows(number(-5, 10), positive(500)), None)
    t_star_by_distance: Curve | None = key(rows(number(0, 20_000), number(-1, 1)), None)
    t_star_by_depth: Curve | None = key(rows(number(-10, 800), number(-1, 1)), None)

    def _check_together(self) -> None:
        if len(self.spreading) != len(self.hinges_km) + 1:
            raise BadValue(
                "spreading",
                f"needs one exponent more than there are hinges_km, got {len(self.spreading)} "
                f"exponents and {len(self.hinges_km)} hinges",
            )
        if self.q_table is not None and (self.q0, self.q_exponent) != (None, None):
            raise BadValue("q_table", "cannot be given together with q0 or q_exponent")
        if self.q_exponent is not None and self.q0 is None:
            raise BadValue("q0", "is missing, although q_exponent is given")

    def geometric_spreading(self, distance_km: ArrayLike, *, depth_km: float = 0.0) -> Floats:
        """Amplitude at a hypocentral distance, relative to that at 1 km."""
        distance = np.asarray(distance_km, dtype=np.float64)
        factor = distance ** -self.spreading[0]
        stretch = 1.0
        if self.hinge_per_depth and self.hinges_km:
            stretch = max(1.0, self.hinge_per_depth * depth_km / self.hinges_km[0])
        for hinge, (near, far) in zip(self.hinges_km, pairwise(self.spreading), strict=True):
            factor = factor * np.maximum(distance / (hinge * stretch), 1) ** (near - far)
        return factor

    def quality_factor(self, frequency_hz: ArrayLike) -> Floats:
        """Q at each frequency; infinite for a model without anelastic loss."""
        frequency = np.maximum(np.asarray(frequency_hz, dtype=np.float64), 1e-30)
        if self.q_table is not None:
            return log_log(frequency, self.q_table, extend=True)
        return (self.q0 or np.inf) * frequency ** (self.q_exponent or 0.0)

    def _added_t_star_s(self, distance_km: float, depth_km: float) -> float:
        """The loss beyond that of Q on the way to a station whose own kappa is known."""
        tables = (distance_km, self.t_star_by_distance), (depth_km, self.t_star_by_depth)
        return float(sum(np.interp(at, *np.array(table).T) for at, table in tables if table))

    def _duration_s(self, distance_km: Floats) -> Floats:
        distances, durations = np.array(self.duration or [(0.0, 0.0)]).T
        beyond_km = np.maximum(distance_km - distances[-1], 0)
        return np.interp(distance_km, distances, durations) + self.duration_s_per_km * beyond_km

    def _point_distance_km(self, magnitude: ArrayLike, distance_km: ArrayLike) -> Floats:
        """The distance of the point that stands in for a rupture, which no site is close to."""
        depth_km = np.zeros(np.shape(magnitude))
        if self.saturation is not None:
            magnitudes, depths = np.array(self.saturation).T
            depth_km = np.exp(np.interp(np.asarray(magnitude), magnitudes, np.log(depths)))
        return np.hypot(distance_km, depth_km)
