"""Where and when an event began, checked."""

from __future__ import annotations

from dataclasses import dataclass

from obspy.core.event import Event, Origin

from quakesource._calendar import in_calendar
from quakesource._errors import InputError

_DEPTH_RANGE_KM = (-9.0, 750.0)
_EXACT_TIME_S = 5.0
# Faults do not rupture in a model's soft top layers. A catalogue depth up there is mostly fixed,
# or counts from a sea level that lies well below the ground.
_SHALLOWEST_ROCK_KM = 1.0


@dataclass(frozen=True)
class Hypocentre:
    """`time` is in POSIX seconds. It is None if unknown, and rough if not `exact_time`."""

    latitude: float
    longitude: float
    depth_km: float
    time: float | None
    exact_time: bool

    @property
    def rock_depth_km(self) -> float:
        """The depth at which to take the velocity and density of the source's rock."""
        return max(self.depth_km, _SHALLOWEST_ROCK_KM)


def chosen_origin(event: Event) -> Origin | None:
    # Not `preferred_origin()`: that looks the id up in a registry shared by the whole process.
    preferred = [o for o in event.origins if o.resource_id == event.preferred_origin_id]
    return next(iter(preferred or event.origins), None)


def hypocentre_of(event: Event, name: str) -> Hypocentre:
    origin = chosen_origin(event)
    if origin is None:
        raise InputError(f"event {name} has no origin; give its time, epicentre and depth")
    for key in ("latitude", "longitude", "depth"):
        if origin[key] is None:
            raise InputError(f"event {name} has no {key}; add it to the event")
    if abs(origin.latitude) > 90 or abs(origin.longitude) > 360:
        raise InputError(
            f"event {name} lies at latitude {origin.latitude:g}, longitude {origin.longitude:g}, "
            "which is impossible; are the two swapped?"
        )
    depth_km = origin.depth / 1e3
    if not _DEPTH_RANGE_KM[0] <= depth_km <= _DEPTH_RANGE_KM[1]:
        raise InputError(
            f"event {name} has an impossible depth of {depth_km:g} km: earthquakes lie between "
            f"{_DEPTH_RANGE_KM[0]:g} and {_DEPTH_RANGE_KM[1]:g} km. Check its unit and sign"
        )
    time = None if origin.time is None else origin.time.timestamp
    if time is not None and not in_calendar(time):
        raise InputError(f"event {name} has a time outside the years 2 to 9998; correct it")
    error_s = (origin.time_errors.uncertainty if origin.time_errors else None) or 0.0
    exact = time is not None and error_s <= _EXACT_TIME_S
    return Hypocentre(float(origin.latitude), float(origin.longitude), depth_km, time, exact)
