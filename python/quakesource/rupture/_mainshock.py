"""Which event is the mainshock."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np

from quakesource._base import (
    BadValue,
    Floats,
    InputError,
    NoResultError,
    checked,
    number,
    warn,
)
from quakesource._domain import Seismicity, arc_km, beside, unit_vectors

TOLERANCE_S = 60.0
_LARGEST_MAGNITUDE = 10.0
_UNSIZED_S, _UNSIZED_KM = 3 * 3600.0, 300.0
_FORMS = "a time such as 2019-07-06T03:19:53, an id, or TIME,LAT,LON,DEPTH,MAG"


@dataclass(frozen=True)
class Mainshock:
    """`time` is UTC, in ISO 8601."""

    id: str | None
    time: str
    latitude: float
    longitude: float
    depth_km: float | None
    magnitude: float

    @property
    def _centre(self) -> Floats:
        return unit_vectors(self.latitude, self.longitude)

    def _seconds_to(self, times: Any) -> Floats:
        return _seconds(np.datetime64(self.time.rstrip("Z")), times)


def iso_time(time: Any) -> str:
    return f"{np.datetime_as_string(time, unit='ms')}Z"


def find_mainshock(events: Seismicity, wanted: Any) -> Mainshock:
    if (given := given_mainshock(wanted)) is not None:
        return given
    if not len(events):
        raise NoResultError("the catalogue holds no events")
    if wanted is None:
        main = _describe(events, _largest(events, np.arange(len(events))))
        _warn_of_unsized(events, main)
        return main
    if isinstance(wanted, str | int):
        wanted = str(wanted).strip()
        if wanted and (rows := np.flatnonzero(events.id == wanted)).size:
            return _describe(events, _largest(events, rows))
    time = _as_time(wanted)
    if time is None:
        raise BadValue("mainshock", f"{wanted!r} is no id in the catalogue; give {_FORMS}")
    apart_s = np.abs(_seconds(time, events.time))
    if apart_s.min() > TOLERANCE_S:
        raise BadValue(
            "mainshock",
            f"{iso_time(time)} has no event within {TOLERANCE_S:g} s; the nearest is at "
            f"{iso_time(events.time[apart_s.argmin()])}. Times are UTC unless they name an "
            "offset. For an event not in the catalogue, give TIME,LAT,LON,DEPTH,MAG",
        )
    return _describe(events, _largest(events, np.flatnonzero(apart_s == apart_s.min())))


def _warn_of_unsized(events: Seismicity, main: Mainshock) -> None:
    """A live feed lists a great earthquake before its magnitude, so an aftershock seems largest."""
    lead_s = -main._seconds_to(events.time)
    rows = np.flatnonzero(np.isnan(events.magnitude) & (lead_s > 0) & (lead_s < _UNSIZED_S))
    apart_km = arc_km(unit_vectors(events.latitude[rows], events.longitude[rows]), main._centre)
    if (rows := rows[apart_km < _UNSIZED_KM]).size:
        message = (
            f"the event at {iso_time(events.time[rows].min())} has no magnitude, and precedes the "
            "largest; if it is the mainshock, give it as TIME,LAT,LON,DEPTH,MAG"
        )
        warn(message)


def given_mainshock(wanted: Any) -> Mainshock | None:
    """The event that five values describe; None where `wanted` only names one."""
    if isinstance(wanted, str) and wanted.count(",") > 1:
        wanted = [part.strip() for part in wanted.split(",")]
    if not isinstance(wanted, tuple | list):
        return None
    if len(wanted) != 5 or (time := _as_time(wanted[0])) is None:
        raise BadValue("mainshock", f"must be {_FORMS}, got {','.join(map(str, wanted))}")
    return Mainshock(
        None,
        iso_time(time),
        _value("latitude", wanted[1], -90, 90),
        _wrapped(_value("longitude", wanted[2], -180, 360)),
        None if wanted[3] in ("", None) else _value("depth in km", wanted[3], -10, 800),
        _value("magnitude", wanted[4], 0, _LARGEST_MAGNITUDE),
    )


def _value(name: str, value: Any, low: float, high: float) -> float:
    try:
        return float(checked(name, number(low, high), float(value)))
    except BadValue as error:
        raise BadValue("mainshock", f"is TIME,LAT,LON,DEPTH,MAG: its {error}") from None
    except (TypeError, ValueError):
        raise BadValue("mainshock", f"has {value!r} for its {name}; give a number") from None


def _wrapped(longitude: float) -> float:
    return round(float(beside(longitude, 0)), 9)


def _seconds(start: np.datetime64, times: Any) -> Floats:
    return np.asarray((times - start) / np.timedelta64(1, "s"), dtype=np.float64)


def _as_time(value: Any) -> np.datetime64 | None:
    """From ISO 8601 text, which is also how NumPy, pandas and ObsPy print their times."""
    try:
        time = datetime.fromisoformat(str(value).upper().removesuffix("UTC").strip())
        time = time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
    except (ValueError, OverflowError):
        return None
    return np.datetime64(time, "us")


def _largest(events: Seismicity, rows: Any) -> int:
    """Ties go to the earliest, then by place, so that the order of rows never matters."""
    sizes = events.magnitude[rows]
    if np.isnan(sizes).all():
        whose = "the mainshock has no" if len(rows) == 1 else "no event has a"
        raise BadValue("mainshock", f"is needed as TIME,LAT,LON,DEPTH,MAG: {whose} magnitude")
    rows = rows[sizes == np.nanmax(sizes)]
    keys = (events.depth_km, events.longitude, events.latitude, events.time)
    return int(rows[np.lexsort([column[rows] for column in keys])[0]])


def _describe(events: Seismicity, row: int) -> Mainshock:
    time, magnitude = iso_time(events.time[row]), float(events.magnitude[row])
    if magnitude > _LARGEST_MAGNITUDE:
        raise InputError(
            f"the event at {time} has magnitude {magnitude:g}; correct it, or name the mainshock"
        )
    depth_km = float(events.depth_km[row])
    return Mainshock(
        str(events.id[row]) or None,
        time,
        float(events.latitude[row]),
        _wrapped(events.longitude[row]),
        None if np.isnan(depth_km) else depth_km,
        magnitude,
    )
