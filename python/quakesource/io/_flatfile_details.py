"""What is known of a flatfile's events and stations, from its own columns and other tables."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._errors import InputError
from quakesource.io import _columns as common
from quakesource.io._columns import Column, Number, Text, Time
from quakesource.io._files import StrPath, shown, warn
from quakesource.io._table import Table, is_missing, read_table
from quakesource.io._text_arrays import distinct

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
    table: Table, events: StrPath | None, stations: StrPath | None, date_order: str | None
) -> Details:
    """Details for each row. The event and station tables go before the flatfile's own."""
    details: Details = {}
    if events is not None:
        key = Text("event", f"{EVENT.synonyms} id name", required=True)
        details = _looked_up(table, events, (key, *_OF_EVENTS), date_order)
    if stations is not None:
        # An event's region and a station's are different things, and are never mixed.
        details = _looked_up(table, stations, (common.STATION, _SITE, _REGION), None) | details
    for name, values in details_of(table).items():
        _fill(details, name, values)
    return details


def _fill(details: Details, name: str, values: NDArray[Any]) -> None:
    known = details.get(name, values)
    details[name] = np.where(is_missing(known), values, known)


def _looked_up(
    table: Table, path: StrPath, columns: Sequence[Column], date_order: str | None
) -> Details:
    key = columns[0].name
    other = read_table(path, columns, date_order=date_order)
    names, index = distinct(table[key])
    listed = other[key].tolist()
    rows = {name: row for row, name in reversed(list(enumerate(listed)))}
    if key == "station":  # CN.OTT is OTT, where only one of the two tables names networks
        rows = {_bare(name): row for name, row in rows.items()} | rows
    found = np.array([rows.get(name, -1) for name in names.tolist()])
    if key == "station":
        bare = {name: row for name, row in rows.items() if listed[row] == name}
        found = np.where(found < 0, [bare.get(_bare(name), -1) for name in names.tolist()], found)
    if (absent := names[found < 0]).size == names.size:
        raise InputError(
            f"{other.path}: lists no {key} of {table.path}, such as {shown(absent[0])}; "
            "use the same names in both"
        )
    if absent.size:
        warn(f"{other.path}: lacks {absent.size:,} of the {key}s, such as {shown(absent[0])}")
    details = details_of(other)
    if not details:
        wanted = "time, depth, mw or region" if key == "event" else "site or region"
        warn(f"{other.path}: nothing is used, for it gives no {wanted}")
    first = np.array([rows[name] for name in listed])
    for name, values in details.items():
        if (differs := (values != values[first]) & ~is_missing(values)).any():
            row = differs.argmax()
            warn(
                f"{other.path}, line {other.lines[row]}: {shown(listed[row])} comes again with "
                f"another {name}; the first is used"
            )
        blank = {"T": "", "M": "NaT", "f": np.nan}[values.dtype.kind]
        details[name] = np.append(values, np.array([blank], values.dtype))[found[index]]
    return details


def _bare(station: str) -> str:
    return station.split(".")[1] if "." in station else station
