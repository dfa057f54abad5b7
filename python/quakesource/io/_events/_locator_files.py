"""The origins and readings of HYPO71, HYPOINVERSE and hypoDD, for the table reader."""

import re
from collections.abc import Iterator
from pathlib import Path

from quakesource._base import InputError
from quakesource.io._events._hypodd import hypodd, is_hypodd
from quakesource.io._events._hypoinverse import hypoinverse, is_hypoinverse
from quakesource.io._events._listed import Cut, Listed, Row, cut_of
from quakesource.io._files import read_text

_ORIGIN_HEADINGS = (
    *("id", "time", "latitude", "longitude", "depth_km"),
    *("erz", "magnitude", "magnitude_type"),
)


def is_locator_file(start: str) -> bool:
    return is_hypodd(start) or is_hypoinverse(start)


def locator_origins(path: Path) -> Cut:
    origins = [
        (event.line, row if isinstance(row, str) else row | {"id": event.name})
        for event in _events(read_text(path).split("\n"))
        if (row := event.origin) is not None
    ]
    if not origins:
        raise InputError(
            f"{path}: holds readings of HYPO71 or HYPOINVERSE but no origin; give it to --picks, "
            "or to quakesource locate"
        )
    return cut_of(origins, _ORIGIN_HEADINGS)


def locator_readings(lines: list[str]) -> Iterator[tuple[int, Row | str]]:
    for event in _events(lines):
        if isinstance(event.origin, str):
            yield event.line, event.origin
        for number, row in event.readings:
            yield number, row if isinstance(row, str) else row | {"event": event.name}


def _events(lines: list[str]) -> Iterator[Listed]:
    """Each under a name of its own: its id, or else its first time."""
    names: set[str] = set()
    for event in (hypodd if is_hypodd("\n".join(lines[:1000])) else hypoinverse)(lines):
        rows = (event.origin, *(row for _, row in event.readings))
        if times := [row["time"] for row in rows if isinstance(row, dict)]:
            event.name = event.name or re.sub("[-:]", "", min(times)[:19])
            event.name += f"-line{event.line}" * (event.name in names)
            names.add(event.name)
        yield event
