"""Rupture length, strike and direction from the first aftershocks."""

from quakesource.rupture._estimate import estimate_rupture
from quakesource.rupture._result import RuptureResult

__all__ = ["RuptureResult", "estimate_rupture"]
