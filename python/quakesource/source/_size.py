"""The radius and stress drop that go with a moment and a corner."""

from __future__ import annotations

import math
from dataclasses import replace

from quakesource._domain import brune
from quakesource.source._result import SourceResult


def radius_and_stress(
    moment_n_m: float, fc_hz: float | None, velocity_km_s: float, constant: float
) -> tuple[float | None, float | None]:
    if fc_hz is None:
        return None, None
    radius = constant * 1e3 * velocity_km_s / fc_hz
    return radius, float(brune.stress_drop_mpa(moment_n_m, radius))


def with_size(result: SourceResult) -> SourceResult:
    """The result with the radius, stress drop and interval that its moment and corner imply.

    The interval joins the corner's with the moment's. If the corner has one limit, so has it.
    """
    moment, velocity, constant = result.moment_n_m, result.velocity_km_s, result.radius_constant
    assert moment and velocity and constant and result.mw is not None
    radius, stress = radius_and_stress(moment, result.fc_hz, velocity, constant)

    def end(fc_hz: float | None, mw: float | None, sign: int) -> float | None:
        if (at_end := radius_and_stress(moment, fc_hz, velocity, constant)[1]) is None:
            return None
        by_moment = 0.0 if mw is None or result.mw is None else 1.5 * (mw - result.mw)
        by_corner = 0.0 if stress is None else math.log10(at_end / stress)
        return float((stress or at_end) * 10 ** (sign * math.hypot(by_corner, by_moment)))

    return replace(
        result,
        radius_m=radius,
        stress_drop_mpa=stress,
        stress_drop_low_mpa=end(result.fc_low_hz, result.mw_low, -1),
        stress_drop_high_mpa=end(result.fc_high_hz, result.mw_high, 1),
    )
