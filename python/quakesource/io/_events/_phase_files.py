"""Read the arrival times, amplitudes and polarities of any number of events."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, StrPath, warn
from quakesource._domain import Picks, joined
from quakesource.io._events._phase_table import MEASURED, READING_COLUMNS, table_picks
from quakesource.io._events._pick_sources import PickSource, first_time_name, open_picks
from quakesource.io._files import as_paths, shown
from quakesource.io._table import Table, distinct, read_table

# Surface waves take about this long to reach the far side of the Earth.
_LONGEST_EVENT = np.timedelta64(2, "h")


def read_picks(
    path: StrPath, *, amplitudes: StrPath | None = None, date_order: str | None = None
) -> Picks:
    """Read phase readings as arrays, for locating events or as the `picks` of other jobs.

    Parameters
    ----------
    path : path
        A table of station, phase and time, QuakeML, an ISF or IMS bulletin, a Nordic file,
        NonLinLoc observations, a phase file of HYPO71, HYPOINVERSE or hypoDD, or a folder of
        them. A table without an event column is one event.
    amplitudes : path, optional
        A table of station, phase, period, and either ``amplitude_nm`` (of the ground, zero to
        peak) or ``trace_amplitude_mm`` and ``magnification``. Each row joins the pick of its
        event, station and phase, or else becomes a reading without a time.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read dates such as 06/02/2023 in a table that does not settle it.

    Returns
    -------
    Picks
        A row for each reading, in the order of the files.

    Raises
    ------
    InputError
        If a file cannot be read or holds no pick. One bad row among good ones is skipped with a
        `QuakesourceWarning`.

    Examples
    --------
    >>> from importlib.resources import files
    >>> picks = read_picks(files("quakesource") / "_examples/locate/picks.csv")
    >>> len(picks), picks.station[1], picks.phase[1], picks.polarity[1]
    (27, 'EUR', 'Pn', 'C')
    """
    return as_picks(as_paths(path), amplitudes=amplitudes, date_order=date_order)


def as_picks(
    given: Any, *, amplitudes: StrPath | None = None, date_order: str | None = None
) -> Picks:
    """What `read_picks` gives, also for a data frame, or for ObsPy's `Catalog` or `Event`."""
    return picks_and_events(given, amplitudes=amplitudes, date_order=date_order)[0]


def picks_and_events(
    given: Any, *, amplitudes: StrPath | None = None, date_order: str | None = None
) -> tuple[Picks, dict[str, Any]]:
    """The readings and, by name, the ObsPy events that held them, for `located_event`."""
    sources = open_picks(given, date_order)
    picks = joined([_by_event(source) for source in sources])
    events = {name: event for source in sources for name, event in source.events.items()}
    if amplitudes is None or not len(picks):
        return picks, events
    untimed = [column for column in READING_COLUMNS if not column.name.endswith("time")]
    table = read_table(amplitudes, untimed, one_of=MEASURED)
    sizes = replace(table_picks(table)[0], event=_event_names(table))
    return _with_amplitudes(picks, sizes, table.path), events


def _event_names(table: Table) -> NDArray[Any]:
    """A column headed "id" names events where it repeats, and otherwise numbers the picks."""
    if "event" in table:
        return table["event"].astype("T")
    if "row_id" in table and len(distinct(table["row_id"])[0]) <= len(table) / 2:
        return table["row_id"].astype("T")
    return np.full(len(table), "", "T")


def _by_event(source: PickSource) -> Picks:
    """The readings, each with the name of an event."""
    picks, table = source.picks, source.table
    if table is None:
        return picks
    names = _event_names(table)
    picks = replace(picks, event=names[source.rows])
    if (picks.event != "").any():
        if "event" not in table or not (names == "").any():
            return picks
        table.without(names == "", "event is empty; fill it in")
        return picks.take(picks.event != "")
    times = picks.time[~np.isnat(picks.time)]
    if times.max() - times.min() > _LONGEST_EVENT:
        warn(
            f"{table.path}: the picks run from {times.min().astype('M8[s]')} to "
            f"{times.max().astype('M8[s]')} but count as one event; add a column 'event', or "
            "correct the times"
        )
    return replace(picks, event=np.full(len(picks), first_time_name(picks), "T"))


def _with_amplitudes(picks: Picks, sizes: Picks, path: Path) -> Picks:
    events = dict.fromkeys(picks.event.tolist())
    if len(events) == 1 and (sizes.event == "").all():
        sizes = replace(sizes, event=np.full(len(sizes), picks.event[0], "T"))
    known = np.array([name in events for name in sizes.event.tolist()])
    if not known.any():
        raise InputError(
            f"{path}: no row names an event of the picks, such as {shown(picks.event[0])}; give "
            "both tables the same column 'event'"
        )
    if not known.all():
        example = shown(sizes.event[~known][0])
        warn(f"{path}: skipped {(~known).sum():,} rows of events without picks, such as {example}")
    sizes = sizes.take(known & ~np.isnan(sizes.amplitude_nm))

    def keys(readings: Picks) -> Iterator[tuple[str, ...]]:
        columns = (readings.event, readings.station, readings.phase)
        return zip(*(column.tolist() for column in columns), strict=True)

    free: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(keys(picks)):
        free.setdefault(key, []).append(row)
    amplitude_nm, period_s = picks.amplitude_nm.copy(), picks.period_s.copy()
    unmatched = []
    for index, (key, network) in enumerate(zip(keys(sizes), sizes.network.tolist(), strict=True)):
        rows = [
            row for row in free.get(key, ()) if not network or picks.network[row] in ("", network)
        ]
        if rows:
            free[key].remove(rows[0])
            amplitude_nm[rows[0]] = sizes.amplitude_nm[index]
            period_s[rows[0]] = sizes.period_s[index]
        else:
            unmatched.append(index)
    measured = replace(picks, amplitude_nm=amplitude_nm, period_s=period_s)
    return joined([measured, sizes.take(np.array(unmatched, np.intp))])
