"""Hypocentres and body-wave magnitudes from picks, and the screening of events."""

from quakesource.location._locate import locate_events
from quakesource.location._result import Location, LocationResult
from quakesource.location._screen import screen_event
from quakesource.location._screen_result import ScreenResult

__all__ = ["Location", "LocationResult", "ScreenResult", "locate_events", "screen_event"]
