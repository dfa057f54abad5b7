"""The options of `scaling`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from quakesource._base import BadValue, InputError, Options, option


def _real(value: Any) -> float:
    """Unlike most options, an end of the range of Mw may be infinite."""
    try:
        return float(value)
    except (TypeError, ValueError):
        raise BadValue("", f"must be a number, got {value!r}") from None


def _velocity(value: Any) -> float:
    from quakesource._domain import RANGES

    slowest, fastest = RANGES["velocity_km_s"]
    if not slowest <= (velocity := _real(value)) <= fastest:
        raise InputError(f"the velocity is {velocity:g}; give {slowest} to {fastest:g} km/s")
    return velocity


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    velocity_km_s: float = option(
        _velocity, 3.5, "S velocity at the source, in km/s, for events that give none."
    )
    min_mw: float | None = option(_real, None, "Leave out smaller events.", metavar="MW")
    max_mw: float | None = option(_real, None, "Leave out larger events.", metavar="MW")

    def _check_together(self) -> None:
        low, high = self.mw_range
        if not low <= high:
            raise InputError(f"the range of Mw is {low:g} to {high:g}; give two numbers, rising")

    @property
    def mw_range(self) -> tuple[float, float]:
        low = -math.inf if self.min_mw is None else self.min_mw
        return low, math.inf if self.max_mw is None else self.max_mw
