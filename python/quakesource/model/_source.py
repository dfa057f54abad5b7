"""The `[source]` table: the rock around the source, and how the source radiates."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._schema import Section, key, number, positive


@dataclass(frozen=True, kw_only=True)
class SourceModel(Section):
    velocity_km_s: float = key(number(0.1, 8), 3.5)
    density_g_cm3: float = key(number(1, 6), 2.8)
    radiation: float = key(positive(1), 0.55)
    partition: float = key(positive(1), 0.707)
    free_surface: float = key(number(1, 2), 2.0)
    magnitude_offset: float = key(number(8.9, 9.3), 9.1)
    stress_drop_mpa: float = key(positive(1000), 5.0)
