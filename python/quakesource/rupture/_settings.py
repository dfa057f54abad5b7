"""The options of `estimate_rupture`."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import Section, key, number, one_of, positive, row

METHODS = ("robust", "min-length", "largest-bin")


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    method: str = key(one_of(*METHODS), "robust")
    minutes: float = key(number(0, 525_600), 120.0)
    mechanism: tuple[float, float, float] | None = key(
        row(number(0, 360), number(1, 90), number(-180, 360)), None
    )
    width_km: float | None = key(number(1, 1000), None)
    min_mainshock_magnitude: float = key(number(0, 10), 5.0)
    unilateral_share: float = key(number(0.5, 1), 0.75)
    min_elongation: float = key(number(1, 100), 1.5)
    box_lengths: float = key(positive(100), 4.0)
    doubling_lengths: float = key(positive(100), 2.0)
    neighbour_deg: float = key(positive(180), 0.4)
    neighbour_share: float = key(number(0, 1), 0.05)
    step_deg: float = key(number(0.5, 90), 10.0)
    bin_km: float = key(number(0.1, 100), 5.0)
    contained_share: float = key(positive(1), 0.9)
