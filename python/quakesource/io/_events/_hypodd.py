"""hypoDD's phase files: an origin after ``#``, and travel times from it."""

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from quakesource.io._events._listed import Listed, Row
from quakesource.io._files import shown

_ORIGIN = re.compile(r"^[ \t]*#[ \t]*\d{4}([ \t]+\d\d?){4}([ \t]+(-?[\d.]+|nan)){8}[ \t]+\S+", re.M)


def is_hypodd(start: str) -> bool:
    return bool(_ORIGIN.search(start))


def hypodd(lines: list[str]) -> Iterator[Listed]:
    event, time = Listed(1, ""), None
    for number, line in enumerate(lines, 1):
        if re.match(r"\s*#\s*\d", line):
            yield event
            event, time = _event(number, line)
        elif line.strip() and not line.lstrip().startswith(("#", "*")):
            event.readings.append((number, _reading(line, time)))
    yield event


def _event(number: int, line: str) -> tuple[Listed, datetime | None]:
    words = line.lstrip()[1:].split()
    try:
        year, month, day, hour, minute = map(int, words[:5])
        second, latitude, longitude, depth, size, _, error, _, name = words[5:14]
        if not (0 <= hour <= 24 and 0 <= minute <= 60 and abs(float(second)) < 120):
            raise ValueError(line)
        time = datetime(year, month, day) + timedelta(0, float(second), 0, 0, minute, hour)
    except (ValueError, OverflowError):
        fault = f"{shown(line.strip())} is not a hypoDD origin; correct it"
        return Listed(number, "", fault), None
    origin = {"time": time.isoformat(timespec="microseconds"), "depth_km": depth, "erz": error}
    # The format has no blank for a magnitude that is unknown.
    size = size if size.strip("0.") else ""
    origin |= {"latitude": latitude, "longitude": longitude, "magnitude": size}
    return Listed(number, name, origin), time


def _reading(line: str, origin: datetime | None) -> Row | str:
    if origin is None:
        return "no valid origin line gives this reading its time; add or correct it"
    try:
        station, lag, weight, phase = line.split()[:4]
        # A negative weight only tells ph2dt to keep the pick.
        size = abs(float(weight))
        if not (abs(float(lag)) < 3600 and math.isfinite(size) and phase[0] in "PSps"):
            raise ValueError(line)
        time = (origin + timedelta(seconds=float(lag))).isoformat(timespec="microseconds")
    except (ValueError, OverflowError):
        return f"{shown(line.strip())} is not a station, travel time, weight and phase; correct it"
    row = {"station": station, "phase": phase, "time": time, "stated_weight": str(size)}
    return row | {"used": "" if size else "no"}
