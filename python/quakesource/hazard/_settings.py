"""The options of `compute_hazard`. All else is a key of the job file."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import Options, date_order_option


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    date_order: str | None = date_order_option()
