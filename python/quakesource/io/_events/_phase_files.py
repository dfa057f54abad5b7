"""Read the arrival times, amplitudes and polarities of any number of events."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from obspy import Catalog
from obspy.core.event import Amplitude, Event

from quakesource._base import InputError, StrPath, warn
from quakesource._domain import Picks, joined
from quakesource.io._events._bulletins import read_bulletin_or_table
from quakesource.io._events._identity import event_id, main_origin
from quakesource.io._events._phase_formats import phase_cells
from quakesource.io._events._phase_table import (
    MEASURED,
    ONSETS,
    POLARITIES,
    READING_COLUMNS,
    TIMED,
    polarities_in,
    table_picks,
)
from quakesource.io._files import read_each, shown
from quakesource.io._table import Table, cells_table, check_date_order, frame_table, read_table

# Surface waves take about this long to reach the far side of the Earth.
_LONGEST_EVENT = np.timedelta64(2, "h")
_BODY_WAVE_AMPLITUDE = re.compile(r"a?|i?a?mb(_?lg)?", re.IGNORECASE)


def read_picks(
    path: StrPath, *, amplitudes: StrPath | None = None, date_order: str | None = None
) -> Picks:
    """Read phase readings as arrays, for `quakesource.location.locate_events`.

    Parameters
    ----------
    path : path
        A table of station, phase and time, QuakeML, an ISF or IMS bulletin, a Nordic file,
        NonLinLoc observations, or a folder of them. A table without an event column is one event.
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
    check_date_order(date_order)
    files = read_each(path, lambda file, head: _read_file(file, head, date_order))
    if not files:
        raise InputError(f"no picks in {path}; give a bulletin or a table of station, phase, time")
    picks = joined(files)
    if amplitudes is not None:
        table = read_table(amplitudes, _untimed_columns(), one_of=MEASURED)
        picks = _with_amplitudes(picks, table_picks(table), table.path)
    return picks


def as_picks(picks: Any) -> Picks:
    """Readings from a data frame with a table's columns, or from ObsPy's `Catalog` or `Event`."""
    if isinstance(picks, Picks):
        return picks
    if isinstance(picks, Catalog | Event):
        return _catalog_picks([picks] if isinstance(picks, Event) else picks, "the events")
    if hasattr(picks, "iloc") and hasattr(picks, "columns"):
        return _checked(frame_table(picks, READING_COLUMNS, one_of=TIMED))
    raise InputError(
        f"picks is a {type(picks).__name__}; give the result of read_picks, a data frame, or an "
        "ObsPy Catalog or Event"
    )


def _untimed_columns() -> list[Any]:
    return [column for column in READING_COLUMNS if not column.name.endswith("time")]


def _read_file(path: Path, head: bytes, date_order: str | None) -> Picks:
    if cut := phase_cells(path, head):
        if not cut[0] and not cut[2]:
            raise InputError(f"{path}: the bulletin holds no picks; request it with its phases")
        return _checked(cells_table(path, *cut, READING_COLUMNS), is_bulletin=True)
    found = read_bulletin_or_table(
        path, head, lambda: read_table(path, READING_COLUMNS, one_of=TIMED, date_order=date_order)
    )
    return _catalog_picks(found, str(path)) if isinstance(found, Catalog) else _checked(found)


def _checked(table: Table, *, is_bulletin: bool = False) -> Picks:
    """The readings of a table, each with an event and with something that was read."""
    if "event" in table and (unnamed := table["event"] == "").any() and not unnamed.all():
        table = table.without(unnamed, "event is empty; fill it in")
    picks = table_picks(table)
    if "polarity" in table and not is_bulletin:
        unknown = [text for text, sign in polarities_in(table["polarity"]).items() if sign is None]
        if unknown:
            warn(f"{table.path}: left out polarities such as {shown(unknown[0])}; write C or D")
    timed = ~np.isnat(picks.time)
    if not timed.any():
        raise InputError(f"{table.path}: no pick has a time; fill them in")
    empty = ~timed & np.isnan(picks.amplitude_nm) & (picks.polarity == "")
    if empty.any() and not is_bulletin:
        table.without(empty, "time is empty; fill it in")
    if (picks.event == "").all():
        first, last = picks.time[timed].min(), picks.time[timed].max()
        if last - first > _LONGEST_EVENT:
            warn(
                f"{table.path}: the picks run from {first.astype('M8[s]')} to "
                f"{last.astype('M8[s]')} but count as one event; add a column 'event', or "
                "correct the times"
            )
        name = re.sub("[-:]", "", str(first.astype("M8[s]")))
        picks = replace(picks, event=np.full(len(picks), name, "T"))
    return picks.take(~empty)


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


def _catalog_picks(events: Iterable[Event], where: str) -> Picks:
    rows: list[tuple[Any, ...]] = []
    names: set[str] = set()
    for number, event in enumerate(events, 1):
        name = event_id(event)
        name += f"-{number}" * (name in names)
        names.add(name)
        readings = [(name, *reading) for reading in _readings(event, where)]
        if not readings:
            warn(f"{where}: skipped event {shown(name)}, which has no picks")
        rows += readings
    if not rows:
        raise InputError(f"{where}: no event has picks; request them with their arrivals")
    kinds = ("T", "T", "T", "T", "M8[us]", "f8", "?", "T", "T", "f8", "f8")
    columns = zip(*rows, strict=True)
    return Picks(*(np.array(column, kind) for column, kind in zip(columns, kinds, strict=True)))


def _readings(event: Event, where: str) -> Iterator[tuple[Any, ...]]:
    """The fields of `Picks` after the first, for each pick and each amplitude without one."""
    arrivals = getattr(main_origin(event), "arrivals", ())
    phases = {str(arrival.pick_id): str(arrival.phase or "") for arrival in arrivals}
    sizes: dict[str, list[Amplitude]] = {}
    for size in event.amplitudes:
        if size.unit == "m" and (size.generic_amplitude or 0) > 0:
            sizes.setdefault(str(size.pick_id), []).append(size)
    for pick in event.picks:
        key, codes, errors = str(pick.resource_id), pick.waveform_id, pick.time_errors
        if pick.time is None or codes is None or not codes.station_code:
            warn(f"{where}: skipped pick {shown(key)}, which has no time or no station")
            continue
        phase = pick.phase_hint or phases.get(key, "")
        size = next((each for each in sizes.pop(key, ()) if _describes(each, phase)), None)
        sides = [errors.lower_uncertainty, errors.upper_uncertainty] if errors else [0]
        error = (errors and errors.uncertainty) or (sum(sides) / 2 if all(sides) else None)
        yield (
            *(codes.network_code or "", codes.station_code, phase, pick.time.datetime),
            *(error if error and error > 0 else None, pick.evaluation_status != "rejected"),
            *(ONSETS.get(pick.onset, ""), POLARITIES.get(pick.polarity, "")),
            *((1e9 * size.generic_amplitude, size.period or None) if size else (None, None)),
        )
    for size in (size for group in sizes.values() for size in group):
        kind = (size.type or "").lower()
        if "mb" in kind and _describes(size, "") and (codes := size.waveform_id):
            yield (
                *(
                    codes.network_code or "",
                    codes.station_code or "",
                    "Lg" if "lg" in kind else "P",
                ),
                *(None, None, True, "", "", 1e9 * size.generic_amplitude, size.period or None),
            )


def _describes(size: Amplitude, phase: str) -> bool:
    """Agencies hang the amplitudes for ML and Ms on the P pick too, and those are not its own."""
    kind = size.type or size.magnitude_hint or ""
    return bool(_BODY_WAVE_AMPLITUDE.fullmatch(kind)) or phase.endswith(kind)
