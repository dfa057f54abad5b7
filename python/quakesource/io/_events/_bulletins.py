"""Tell a file of events or picks in one of ObsPy's formats from a table."""

from collections.abc import Callable
from pathlib import Path

from obspy import Catalog
from obspy.core.event import Event

from quakesource.io._events._identity import main_origin
from quakesource.io._files import decode, detect, read_as
from quakesource.io._table import NoHeaderError, Table

# These claim almost any table, and then take its columns by position.
_GUESSERS = ("CSV", "EVENTTXT")


def read_bulletin_or_table(path: Path, head: bytes, table: Callable[[], Table]) -> Catalog | Table:
    start = decode(head)
    name = "QUAKEML" if start.lstrip().startswith("<") and "quakeml.org/xmlns" in start else None
    if name is None or "<seiscomp" in start:
        try:
            return table()
        except NoHeaderError:
            name = detect("event", path, skip=_GUESSERS)
            # ZMAP has no header, so that only its extension sets it apart from other numbers.
            if name is None or (name == "ZMAP" and path.suffix.lower() not in (".zmap", ".dat")):
                raise
    catalog = read_as("event", name, path)
    for event in catalog:
        _name_phases(event)
    return catalog


def _name_phases(event: Event) -> None:
    """Fill missing phase hints from the arrivals, those of the preferred origin first."""
    unnamed = {str(pick.resource_id): pick for pick in event.picks if not pick.phase_hint}
    if unnamed and event.origins:
        for origin in [main_origin(event), *event.origins]:
            for arrival in getattr(origin, "arrivals", ()):
                if arrival.phase and (pick := unnamed.pop(str(arrival.pick_id), None)):
                    pick.phase_hint = str(arrival.phase)
