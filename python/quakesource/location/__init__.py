"""Hypocentres and body-wave magnitudes from picks, and the screening of events."""

from quakesource.location._locate import locate_events
from quakesource.location._result import Location, LocationResult

__all__ = ["Location", "LocationResult", "locate_events"]
