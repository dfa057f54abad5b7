"""Source parameters of many events: what `quakesource source` wrote, or a user's own table."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, StrPath
from quakesource._domain import EVENT_NUMBERS, FMAX_NUMBERS, RANGES, Columns
from quakesource.io._files import (
    as_paths,
    command_that_wrote,
    file_in,
    read_head,
    shown,
)
from quakesource.io._result import read_document
from quakesource.io._table import (
    Column,
    NoHeaderError,
    NoRowsError,
    Number,
    Table,
    Text,
    decimal_mark,
    parse_numbers,
    read_table,
)
from quakesource.io._table import columns as common

_HERTZ = {"hz": 1.0, "khz": 1e3}
_STRESS = {"mpa": 1.0, "bar": 0.1, "bars": 0.1, "kpa": 1e-3, "pa": 1e-6}
_MOMENT = {"nm": 1.0, "dynecm": 1e-7, "dyncm": 1e-7, "dynescm": 1e-7, "newtonm": 1.0}
_SCALES = "ml mn mblg mb md mc ms"
_ID = Text("id", f"{common.EVENT_ID_NAMES} no")
_STATION = Text("station", "stationcode sta stn stationid stationname site sitecode")
_DISTANCE = Number(
    "distance_km",
    "distance dist hypocentraldistance rhyp rhypo epicentraldistance repi",
    units=common.KILOMETRES,
    limits=RANGES["distance_km"],
    lenient=True,
)
# These are read as text, since a cell may be a limit such as <2.
_FMAX = Text("fmax", "fm", units=tuple(_HERTZ))
_BOUNDED = {
    Text("fc", "cornerfrequency cornerfreq corner f0", units=tuple(_HERTZ)): (
        _HERTZ,
        ("fc_hz", "fc_low_hz", "fc_high_hz"),
    ),
    Text("stress_drop", "stress δσ deltasigma", units=tuple(_STRESS)): (
        _STRESS,
        ("stress_drop_mpa", "stress_drop_low_mpa", "stress_drop_high_mpa"),
    ),
    _FMAX: (_HERTZ, FMAX_NUMBERS),
}
_INTERVALS = (
    *("fc_low_hz", "fc_high_hz", "stress_drop_low_mpa", "stress_drop_high_mpa"),
    *("mw_sigma", "mw_low", "mw_high"),
)
_RECORD_COLUMNS = (_STATION, common.NETWORK, _DISTANCE, Text("wave"))
_COLUMNS: tuple[Column, ...] = (
    _ID,
    Number("moment", "m0 mo seismicmoment scalarmoment", units=_MOMENT, limits=(1e-6, 1e32)),
    Text("log_moment", "logm0 log10m0 logmo log10mo log10moment", units=_MOMENT),
    Number("mw", "momentmagnitude", limits=RANGES["mw"]),
    *_BOUNDED,
    *(Number(name, limits=RANGES[name], lenient=True) for name in _INTERVALS),
    Number("radius_constant", limits=RANGES["radius_constant"]),
    Number("stress_drop_low_mpa", limits=RANGES["stress_drop_mpa"], lenient=True),
    Number("stress_drop_high_mpa", limits=RANGES["stress_drop_mpa"], lenient=True),
    Number(
        "depth_km",
        "depth dep focaldepth",
        prefixes="event source",
        units=common.DEPTH_KILOMETRES,
        limits=RANGES["depth_km"],
        lenient=True,
    ),
    Number(
        "catalog_magnitude",
        f"cataloguemagnitude magnitude mag {_SCALES}",
        limits=RANGES["catalog_magnitude"],
        lenient=True,
    ),
    Text("catalog_magnitude_type", "cataloguemagnitudetype magnitudetype magtype"),
    Number(
        "velocity_km_s",
        "vs beta",
        units={"kms": 1.0, "ms": 1e-3},
        limits=RANGES["velocity_km_s"],
        lenient=True,
    ),
    *_RECORD_COLUMNS,
)


def read_source_results(given: StrPath) -> tuple[Any, Columns | None]:
    """The events, and their records if those are apart, as `fit_scaling` takes them."""
    (path,) = as_paths(given)
    if path.is_dir():
        if (author := command_that_wrote(path)) not in (None, "source", "attenuation"):
            raise InputError(f"{path}: holds results of '{author}'; name those of 'source'")
        files = [path / name for name in ("events.csv", "result.json") if (path / name).is_file()]
        if not files:
            raise InputError(
                f"{path}: holds no events.csv or result.json; name the folder that "
                "'quakesource source --out' wrote, or a table"
            )
        path = files[0]
    if read_head(path).lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"{"):
        return _read_json(path), None
    table = read_table(path, _COLUMNS, one_of=[["moment"], ["log_moment"], ["mw"]])
    table = _with_moments(_with_limits(table))
    kinds = [h for h in table.headings.get("catalog_magnitude", ()) if h.lower() in _SCALES.split()]
    if kinds and "catalog_magnitude_type" not in table:
        table.columns["catalog_magnitude_type"] = np.full(len(table), kinds[0], "T")
    if "station" in table:
        if "id" not in table:
            raise InputError(
                f"{path}: has stations but no column 'event'; add one that says which rows belong "
                "to one earthquake"
            )
        table = table.without(table["id"] == "", "names no event; fill it in")
        return _by_event(table), _records(table)
    return table.columns, _records_beside(path)


def _read_json(path: Path) -> list[Any]:
    document = read_document(path)
    events = document.get("events")
    if document.get("command") != "source" or not isinstance(events, list):
        raise InputError(f"{path}: not a result of 'quakesource source'; name one, or a table")
    return events


def _records_beside(path: Path) -> Columns | None:
    beside = path.with_name("stations.csv")
    if path.name != "events.csv" or not beside.is_file():
        return None
    try:
        return read_source_records(beside)
    except (NoHeaderError, NoRowsError):  # a list of the stations' places, say
        return None


def read_source_records(path: StrPath) -> Columns:
    """Each record's fmax, from a table or from the folder that `source` wrote."""
    columns = (_ID, _FMAX, *_RECORD_COLUMNS)
    table = read_table(file_in(path, "stations.csv"), columns, one_of=[["id", "station", "fmax"]])
    return _records(_with_limits(table))


def _records(table: Table) -> Columns:
    names = table["station"]
    if "network" in table:
        unnamed = (table["network"] == "") | (names == "")
        names = np.where(unnamed, names, table["network"] + "." + names)
    rest = {name: table[name] for name in (*FMAX_NUMBERS, "distance_km", "wave") if name in table}
    return {"event": table["id"], "station": names, **rest}


def _parsed(table: Table, cells: NDArray[Any], column: Number, size: float, mark: str) -> Table:
    """Add a column of numbers, skipping the rows where it is wrong."""
    table.columns[column.name], problems = parse_numbers(cells, column, size=size, mark=mark)
    faults = {int(table.lines[row]): f"{column.name} {text}" for row, text in problems.items()}
    return table.skipping(faults)


def _with_limits(table: Table) -> Table:
    """Split each column that may hold limits into values, lower limits and upper limits."""
    present = {column.name: rest for column, rest in _BOUNDED.items() if column.name in table}
    mark = decimal_mark(table[name] for name in present) or table.mark
    for name, (units, (value, *limits)) in present.items():
        if units is _STRESS and not table.units[name]:
            raise _no_unit(table, name, "(MPa) or (bar)")
        column = Number(value, units=units, limits=RANGES[value])
        bare = np.strings.lstrip(table[name], "<>≤≥= ")
        table = _parsed(table, bare, column, units.get(table.units[name], 1.0), mark)
        cells, numbers = table[name], table[value].copy()
        for index, signs in enumerate((">≥", "<≤")):
            rows = np.strings.lstrip(cells, signs) != cells
            table[value][rows] = np.nan
            others = table.columns.get(limits[index], np.nan)
            table.columns[limits[index]] = np.where(rows, numbers, others)
    return table


def _with_moments(table: Table) -> Table:
    """Moments in N m. A heading without a unit is taken only where Mw shows which it is."""
    name = next((name for name in ("moment", "log_moment") if name in table), None)
    if name is None:
        return table
    if name == "log_moment":
        column = Number("log10 moment", limits=(-6, 32))
        table = _parsed(table, table[name], column, 1.0, decimal_mark([table[name]]) or table.mark)
        moments = 10 ** table[column.name] * _MOMENT.get(table.units[name], 1.0)
    else:
        moments = table[name]
    if not table.units[name]:
        excess = np.log10(moments) - 1.5 * table.columns.get("mw", np.nan) - 9.1
        if np.isnan(excess).all():
            raise _no_unit(table, name, "(N m) or (dyne-cm)")
        moments = moments * (1e-7 if np.nanmedian(excess) > 3.5 else 1.0)
    table.columns["moment_n_m"] = moments
    return table


def _no_unit(table: Table, name: str, units: str) -> InputError:
    heading = shown(table.headings[name][0])
    return InputError(f"{table.path}: column {heading} has no unit; add {units} to its heading")


def _by_event(table: Table) -> Columns:
    """An event's median over its rows. It has a value only if most rows are not limits."""
    import pandas as pd

    ids = table["id"].tolist()
    numbers = pd.DataFrame({name: table[name] for name in EVENT_NUMBERS if name in table})
    positive = [name for name in numbers if RANGES[name][0] > 0]
    numbers[positive] = np.log(numbers[positive])
    medians = numbers.groupby(np.array(ids, object), sort=False).median()
    for _, (value, *limits) in _BOUNDED.values():
        if value != "fmax_hz" and value in numbers:
            known = numbers[value].notna()
            votes = 1 * known - (~known & numbers[limits].notna().any(axis=1))
            resolved = votes.groupby(np.array(ids, object), sort=False).sum() > 0
            medians.loc[~resolved, value] = np.nan
            medians.loc[resolved, limits] = np.nan
    medians[positive] = np.exp(medians[positive])
    events = {name: medians[name].to_numpy() for name in medians}
    events["id"] = np.array(medians.index.tolist(), "T")
    if "catalog_magnitude_type" in table:
        typed = zip(ids, table["catalog_magnitude_type"].tolist(), strict=True)
        kinds = {event: kind for event, kind in typed if kind}
        events["catalog_magnitude_type"] = np.array([kinds.get(e, "") for e in medians.index], "T")
    return events
