"""Records without a usable clock, which are timed by their own S waves."""

from __future__ import annotations

from dataclasses import replace

from quakesource._records._arrivals import Ray, strong_onset
from quakesource._records._sensors import Sensor

# A doubtful clock holds if it puts the strong shaking this near the predicted S wave.
_SLACK_S, _SLACK_SHARE = 3.0, 0.25


def timed_by_arrivals(sensor: Sensor, ray: Ray, *, has_clock: bool) -> Sensor:
    """The sensor, with its samples moved so that the strong shaking begins with the ray's S."""
    shift_s = ray.origin_time + ray.s_s - strong_onset(sensor)
    if has_clock and abs(shift_s) < _SLACK_S + _SLACK_SHARE * ray.s_s:
        return sensor
    components = tuple(
        replace(each, pieces=tuple(replace(p, start=p.start + shift_s) for p in each.pieces))
        for each in sensor.components
    )
    return replace(sensor, components=components, flags=(*sensor.flags, "timed_by_arrivals"))
