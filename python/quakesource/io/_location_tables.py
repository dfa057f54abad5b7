"""The tables that `locate` may be given: velocities, travel times, Q values and delays."""

import warnings
from dataclasses import replace
from typing import Literal

import numpy as np

from quakesource._arrays import Floats, Mask
from quakesource._errors import InputError, QuakesourceWarning
from quakesource._warnings import collected
from quakesource.io import _columns as common
from quakesource.io._columns import Number, Series
from quakesource.io._files import StrPath, shown
from quakesource.io._table import NoHeaderError, Table, read_table

Layers = tuple[Literal["layers"], Floats, Floats, Floats | None]
TravelTable = tuple[Literal["table"], Floats, Floats, Floats]

_SPEEDS = {"kms": 1.0, "kmsec": 1.0, "kmpers": 1.0, "ms": 1e-3, "msec": 1e-3}
_SECONDS = {"s": 1.0, "sec": 1.0, "ms": 1e-3}
_LAYER_COLUMNS = (
    Number(
        "top",
        "topdepth layertop depthtotop depthtop depth z",
        units=common.DEPTH_KILOMETRES,
        limits=(-10, 6371),
    ),
    Number("vp", "pvelocity velocityp alpha velocity", units=_SPEEDS, limits=(0.1, 15)),
    Number("vs", "svelocity velocitys beta", units=_SPEEDS, limits=(0.01, 10)),
)
_GRID_COLUMNS = (
    Number(
        "distance",
        "dist delta",
        units=common.DEGREES | {"km": 1 / 111.19492664},
        limits=(0, 180),
    ),
    Series("depths", prefixes="depth h z", label="km"),
)


def read_travel_model(path: StrPath) -> Layers | TravelTable:
    """Layers (top in km, Vp and perhaps Vs in km/s), or P times in seconds on a grid."""
    try:
        table = _whole(path, _LAYER_COLUMNS, ("top", "vp"))
    except NoHeaderError:
        try:
            return ("table", *read_distance_depth_table(path))
        except NoHeaderError:
            raise InputError(
                f"{path}: not a model of travel times; give layers under top_km, vp_km_s and "
                "vs_km_s, or seconds under distance_deg and a column for each depth in km"
            ) from None
    _require(table, np.append(False, np.diff(table["top"]) <= 0), "the tops must deepen row by row")
    vs = table.columns.get("vs")
    if vs is None or np.isnan(vs).all():
        return "layers", table["top"], table["vp"], None
    _require(table, ~(vs < table["vp"]), "vs must be given in every layer, and be less than vp")
    return "layers", table["top"], table["vp"], vs


def read_distance_depth_table(path: StrPath) -> tuple[Floats, Floats, Floats]:
    """Rising distances in degrees and depths in km, and values[distance, depth]; blanks are NaN."""
    table = _whole(path, _GRID_COLUMNS, ("distance", "depths"))
    order = np.argsort(table["distance"], kind="stable")
    repeated = np.zeros(len(table), bool)
    repeated[order[1:]] = np.diff(table["distance"][order]) == 0
    _require(table, repeated, "this distance has a row already")
    depths_km = table.labels["depths"]
    if len(table) < 2 or np.isnan(table["depths"]).all():
        raise InputError(f"{path}: give values at two distances or more")
    if depths_km[-1] > 1000:
        raise InputError(f"{path}: a column is headed {depths_km[-1]:g}; give the depths in km")
    return table["distance"][order], depths_km, table["depths"][order]


def read_corrections(path: StrPath) -> dict[str, tuple[float, float | None]]:
    """Each station's P and S delay in seconds, which add to its calculated times.

    A key is ``NET.STA`` where the table has networks, and otherwise the station as typed.
    """
    p_names = "pcorrection pcorr delayp correctionp p delay correction corr"
    p_delay = Number("p_delay", p_names, units=_SECONDS, limits=(-60, 60), required=True)
    # "delay_s" is in seconds, and not the S wave's.
    s_delay = replace(p_delay, name="s_delay", synonyms="scorrection scorr s", required=False)
    table = read_table(path, (common.STATION, common.NETWORK, p_delay, s_delay))
    delays: dict[str, tuple[float, float | None]] = {}
    for row in table.build(dict):
        name = row["station"]
        name = f"{row['network']}.{name}" if row["network"] and "." not in name else name
        pair = (row["p_delay"], row["s_delay"])
        if delays.setdefault(name, pair) != pair:
            raise InputError(f"{path}: station {shown(name)} has two different delays; keep one")
    return delays


def _whole(path: StrPath, columns: tuple[Number, ...], needed: tuple[str, ...]) -> Table:
    """A model without one of its rows is another model, so no row may be skipped."""
    required = [replace(column, required=column.name in needed) for column in columns]
    with collected() as caught:
        warnings.simplefilter("always", QuakesourceWarning)
        table = read_table(path, required)
    for note in caught:
        if str(note.message).startswith("skipped "):
            raise InputError(str(note.message).removeprefix("skipped "))
        warnings.warn(note.message, stacklevel=2)
    return table


def _require(table: Table, faulty: Mask, rule: str) -> None:
    if faulty.any():
        raise InputError(f"{table.path}, line {table.lines[faulty][0]}: {rule}; correct it")
