"""Check the tables given to `fit_scaling`, and turn them into columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, InputError, is_path, warn
from quakesource._domain import EVENT_NUMBERS, FMAX_NUMBERS, RANGES, Columns
from quakesource._run import Result
from quakesource.io import read_source_records, read_source_results

_EVENT_TEXTS = ("id", "catalog_magnitude_type")
_RECORD_NUMBERS, _RECORD_TEXTS = (*FMAX_NUMBERS, "distance_km"), ("event", "station", "wave")


def as_columns(events: Any, stations: Any) -> tuple[Columns, Columns]:
    """Every known column of both tables. Each record's `event` becomes its event's row."""
    if is_path(stations):
        stations = read_source_records(stations)
    if is_path(events):
        events, beside = read_source_results(events)
        stations = beside if stations is None else stations
    elif isinstance(events, Result) and not isinstance(events, Iterable):
        events = _events_of(events)
    if not _has_columns(events):
        events = _rows(events, "events")
        if stations is None:
            stations = [
                {"event": row.get("id"), **record}
                for row in events
                for record in _rows(row.get("stations") or (), "stations")
            ]
    table = _columns(events, "events", EVENT_NUMBERS, _EVENT_TEXTS)
    given = () if stations is None else stations
    records = _columns(given, "stations", _RECORD_NUMBERS, _RECORD_TEXTS)
    ids = table["id"].tolist()
    if twice := [name for name, count in Counter(ids).items() if name and count > 1]:
        raise InputError(f"event {twice[0]!r} appears more than once; give each event one row")
    if "station" in getattr(events, "columns", ()) and not any(ids):
        warn("each row is taken as an event, though it names a station; see the argument stations")
    row_of = {name: row for row, name in enumerate(ids) if name}
    records["event"] = np.array([row_of.get(n, -1) for n in records["event"].tolist()], np.intp)
    known = (records["event"] >= 0) & (records["station"] != "")
    if not known.all():
        message = f"passed over {(~known).sum():,} station rows without a station or a known event"
        warn(message)
    table["id"] = np.array([name or f"row {row}" for row, name in enumerate(ids, 1)], "T")
    # A site cuts P and S waves off at different frequencies, so the two are not mixed.
    of_p = np.strings.upper(records.pop("wave")) == "P"
    return table, subset(records, known if of_p.all() else known & ~of_p)


def _events_of(result: Any) -> Any:
    if result._COMMAND not in ("source", "attenuation"):
        raise InputError(f"events is a result of '{result._COMMAND}'; give one of 'source'")
    return [result] if result._COMMAND == "source" else result.to_frame()


def subset(table: Columns, kept: NDArray[Any]) -> Columns:
    return {name: values[kept] for name, values in table.items()}


def _has_columns(table: Any) -> bool:
    return isinstance(table, Mapping) or hasattr(table, "columns")


def _rows(items: Any, what: str) -> list[Mapping[str, Any]]:
    if isinstance(items, Iterable) and not isinstance(items, str):
        rows = [item.to_dict() if hasattr(item, "to_dict") else item for item in items]
        if all(isinstance(row, Mapping) for row in rows):
            return rows
    raise InputError(f"{what} must be a path, a data frame, or a list of rows or of source results")


def _columns(table: Any, what: str, numbers: tuple[str, ...], texts: tuple[str, ...]) -> Columns:
    if not _has_columns(table):
        rows = _rows(table, what)
        table = {name: [row.get(name) for row in rows] for name in (*numbers, *texts)}
    found: Columns = {name: _numbers(table[name], name) for name in numbers if name in table}
    found |= {name: _texts(table[name]) for name in texts if name in table}
    shapes = {values.shape for values in found.values()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 1:
        names = ", ".join((*texts, *numbers))
        raise InputError(f"{what} needs columns of one length, named among {names}")
    empty: Columns = {name: np.full(shape, "", "T") for name in texts}
    return empty | {name: np.full(shape, np.nan) for name in numbers} | found


def _numbers(cells: Any, name: str) -> Floats:
    try:
        if hasattr(cells, "to_numpy"):
            cells = cells.to_numpy(np.float64, na_value=np.nan)
        values = np.array(cells, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} must hold numbers ({error}); a corner's limit goes in fc_low_hz or fc_high_hz"
        ) from error
    low, high = RANGES[name]
    if (wrong := np.flatnonzero((values < low) | (values > high))).size:
        raise InputError(
            f"{name} is {values.flat[wrong[0]]:g} in row {wrong[0] + 1}; give {low:g} to {high:g}, "
            "or leave it empty"
        )
    return values


def _texts(cells: Any) -> NDArray[Any]:
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "T":
        return cells
    if hasattr(cells, "to_numpy"):
        cells = cells.astype(object).to_numpy(na_value=None)
    return np.array(["" if cell is None or cell != cell else str(cell) for cell in cells], "T")
