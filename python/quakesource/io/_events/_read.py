"""Read events from QuakeML, other bulletins and tables."""

import os
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from obspy import Catalog
from obspy.core.event import Event

from quakesource._base import InputError, StrPath, warn
from quakesource.io._events._attach import attach_picks
from quakesource.io._events._bulletins import events_file, read_bulletin_or_table
from quakesource.io._events._event_rows import EventRow, as_obspy, event_rows, name_of
from quakesource.io._events._event_table import (
    EVENT_COLUMNS,
    read_event_table,
)
from quakesource.io._events._identity import event_id, main_origin
from quakesource.io._events._locator_files import is_locator_file
from quakesource.io._events._pick_sources import NoPicksError
from quakesource.io._files import as_paths, decode, read_each, shown
from quakesource.io._table import cells_table, check_date_order


def read_events(path: StrPath, *, picks: Any = None, date_order: str | None = None) -> Catalog:
    """Read events, and their picks.

    Parameters
    ----------
    path : path
        QuakeML, any other format of `read_catalog`, or a table with time, latitude, longitude
        and depth, and optionally id, magnitude, magnitude type and depth error. May be a folder
        of them, or one that ``quakesource locate`` wrote.
    picks : path, Picks, pandas.DataFrame, obspy.Catalog or obspy Event, optional
        Any file that `read_picks` reads, or its content. Each pick goes to the event with its id,
        or else to the event that it follows in time, and replaces that event's picks of the same
        station and phase.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read dates such as 06/02/2023 in a table that does not settle it.

    Returns
    -------
    obspy.Catalog
        The events in the file's order, each with a preferred origin. Picks have their
        ``phase_hint`` filled, and unused ones have ``evaluation_status == "rejected"``.

    Raises
    ------
    InputError
        If a file cannot be read, holds no located event, or no pick fits any event. One bad row
        among good ones is skipped with a `QuakesourceWarning`.
    """
    return Catalog(list(map(as_obspy, _listed_events(path, picks, date_order))))


def _listed_events(path: StrPath, picks: Any, date_order: str | None) -> list[Event | EventRow]:
    check_date_order(date_order)
    paths = list(map(events_file, as_paths(path)))
    files = read_each(paths, lambda file, head: _read_file(file, head, date_order))
    events = [event for found in files for event in found]
    if not events:
        raise InputError(f"no events in {path}; give QuakeML or a table of events")
    for name, count in Counter(map(name_of, events)).items():
        if count > 1:
            warn(f"{path}: {count} events share the id {shown(name)}; give each its own")
    if picks is not None:
        attach_picks(events, picks, date_order)
    return events


def _read_file(path: Path, head: bytes, date_order: str | None) -> list[Event | EventRow]:
    found = read_bulletin_or_table(
        path, head, lambda: read_event_table(path, head, EVENT_COLUMNS, date_order)
    )
    if not isinstance(found, Catalog):
        rows: list[Event | EventRow] = list(event_rows(found))
        if is_locator_file(decode(head)):
            with suppress(NoPicksError):
                attach_picks(rows, path, None)
        return rows
    events = located(found, str(path))
    for event in events:
        if origin := main_origin(event):
            event.preferred_origin_id = origin.resource_id
    return events


def located(catalog: Catalog, where: str) -> list[Event]:
    """The events that have a time and an epicentre; the others are skipped with a warning."""
    events, unlocated = [], []
    for event in catalog:
        origin = main_origin(event)
        if origin is None or any(origin[key] is None for key in ("time", "latitude", "longitude")):
            unlocated.append(event)
        else:
            events.append(event)
    if not events:
        raise InputError(
            f"{where}: no event has an origin time and epicentre; a file of picks goes to --picks"
        )
    for event in unlocated:
        warn(f"{where}: skipped event {shown(event_id(event))}, which has no time or epicentre")
    return events


def given_events(
    given: StrPath, *, flag: str, picks: Any = None, date_order: str | None = None
) -> list[Event | EventRow]:
    """The events of a file, or one typed out as TIME,LAT,LON,DEPTH, with its time first or last."""
    # Path.exists raises at a name that is too long.
    if not isinstance(given, str) or "," not in given or os.path.exists(given):  # noqa: PTH110
        return _listed_events(given, picks, date_order)
    parts = [part.strip() for part in given.split(",")]
    if len(parts) != 4:
        raise InputError(
            f"{flag} {shown(given)} is no file, nor TIME,LAT,LON,DEPTH such as "
            "1961-09-15T17:00:00.1,37.188,-116.208,0.4"
        )
    if re.fullmatch(r"[+-]?\d{0,3}(\.\d*)?[NSns]?", parts[0]):
        parts.insert(0, parts.pop())
    names = ("time", "latitude", "longitude", "depth_km")
    cells = {name: [part] for name, part in zip(names, parts, strict=True)}
    try:
        table = cells_table(Path(flag), [1], cells, {}, EVENT_COLUMNS, date_order=date_order)
    except InputError as error:
        raise InputError(str(error).replace(", line 1", "", 1)) from None
    events: list[Event | EventRow] = list(event_rows(table))
    if picks is not None:
        attach_picks(events, picks, date_order)
    return events
