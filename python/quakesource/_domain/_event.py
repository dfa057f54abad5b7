"""An earthquake as its catalogue gives it, and its hypocentre once that is checked."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from quakesource._base import InputError
from quakesource._domain._calendar import in_calendar

_DEPTH_RANGE_KM = (-9.0, 750.0)
_EXACT_TIME_S = 5.0
# Faults do not rupture in a model's soft top layers. A catalogue depth up there is mostly fixed,
# or counts from a sea level that lies well below the ground.
_SHALLOWEST_ROCK_KM = 1.0


class Magnitude(NamedTuple):
    """`kind` is as the catalogue writes it, such as "ML", or empty."""

    value: float
    kind: str


class Onset(NamedTuple):
    """A usable pick of the direct P or S wave. `time` is in POSIX seconds."""

    network: str
    station: str
    phase: str
    time: float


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


@dataclass(frozen=True, kw_only=True)
class Event:
    """What the file states, unchecked; None where it is silent.

    The preferred magnitude comes first. `depth_held` says that the depth was assumed rather than
    found; otherwise `depth_error_km` is its standard deviation. `original` is the object that the
    event came from, which only `io` looks into.
    """

    id: str
    time: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    depth_km: float | None = None
    time_error_s: float | None = None
    depth_error_km: float | None = None
    depth_held: bool = False
    magnitudes: tuple[Magnitude, ...] = ()
    onsets: tuple[Onset, ...] = ()
    original: Any = field(default=None, repr=False, compare=False)

    def hypocentre(self) -> Hypocentre:
        """Raise `InputError` if the origin is missing or impossible."""
        latitude, longitude, depth_km = self.latitude, self.longitude, self.depth_km
        if (self.time, latitude, longitude, depth_km) == (None,) * 4:
            raise InputError(f"event {self.id} has no origin; give its time, epicentre and depth")
        if latitude is None or longitude is None or depth_km is None:
            key = "latitude" if latitude is None else "longitude" if longitude is None else "depth"
            raise InputError(f"event {self.id} has no {key}; add it to the event")
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise InputError(
                f"event {self.id} lies at latitude {latitude:g}, longitude {longitude:g}, "
                "which is impossible; are the two swapped?"
            )
        if not _DEPTH_RANGE_KM[0] <= depth_km <= _DEPTH_RANGE_KM[1]:
            raise InputError(
                f"event {self.id} has an impossible depth of {depth_km:g} km: earthquakes lie "
                f"between {_DEPTH_RANGE_KM[0]:g} and {_DEPTH_RANGE_KM[1]:g} km. Check its unit "
                "and sign"
            )
        if self.time is not None and not in_calendar(self.time):
            raise InputError(f"event {self.id} has a time outside the years 2 to 9998; correct it")
        exact = self.time is not None and (self.time_error_s or 0.0) <= _EXACT_TIME_S
        return Hypocentre(latitude, longitude, depth_km, self.time, exact)
