"""The columns of a table of events, and the files that hold one. Needs no ObsPy."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats
from quakesource.io._events._agency_catalogs import format_cells
from quakesource.io._table import Column, Number, Table, Text, Time, cells_table, read_table
from quakesource.io._table import columns as common

_OF_EVENT = "event source origin hypo hypocenter hypocentre epicenter epicentre ev eq"
_SCALES = ("Mw", "ML", "mb", "Ms", "Md")
_DEPTH = Number(
    "depth_km",
    "depth dep evdp focaldepth profundidad derinlik der",
    prefixes=_OF_EVENT,
    units=common.DEPTH_KILOMETRES,
    limits=(-10, 800),
)
_MAGNITUDE = Number(
    "magnitude", "mag m magnitud xm", prefixes=_OF_EVENT, limits=(-8, 10), lenient=True
)
_SHARED = (
    Text("id", f"{common.EVENT_ID_NAMES} id unid depremkodu name"),
    Time(
        "time",
        "origintime origin otime ot t0 datetime timestamp",
        prefixes=_OF_EVENT,
        required=True,
    ),
    common.latitude(_OF_EVENT, "evla enlem"),
    common.longitude(_OF_EVENT, "evlo boylam"),
    _MAGNITUDE,
    *(Number(scale, limits=(-8, 10), lenient=True) for scale in _SCALES),
    Text("event_type", "evtype etype type et tip"),
)
EVENT_COLUMNS = (
    *_SHARED[:4],
    replace(_DEPTH, required=True),
    *_SHARED[4:],
    Text("magnitude_type", "magtype mtype typeofmagnitude"),
)
CATALOG_COLUMNS = (
    *_SHARED,
    replace(_DEPTH, lenient=True),
    Text("updated", "modificationtime lastupdate lastupdated updatetime modified"),
)


def read_event_table(
    path: Path, head: bytes, columns: Sequence[Column], date_order: str | None
) -> Table:
    """An agency's own format, or else any table."""
    if found := format_cells(path, head, columns):
        return cells_table(path, *found, columns, date_order=date_order)
    return read_table(path, columns, date_order=date_order)


def magnitudes(table: Table) -> tuple[Floats, NDArray[np.int8]]:
    """Each row's first magnitude, and which column gave it: 0 for the plain one."""
    values, source = np.full(len(table), np.nan), np.zeros(len(table), np.int8)
    for index, name in enumerate(("magnitude", *_SCALES)):
        if name in table:
            unknown = np.isnan(values)
            values[unknown], source[unknown] = table[name][unknown], index
    return values, source


def with_one_magnitude(table: Table) -> Table:
    """The table with each row's first magnitude in `magnitude` and its scale beside it."""
    values, source = magnitudes(table)
    scales = table.columns.get("magnitude_type", np.full(len(table), "", "T"))
    if "magnitude_type" not in table and "event_type" in table:
        # Some agencies head the scale of the magnitude "type".
        types = table["event_type"].tolist()
        scales = np.array([t if re.fullmatch(r"(?i)m\w{0,4}", t) else "" for t in types], "T")
    scales = np.where(source, np.array(("", *_SCALES), "T")[source], scales)
    return replace(table, columns=table.columns | {"magnitude": values, "magnitude_type": scales})
