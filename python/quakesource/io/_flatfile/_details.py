"""What is known of a flatfile's events and stations, from its own columns and other tables."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, StrPath, warn
from quakesource.io._files import Paths, file_in, read_each, read_head, shown
from quakesource.io._table import (
    Number,
    Table,
    Text,
    Time,
    cells_table,
    distinct,
    is_missing,
    read_table,
)
from quakesource.io._table import columns as common

Details = dict[str, NDArray[Any]]

_OF_EVENT = "event source origin hypo hypocenter hypocentre hypocentral earthquake ev eq"
_NONE = (-999.0, -9999.0)
_REGION = Text("region", "province", prefixes="event source station geologic geological")
_SITE = Text("site", "siteclass sitetype sitecondition siteconditions ground geology")
_OF_EVENTS = (
    Time(
        "time",
        "origintime origin otime ot datetime timestamp",
        prefixes=_OF_EVENT,
        date_suffices=True,
        lenient=True,
    ),
    Number(
        "depth_km",
        "depth dep evdp focaldepth",
        prefixes=_OF_EVENT,
        units=common.DEPTH_KILOMETRES,
        limits=(-10, 800),
        missing=_NONE,
        lenient=True,
    ),
    Number("mw", "momentmagnitude", limits=(-8, 10), missing=(9.99, *_NONE), lenient=True),
    Number("magnitude", "mag m", limits=(-8, 10), missing=(9.99, *_NONE), lenient=True),
    Text("magnitude_type", "magtype mtype typeofmagnitude"),
    _REGION,
)
_DURATION = Number(
    "duration_s",
    "duration rmsduration",
    units={"s": 1.0, "sec": 1.0},
    limits=(0, 1e5),
    missing=_NONE,
    lenient=True,
)
EVENT = Text("event", f"{common.EVENT_ID_NAMES} eqid earthquake earthquakeid", required=True)
DETAIL_COLUMNS = (*_OF_EVENTS, _DURATION, _SITE)


def details_of(table: Table) -> Details:
    """The details in a table's own columns, leaving out those that are empty throughout."""
    names = ("time", "depth_km", "mw", "region", "duration_s")
    details = {name: table[name] for name in names if name in table}
    if "magnitude" in table and "magnitude_type" in table:
        is_moment = np.strings.startswith(np.strings.lower(table["magnitude_type"]), "mw")
        _fill(details, "mw", np.where(is_moment, table["magnitude"], np.nan))
    # Some tables head their station codes "site".
    if "site" in table and table.headings["site"] != table.headings["station"]:
        details["site"] = _sites(table)
    return {name: values for name, values in details.items() if not is_missing(values).all()}


def _sites(table: Table) -> NDArray[Any]:
    labels, index = distinct(table["site"])
    kinds = []
    for label in labels.tolist():
        is_soil = re.search("soil|sediment|alluvi", label, re.IGNORECASE)
        kinds.append("soil" if is_soil else "rock" if "rock" in label.lower() else "")
    if unknown := [label for label, kind in zip(labels, kinds, strict=True) if label and not kind]:
        warn(f"{table.path}: left out sites such as {shown(unknown[0])}; write rock or soil")
    return np.array(kinds, "T")[index]


def joined_details(
    table: Table, events: StrPath | None, stations: Paths | None, date_order: str | None
) -> Details:
    """Details for each row. The event and station tables go before the flatfile's own."""
    details: Details = {}
    if events is not None:
        details = _looked_up(table, [_event_table(events, date_order)], "event")
    if stations and (others := read_each(stations, _station_table)):
        # An event's region and a station's are different things, and are never mixed.
        details = _looked_up(table, others, "station") | details
    for name, values in details_of(table).items():
        _fill(details, name, values)
    return details


def _fill(details: Details, name: str, values: NDArray[Any]) -> None:
    known = details.get(name, values)
    details[name] = np.where(is_missing(known), values, known)


def _event_table(events: StrPath, date_order: str | None) -> Table:
    columns = (Text("event", f"{EVENT.synonyms} id name", required=True), *_OF_EVENTS)
    path = file_in(events, "events.csv")
    if not _is_xml(read_head(path)):
        return read_table(path, columns, date_order=date_order)
    from quakesource.io._events import event_id, main_origin, ranked_magnitudes, read_events

    rows = []
    for event in read_events(path):
        origin: Any = main_origin(event)
        moments = [m for m in ranked_magnitudes(event) if _is_moment(m.magnitude_type or "")]
        sizes = [each.mag for each in moments]
        depth_km = "" if origin.depth is None else origin.depth / 1000
        rows.append(map(str, (event_id(event), origin.time, depth_km, sizes[0] if sizes else "")))
    names = ("event", "time", "depth_km", "mw")
    cells = dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
    return cells_table(path, range(1, len(rows) + 1), cells, {}, columns)


def _is_moment(magnitude_type: str) -> bool:
    return magnitude_type.lower().startswith("mw")


def _is_xml(head: bytes) -> bool:
    return head.lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<")


def _station_table(path: Path, head: bytes) -> Table:
    if _is_xml(head):
        raise InputError(f"{path}: XML does not say rock or soil; give a table, or use --soil")
    return read_table(path, (common.STATION, _SITE, _REGION))


def _looked_up(table: Table, others: list[Table], key: str) -> Details:
    """The details that other tables give of each row's event or station; the first to, counts."""
    names, index = distinct(table[key])
    joined: Details = {}
    listed = np.zeros(names.size, dtype=bool)
    for other in others:
        found = _rows_of(names.tolist(), other[key].tolist(), key)
        if (found < 0).all():
            raise InputError(
                f"{other.path}: lists no {key} of {table.path}, such as {shown(names[0])}; "
                "use the same names in both"
            )
        listed |= found >= 0
        for name, values in _checked_details(other, key).items():
            blank = {"T": "", "M": "NaT", "f": np.nan}[values.dtype.kind]
            _fill(joined, name, np.append(values, np.array([blank], values.dtype))[found[index]])
    if (absent := names[~listed]).size:
        where = ", ".join(str(other.path) for other in others)
        warn(f"{where}: lacks {absent.size:,} of the {key}s, such as {shown(absent[0])}")
    return joined


def _first_rows(listed: list[str]) -> dict[str, int]:
    return {name: row for row, name in reversed(list(enumerate(listed)))}


def _rows_of(names: list[str], listed: list[str], key: str) -> NDArray[np.intp]:
    """Where each name is listed, or -1."""
    rows = _first_rows(listed)
    if key != "station":
        return np.array([rows.get(name, -1) for name in names])
    # CN.OTT is OTT, where only one of the two tables names networks.
    either = {_bare(name): row for name, row in rows.items()} | rows
    return np.array([either.get(name, rows.get(_bare(name), -1)) for name in names])


def _checked_details(other: Table, key: str) -> Details:
    details, listed = details_of(other), other[key].tolist()
    if not details:
        wanted = "time, depth, mw or region" if key == "event" else "site or region"
        warn(f"{other.path}: nothing is used, for it gives no {wanted}")
    rows = _first_rows(listed)
    first = np.array([rows[name] for name in listed])
    for name, values in details.items():
        if (differs := (values != values[first]) & ~is_missing(values)).any():
            row = differs.argmax()
            warn(
                f"{other.path}, line {other.lines[row]}: {shown(listed[row])} comes again with "
                f"another {name}; the first is used"
            )
    return details


def _bare(station: str) -> str:
    return station.split(".")[1] if "." in station else station
