"""The options of `locate_events`, checked."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import Section, key, number, one_of


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    depth_km: float | None = key(number(0, 750), None)
    misfit: str = key(one_of("huber", "l1", "l2"), "huber")
    ellipticity: bool | None = key(bool, None)
    elevation: bool | None = key(bool, None)
    pick_error_s: float | None = key(number(1e-4, 100), None)
