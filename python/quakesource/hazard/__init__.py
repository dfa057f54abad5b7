"""Seismic hazard by the Cornell-McGuire method, with ruptures as points."""

from quakesource.hazard._compute import compute_hazard
from quakesource.hazard._result import HazardResult

__all__ = ["HazardResult", "compute_hazard"]
