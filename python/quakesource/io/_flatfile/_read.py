"""Read a flatfile of Fourier spectra, wide or long, into one row for each record."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, InputError, StrPath, check_format_version, is_path, warn
from quakesource._domain import FORMAT_VERSION, Flatfile
from quakesource.io._files import Paths, file_in, shown
from quakesource.io._flatfile._amplitudes import check_options, choose_component, log_amplitudes
from quakesource.io._flatfile._codes import unify_codes
from quakesource.io._flatfile._details import DETAIL_COLUMNS, EVENT, joined_details
from quakesource.io._objects import wrong_type
from quakesource.io._table import (
    NoHeaderError,
    Number,
    Series,
    Table,
    Text,
    distinct,
    frame_table,
    read_table,
)
from quakesource.io._table import columns as common

if TYPE_CHECKING:
    import pandas as pd

MAX_AMPLITUDES = 100_000_000
_FARTHEST_KM = 20_100
_NONE = (-99.0, -999.0, -9999.0)
_LOGS = ("", "log", "log10", "ln")
_AMPLITUDE = ("amplitude", "amp", "fas", "eas", "fourieramplitude", "a")
_UNIT_ENDINGS = ("", "mms", "cms", "ms", "ums", "nms", "gs", "gals")
_HYPOCENTRAL = (
    "hypocentraldistance hypocentraldist hypodistance hypodist hypdist hypd rhypo rhyp distance "
    "dist r"
)
_VERSION = Number("format_version")
_COLUMNS = (
    EVENT,
    common.STATION,
    common.NETWORK,
    *(
        Number(name, synonyms, units=common.KILOMETRES, limits=(0, _FARTHEST_KM), missing=_NONE)
        for name, synonyms in (
            ("distance_km", _HYPOCENTRAL),
            ("epicentral_distance", "epicentraldist epidistance epidist epid repi"),
        )
    ),
    Number(
        "log_distance",
        " ".join(log + name for log in ("log", "log10") for name in _HYPOCENTRAL.split()),
        units={"km": 1.0, "m": 1.0},
        limits=(-4, 7.3),
        missing=(9.99, *_NONE),
    ),
    Series(
        "frequencies",
        prefixes=" ".join(log + name for log in _LOGS for name in ("", "f", "freq", *_AMPLITUDE)),
        missing=(9.99, *_NONE),
        lenient=True,
    ),
    Number("frequency", "freq f", units={"hz": 1.0}, limits=(0, 1e9)),
    Number(
        "amplitude",
        " ".join(a + b + c for b in _AMPLITUDE for a in _LOGS for c in _UNIT_ENDINGS),
        units=None,
        missing=(9.99, *_NONE),
        lenient=True,
    ),
    Text("component", "comp cmp channel chan cha orientation"),
    Text("units", "unit amplitudeunits amplitudeunit"),
    _VERSION,
    *DETAIL_COLUMNS,
)
_LAYOUTS = (("frequencies",), ("frequency", "amplitude"))


def read_flatfile(
    path: StrPath,
    *,
    units: str | None = None,
    component: str | None = None,
    amplitude_scale: str | None = None,
    events: StrPath | None = None,
    stations: Paths | None = None,
    date_order: str | None = None,
) -> Flatfile:
    """Read the Fourier acceleration spectra of many records.

    Parameters
    ----------
    path : path
        A table with event, station and hypocentral distance, and either a column headed by each
        frequency in Hz or the columns frequency and amplitude. Blanks, NaN, 9.99 and -999 are
        undefined. Or the folder that `quakesource spectra` wrote.
    units : str, optional
        "mm/s", "cm/s", "m/s" or "g s", for a file that states none. Without it, mm/s is assumed
        with a warning.
    component : {"vertical", "horizontal"}, optional
        Chooses from a file with both, or names that of a file that states none. Without it,
        vertical is assumed with a warning.
    amplitude_scale : {"log", "linear"}, optional
        Whether the values are log10, where neither the file nor the values show it.
    events : path, optional
        QuakeML or a table, with each event's time, depth, moment magnitude or region; or a folder
        with such an events.csv.
    stations : path or iterable of paths, optional
        Tables of each station's site (rock or soil) or region, or folders of them.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read dates such as 06/02/2023 in a table that does not settle it.

    Returns
    -------
    Flatfile
        A row for each event and station, in the file's order, with amplitudes in m/s. Rows of
        one record, such as its two horizontals, give their geometric mean.

    Raises
    ------
    InputError
        If the file cannot be read, is ambiguous, or contradicts an option. One bad row among
        good ones is skipped with a `QuakesourceWarning`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "spectra.csv")
    ...     _ = path.write_text("event,station,distance_km,1,10\\nA,OTT,62,-1,9.99\\n")
    ...     flatfile = read_flatfile(path, units="cm/s", component="vertical")
    >>> flatfile.amplitude_m_s.round(6).tolist()
    [[0.001, nan]]
    """
    check_options(units, component, amplitude_scale)
    path = file_in(path, "flatfile.csv")
    try:
        table = read_table(path, _COLUMNS, one_of=_LAYOUTS, date_order=date_order)
    except NoHeaderError:
        # A later format may well have other columns.
        with suppress(NoHeaderError):
            _check_version(read_table(path, [_VERSION], one_of=[[_VERSION.name]]))
        raise
    return _flatfile(table, units, component, amplitude_scale, events, stations, date_order)


def from_frame(
    frame: "pd.DataFrame",
    *,
    units: str | None = None,
    component: str | None = None,
    amplitude_scale: str | None = None,
    events: StrPath | None = None,
    stations: Paths | None = None,
    date_order: str | None = None,
) -> Flatfile:
    """A data frame in any layout that `read_flatfile` takes."""
    check_options(units, component, amplitude_scale)
    table = frame_table(frame, _COLUMNS, one_of=_LAYOUTS, date_order=date_order)
    return _flatfile(table, units, component, amplitude_scale, events, stations, date_order)


def as_flatfile(given: Any, **options: Any) -> Flatfile:
    """From a path, a data frame or a `Flatfile`, with the options of `read_flatfile`."""
    if is_path(given):
        return read_flatfile(given, **options)
    if isinstance(given, Flatfile):
        # Its frame states unit and component, so an option that contradicts them is refused.
        return from_frame(given.to_frame(), **options) if any(options.values()) else given
    if not hasattr(given, "iloc"):
        raise wrong_type("flatfile", given, "a SpectraResult, a Flatfile or a data frame")
    return from_frame(given, **options)


def _flatfile(
    table: Table,
    units: str | None,
    component: str | None,
    amplitude_scale: str | None,
    events: StrPath | None = None,
    stations: Paths | None = None,
    date_order: str | None = None,
) -> Flatfile:
    _check_version(table)
    table, component = choose_component(table, component)
    table.columns.update(station=_station_names(table))
    unify_codes(table)
    details = joined_details(table, events, stations, date_order)
    table.columns.update(details, distance_km=_distances_km(table, details.get("depth_km")))
    lacking = "distance is" if "epicentral_distance" not in table else "distance or depth is"
    table = table.without(~(table["distance_km"] > 0), f"{lacking} empty or zero; fill it in")
    is_long = "frequency" in table and "amplitude" in table
    if is_long:
        table = table.without(np.isnan(table["frequency"]), "frequency is empty; fill it in")
    logs, has_unit = log_amplitudes(
        table, "amplitude" if is_long else "frequencies", units, amplitude_scale
    )
    record, first = _records(table)
    if is_long:
        frequency_hz, column = np.unique(table["frequency"], return_inverse=True)
    else:
        frequency_hz, column = table.labels["frequencies"], np.zeros(len(table), np.intp)
    if len(first) * len(frequency_hz) > MAX_AMPLITUDES:
        raise InputError(
            f"{table.path}: {len(first):,} records at {len(frequency_hz):,} frequencies are over "
            f"the limit of {MAX_AMPLITUDES:,} amplitudes; give all records the same frequencies"
        )
    slots = len(frequency_hz) if is_long else 1
    _warn_of_repeats(table, record * slots + column, first[record])
    logs = _means(logs, record * slots + column, len(first) * slots).reshape(len(first), -1)
    if frequency_hz[0] == 0:
        frequency_hz, logs = frequency_hz[1:], logs[:, 1:]
    if np.isnan(logs).all():
        raise InputError(f"{table.path}: every amplitude is undefined")
    _warn_of_twin_frequencies(table, frequency_hz, logs)
    _warn_of_assumptions(table, has_unit, component is not None)
    return Flatfile(
        table["event"][first],
        table["station"][first],
        table["distance_km"][first],
        frequency_hz,
        10**logs,
        component or "vertical",
        {name: table[name][first] for name in details},
    )


def _warn_of_twin_frequencies(table: Table, frequency_hz: NDArray[Any], logs: NDArray[Any]) -> None:
    """Merged files may round one frequency in two ways, which halves the records at each."""
    for i in np.flatnonzero(frequency_hz[1:] < 1.005 * frequency_hz[:-1]):
        defined = ~np.isnan(logs[:, i : i + 2])
        if defined.any(axis=0).all() and not defined.all(axis=1).any():
            low, high = frequency_hz[i : i + 2].tolist()
            warn(
                f"{table.path}: {low} and {high} Hz count as two frequencies, though no record has "
                "both; if they are one, round them alike"
            )
            return


def _check_version(table: Table) -> None:
    if _VERSION.name in table and (newer := table[_VERSION.name] > FORMAT_VERSION).any():
        check_format_version(table.path, float(table[_VERSION.name][newer][0]), FORMAT_VERSION)


def _station_names(table: Table) -> NDArray[Any]:
    """Codes as typed, with their network only where two networks share one."""
    names = table["station"]
    if "network" not in table:
        return names
    full = np.where(table["network"] == "", names, table["network"] + "." + names)
    return full if len(distinct(full)[0]) > len(distinct(names)[0]) else names


def _distances_km(table: Table, depth_km: Floats | None) -> Floats:
    if "distance_km" in table:
        return table["distance_km"]
    if "log_distance" in table:
        return 10 ** table["log_distance"] * (1e-3 if table.units["log_distance"] == "m" else 1)
    if "epicentral_distance" not in table:
        raise InputError(
            f"{table.path}: no column for the hypocentral distance; head it distance_km, or give "
            "epicentral_distance_km and depth_km"
        )
    if depth_km is None:
        raise InputError(
            f"{table.path}: the distances are epicentral; add a column depth_km, or give a table "
            "of events with depths"
        )
    return np.asarray(np.hypot(table["epicentral_distance"], depth_km))


def _records(table: Table) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The number of each row's record, and the first row of each record, in the file's order."""
    stations, station = distinct(table["station"])
    pair = distinct(table["event"])[1] * len(stations) + station
    _, first, record = np.unique(pair, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[record], np.sort(first)


def _means(logs: Floats, slot: NDArray[np.intp], slots: int) -> Floats:
    """The mean of the defined values in the rows of each slot."""
    if np.array_equal(slot, np.arange(slots)):
        return logs
    means = np.full((slots, logs.shape[1]), np.nan)
    for values, mean in zip(logs.T, means.T, strict=True):
        defined = ~np.isnan(values)
        count = np.bincount(slot[defined], minlength=slots)
        np.divide(np.bincount(slot[defined], values[defined], slots), count, mean, where=count > 0)
    return means


def _warn_of_repeats(table: Table, slot: NDArray[np.intp], first: NDArray[np.intp]) -> None:
    def record(row: np.intp) -> str:
        event, station = shown(table["event"][row]), shown(table["station"][row])
        return f"{table.path}, line {table.lines[row]}: event {event} at station {station}"

    if "component" in table:
        labels, label = distinct(table["component"])
        slot = slot * len(labels) + label
    repeated = np.ones(len(slot), bool)
    repeated[np.unique(slot, return_index=True)[1]] = False
    if count := repeated.sum():
        warn(f"{record(repeated.argmax())} comes again; averaged such rows ({count:,} in all)")
    moved = np.abs(table["distance_km"] / table["distance_km"][first] - 1) > 0.02
    if moved.any():
        warn(f"{record(moved.argmax())} has a second distance; the first is used")


def _warn_of_assumptions(table: Table, has_unit: bool, has_component: bool) -> None:
    assumed = [("unit", "mm/s", "--units")] * (not has_unit)
    assumed += [("component", "vertical", "--component")] * (not has_component)
    if assumed:
        what, values, flags = zip(*assumed, strict=True)
        warn(
            f"{table.path} states no {' or '.join(what)}: taken as {', '.join(values)}, as in the "
            f"ECTN table; give {' and '.join(flags)} to say otherwise"
        )
