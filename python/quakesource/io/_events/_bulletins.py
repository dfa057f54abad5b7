"""Tell a file of events or picks in one of ObsPy's formats from a table."""

from collections.abc import Callable
from pathlib import Path

from obspy import Catalog

from quakesource.io._events._obspy_picks import judged_picks
from quakesource.io._files import command_that_wrote, decode, detect, read_as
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
        for pick, phase, _ in judged_picks(event):
            pick.phase_hint = phase or None
    return catalog


def events_file(path: Path) -> Path:
    """A result's folder holds its events several times over; the QuakeML tells most of them."""
    folder = path.parent if path.name == "result.json" else path
    is_ours = command_that_wrote(folder) and (folder / "events.xml").is_file()
    return folder / "events.xml" if is_ours else path
