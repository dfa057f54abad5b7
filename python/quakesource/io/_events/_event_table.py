"""The columns of a table of events, and the files that hold one. Needs no ObsPy."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats
from quakesource.io._events._agency_catalogs import format_cells
from quakesource.io._events._depths import question_depths
from quakesource.io._table import (
    Column,
    Number,
    Table,
    Text,
    Time,
    cells_table,
    distinct,
    plain,
    read_table,
    yes_or_no,
)
from quakesource.io._table import columns as common

#: Half the width of a normal distribution's central 90%.
SIGMAS_IN_90_PERCENT = 1.6448536269514722

_HELD = ("fixed", "held", "operatorassigned")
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
    Text("depth_fixed", "depthheld fixeddepth depfix depthtype"),
    Number(
        "erz",
        "deptherror deptherr depthuncertainty depthsigma errz verticalerror",
        units=common.KILOMETRES,
        limits=(0, 1e7),
        missing=(0, -1, -999),
        lenient=True,
    ),
    Text("mislocation_depth_km", exact=True),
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
        table = cells_table(path, *found, columns, date_order=date_order)
    else:
        table = read_table(path, columns, date_order=date_order)
    question_depths(table, magnitudes(table)[0])
    return table


def with_depth_errors(table: Table) -> Table:
    """The table with `depth_held`, and with one standard deviation of depth in `erz`."""
    size = len(table)
    marks, places = distinct(table.columns.get("depth_fixed", np.zeros(size, "T")))
    held = np.array([bool(yes_or_no(mark)) or plain(mark) in _HELD for mark in marks])[places]
    error_km = table.columns.get("erz", np.full(size, np.nan))
    if "erz" in table and not table.units["erz"]:
        error_km = error_km * common.DEPTH_KILOMETRES.get(table.units["depth_km"], 1.0)
    if "mislocation_depth_km" in table:
        # `locate` wrote it. Its errors hold 90%, and are not those of an origin that it was given.
        error_km = error_km / SIGMAS_IN_90_PERCENT
        held |= np.isnan(error_km) | (table["mislocation_depth_km"] != "")
    columns = {"depth_held": held.astype(float), "erz": np.where(held, np.nan, error_km)}
    return replace(table, columns=table.columns | columns)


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
        types, places = distinct(table["event_type"])
        scales = np.array([t if re.fullmatch(r"(?i)m\w{0,4}", t) else "" for t in types], "T")
        scales = scales[places]
    scales = np.where(source, np.array(("", *_SCALES), "T")[source], scales)
    return replace(table, columns=table.columns | {"magnitude": values, "magnitude_type": scales})
