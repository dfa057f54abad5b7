"""Hand each pick to its event."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from obspy import UTCDateTime
from obspy.core.event import Event, Pick

from quakesource._base import InputError, path_names, warn
from quakesource.io._events._event_rows import EventRow, as_obspy, name_of, time_of
from quakesource.io._events._obspy_picks import direct_wave, judged_picks, make_pick
from quakesource.io._events._phase_table import (
    MAX_LAG_S,
    PICK_COLUMNS,
    POLARITY_NAMES,
    location_and_channel,
)
from quakesource.io._events._pick_sources import PickSource, first_time_name, open_picks
from quakesource.io._files import shown

# A pick may precede a rough origin time a little.
_MAX_LEAD_S = 5.0
_LONGEST_S_MINUS_P_S = 30.0
_DIRECT = ("p", "s", "pg", "sg", "pn", "sn", "pb", "sb")


@dataclass
class _Group:
    """Picks known to belong to one event."""

    name: str | None
    picks: list[Pick]
    surely_named: bool = True


def attach_picks(events: list[Event | EventRow], given: Any, date_order: str | None) -> None:
    """Give the events whatever picks `open_picks` reads, by event id or else by time.

    A row that gets picks is replaced by an ObsPy event.
    """
    path = ", ".join(path_names(given)) or "the picks"
    sources = open_picks(given, date_order, PICK_COLUMNS)
    groups = [group for source in sources for group in _groups(source)]
    if not groups:
        raise InputError(f"{path}: no pick has a time; give a station, phase and time for each")
    taken, left = _assign(events, groups)
    if left:
        pick = left[0]
        example = (
            f"{pick.phase_hint or 'a pick'} at {shown(pick.waveform_id.station_code)}, {pick.time}"
        )
        if not any(taken):
            raise InputError(
                f"{path}: no pick belongs to an event, by id or by following it within "
                f"{MAX_LAG_S / 60:g} minutes (the first is {example}); check ids, dates and "
                "time zones"
            )
        warn(f"{path}: skipped {len(left)} picks that belong to no event given, such as {example}")
    for index, picks in enumerate(taken):
        if picks:
            events[index] = event = as_obspy(events[index])
            _replace(event, picks)


def _assign(
    events: list[Event | EventRow], groups: list[_Group]
) -> tuple[list[list[Pick]], list[Pick]]:
    """The picks of each event, and those left over."""
    times = list(map(time_of, events))
    order = sorted(range(len(events)), key=times.__getitem__)
    ascending = [times[index] for index in order]
    by_name: dict[str | None, list[int]] = {}
    for index, event in enumerate(events):
        for name in {name_of(event), str(getattr(event, "resource_id", name_of(event)))}:
            by_name.setdefault(name, []).append(index)

    def preceding(time: float) -> int | None:
        after = bisect_right(ascending, time)
        # Slightly early for the next event, unless it is a near arrival of the last one.
        early = after < len(order) and ascending[after] - time <= _MAX_LEAD_S
        if early and (after == 0 or time - ascending[after - 1] > 60):
            return order[after]
        return order[after - 1] if after and time - ascending[after - 1] <= MAX_LAG_S else None

    taken: list[list[Pick]] = [[] for _ in events]
    left: list[Pick] = []
    owners: dict[int, str | None] = {}
    timed = [(min(float(pick.time) for pick in group.picks), group) for group in groups]
    # Matches by id go first; then the earliest group after an event has the best claim on it.
    for first, group in sorted(timed, key=lambda item: (item[1].name not in by_name, item[0])):
        named = by_name.get(group.name, [])
        found = min(named, key=lambda index: abs(first - times[index]), default=None)
        if found is not None and not -60 <= first - times[found] <= MAX_LAG_S:
            if group.surely_named:
                left += group.picks
                continue
            found = None
        if found is None:
            found = preceding(first)
        exclusive = found is not None and group.name is not None and group.surely_named
        if found is None or (exclusive and owners.setdefault(found, group.name) != group.name):
            left += group.picks
        else:
            taken[found] += group.picks
    return taken, left


def _replace(event: Event, picks: list[Pick]) -> None:
    """New picks take the place of the event's own of the same station and wave."""

    def key(pick: Pick, phase: str) -> tuple[str | None, str]:
        return getattr(pick.waveform_id, "station_code", None), direct_wave(phase) or phase

    picks = list({str(pick.resource_id): pick for pick in picks}.values())
    replaced = {key(pick, pick.phase_hint or "") for pick in picks}
    new = {str(pick.resource_id) for pick in picks}
    kept = [
        pick
        for pick, phase, _ in judged_picks(event)
        if key(pick, phase) not in replaced and str(pick.resource_id) not in new
    ]
    gone = {str(pick.resource_id) for pick in event.picks} - new
    gone -= {str(pick.resource_id) for pick in kept}
    event.picks = picks + kept
    for origin in event.origins:
        origin.arrivals = [item for item in origin.arrivals if str(item.pick_id) not in gone]


def _groups(source: PickSource) -> list[_Group]:
    """The picks of each event that is named, and the others singly or as a P with its S."""
    names, table = source.picks.event.tolist(), source.table
    rows = list(range(len(names))) if source.rows is None else source.rows.tolist()
    # A column headed "id" may as well number the picks.
    labels = table["row_id"].tolist() if table and "row_id" in table else None
    # `read_picks` names a table without events after its first pick, however many it holds.
    if not table and not source.originals and not np.isnat(source.picks.time).all():
        invented = first_time_name(source.picks)
        names = [""] * len(names) if set(names) == {invented} else names
    named: dict[str, _Group] = {}
    loose: dict[int, _Group] = {}
    last_p: dict[str, _Group] = {}
    picks = list(_obspy_picks(source, names))
    if not source.originals:
        starts = {rows[place]: pick.time.ns for place, pick in reversed(picks)}
        picks.sort(key=lambda each: starts[rows[each[0]]])
    for place, pick in picks:
        name, row, wave = names[place], rows[place], direct_wave(pick.phase_hint or "")
        station = pick.waveform_id.get_seed_string().rsplit(".", 2)[0]
        if name:
            named.setdefault(name, _Group(name, [])).picks.append(pick)
        elif row in loose:
            loose[row].picks.append(pick)
        elif wave == "S" and _awaits_s(last_p.get(station), pick):
            # An S goes with its P, though another event may have begun between the two.
            last_p.pop(station).picks.append(pick)
        else:
            loose[row] = _Group((labels and labels[row]) or None, [pick], surely_named=False)
            if wave == "P":
                last_p[station] = loose[row]
    return [*named.values(), *loose.values()]


def _awaits_s(group: _Group | None, pick: Pick) -> bool:
    if group is None or len(group.picks) > 1:
        return False
    return bool(pick.time - group.picks[0].time < _LONGEST_S_MINUS_P_S)


def _obspy_picks(source: PickSource, events: list[str]) -> Iterator[tuple[int, Pick]]:
    """Each timed reading, after its place, as a pick that states its phase and any rejection."""
    picks, codes = source.picks, location_and_channel(source.table) if source.table else []
    for place in np.flatnonzero(~np.isnat(picks.time)).tolist():
        phase, usable = picks.phase[place], bool(picks.usable[place])
        if source.originals and (pick := source.originals[place]):
            if (pick.phase_hint or "") != phase or not usable:
                pick = pick.copy()
                pick.phase_hint = phase or None
                pick.evaluation_status = pick.evaluation_status if usable else "rejected"
        else:
            # A lone p or s is the direct wave, in pickers' output and in TauP alike.
            phase = phase.capitalize() if phase.lower() in _DIRECT else phase
            rest = (None, None) if source.rows is None else codes[source.rows[place]]
            pick = make_pick(
                UTCDateTime(ns=1000 * int(picks.time[place].astype("M8[us]").astype(np.int64))),
                phase,
                (picks.network[place], picks.station[place], *rest),
                usable=usable,
                event=events[place],
            )
            pick.onset = picks.onset[place] or None
            pick.polarity = POLARITY_NAMES.get(picks.polarity[place])
            if picks.uncertainty_s[place] > 0:
                pick.time_errors.uncertainty = float(picks.uncertainty_s[place])
        yield place, pick
