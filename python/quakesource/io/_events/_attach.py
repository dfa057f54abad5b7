"""Read picks and hand each to its event."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from obspy import Catalog, UTCDateTime
from obspy.core.event import Event, Pick, WaveformStreamID

from quakesource._base import InputError, StrPath, warn
from quakesource.io._events._bulletins import read_bulletin_or_table
from quakesource.io._events._identity import event_id, main_origin, split_codes
from quakesource.io._files import read_each, shown
from quakesource.io._table import Table, Text, Time, distinct, plain, read_table
from quakesource.io._table import columns as common

# A pick may precede a rough origin time a little, and follow it by a teleseismic travel time.
MAX_LEAD_S = 5.0
MAX_LAG_S = 1800.0

PICK_COLUMNS = (
    common.STATION,
    common.NETWORK,
    common.LOCATION,
    common.CHANNEL,
    Text("event", common.EVENT_ID_NAMES),
    Text("row_id", "id"),
    Text("phase", "phasehint phasename phasetype pha phs wave type"),
    Time("time", "datetime timestamp arrival pick", prefixes="arrival arr pick phase onset"),
    Time("p_time", "tp", tag="p"),
    Time("s_time", "ts", tag="s"),
    Text("status", "evaluationstatus"),
    Text("used", "use"),
)
# A spreadsheet saves true and false in the language of its menus.
_YES = re.compile(
    "10?|true|t|yes|y|x|ja|oui|sim?|wahr|vrai|verdadei?ro|vero|waar|san[tdn]|tosi|pra[wv]da|igaz"
    "|dogru|истина"
)
_NO = re.compile(
    "00?|false|f|non?|n|nein|nee|nej|nao|falsch|faux|falso|onwaar|falskt?|usann|epatosi|fałsz"
    "|nepravda|hamis|yanlis|ложь"
)
_DIRECT = ("p", "s", "pg", "sg", "pn", "sn", "pb", "sb")
_LAYOUTS = (("phase", "time"), ("p_time",), ("s_time",))


@dataclass
class _Group:
    """Picks known to belong to one event."""

    name: str | None
    picks: list[Pick]
    surely_named: bool = True


def make_pick(time: UTCDateTime, phase: str, codes: tuple[str | None, ...]) -> Pick:
    return Pick(time=time, phase_hint=phase, waveform_id=WaveformStreamID(*codes))


def is_rejected(used: str, status: str) -> bool:
    return bool(_NO.fullmatch(plain(used))) or status.lower() == "rejected"


def check_use(table: Table) -> None:
    """Warn of marks in a column "used" that are neither yes nor no."""
    marks = distinct(table["used"])[0].tolist() if "used" in table else []
    words = {mark: plain(mark) for mark in marks if mark}
    if unknown := [
        mark for mark, w in words.items() if not _YES.fullmatch(w) and not _NO.fullmatch(w)
    ]:
        warn(f"{table.path}: picks whose use is {shown(unknown[0])} are used; write true or false")


def attach_picks(events: list[Event], path: StrPath, date_order: str | None) -> None:
    """Give the events the picks in a file or folder, by event id or else by time."""
    files = read_each(path, lambda file, head: _read_file(file, head, date_order))
    groups = [group for found in files for group in found if group.picks]
    if not groups:
        raise InputError(f"no picks in {path}; give QuakeML or a table of station, phase and time")
    taken, left = _assign(events, groups)
    if left:
        pick = left[0]
        example = f"{pick.phase_hint} at {shown(pick.waveform_id.station_code)}, {pick.time}"
        if not any(taken):
            raise InputError(
                f"{path}: no pick belongs to an event, by id or by following it within "
                f"{MAX_LAG_S / 60:g} minutes (the first is {example}); check ids, dates and "
                "time zones"
            )
        warn(f"{path}: skipped {len(left)} picks that belong to no event given, such as {example}")
    for event, picks in zip(events, taken, strict=True):
        if picks:
            _replace(event, picks)


def _assign(events: list[Event], groups: list[_Group]) -> tuple[list[list[Pick]], list[Pick]]:
    """The picks of each event, and those left over."""
    times = [float(getattr(main_origin(event), "time", 0.0)) for event in events]
    order = sorted(range(len(events)), key=times.__getitem__)
    ascending = [times[index] for index in order]
    by_name: dict[str | None, list[int]] = {}
    for index, event in enumerate(events):
        for name in {event_id(event), str(event.resource_id)}:
            by_name.setdefault(name, []).append(index)

    def preceding(time: float) -> int | None:
        after = bisect_right(ascending, time)
        # Slightly early for the next event, unless it is a near arrival of the last one.
        early = after < len(order) and ascending[after] - time <= MAX_LEAD_S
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
    def key(pick: Pick) -> tuple[str | None, str]:
        return getattr(pick.waveform_id, "station_code", None), (pick.phase_hint or "")[:1]

    replaced = set(map(key, picks))
    gone = {str(pick.resource_id) for pick in event.picks if key(pick) in replaced}
    gone -= {str(pick.resource_id) for pick in picks}
    event.picks = picks + [pick for pick in event.picks if key(pick) not in replaced]
    for origin in event.origins:
        origin.arrivals = [item for item in origin.arrivals if str(item.pick_id) not in gone]


def _read_file(path: Path, head: bytes, date_order: str | None) -> list[_Group]:
    found = read_bulletin_or_table(
        path, head, lambda: read_table(path, PICK_COLUMNS, one_of=_LAYOUTS, date_order=date_order)
    )
    if isinstance(found, Catalog):
        groups = []
        for event in found:
            picks = [pick for pick in event.picks if pick.time is not None and pick.waveform_id]
            if len(picks) < len(event.picks):
                warn(
                    f"{path}: skipped {len(event.picks) - len(picks)} picks without time or station"
                )
            groups.append(_Group(event_id(event), picks))
        return groups

    wide = not ("phase" in found and "time" in found)
    if wide and "phase" in found and "p_time" not in found:
        raise InputError(f"{path}: has a column of phases but none of their times; head it 'time'")
    check_use(found)
    rows = found.build(lambda row: _group(row, wide))
    named: dict[str, _Group] = {}
    loose: list[_Group] = []
    last_p: dict[str, _Group] = {}
    for row in sorted((row for row in rows if row.picks), key=lambda row: row.picks[0].time.ns):
        pick = row.picks[0]
        station = pick.waveform_id.get_seed_string().rsplit(".", 2)[0]
        if row.name is not None and row.surely_named:
            named.setdefault(row.name, _Group(row.name, [])).picks.extend(row.picks)
        elif pick.phase_hint.startswith("S") and _awaits_s(last_p.get(station), pick):
            # An S goes with its P, though another event may have begun between the two.
            last_p.pop(station).picks.append(pick)
        else:
            loose.append(row)
            if pick.phase_hint.startswith("P") and not wide:
                last_p[station] = row
    return [*named.values(), *loose]


def _awaits_s(group: _Group | None, pick: Pick) -> bool:
    return group is not None and pick.time - group.picks[0].time < 30


def _group(row: dict[str, Any], wide: bool) -> _Group:
    if wide:
        times = {"P": row["p_time"], "S": row["s_time"]}
        if times["P"] is not None and times["S"] is not None:
            if 0 < times["S"] + 86400 - times["P"] < MAX_LAG_S:
                times["S"] += 86400  # past midnight, in a row with one date
            if times["S"] <= times["P"]:
                raise ValueError(f"S at {times['S']} does not follow P at {times['P']}; correct it")
    elif row["phase"] is None or row["time"] is None:
        raise ValueError(f"the pick at {shown(row['station'])} lacks its phase or time; fill it in")
    else:
        # A lone p or s is the direct wave, in pickers' output and in TauP alike.
        phase = row["phase"]
        times = {phase.capitalize() if phase.lower() in _DIRECT else phase: row["time"]}
    codes = split_codes(row)
    picks = [make_pick(time, phase, codes) for phase, time in times.items() if time is not None]
    if is_rejected(row["used"] or "", row["status"] or ""):
        for pick in picks:
            pick.evaluation_status = "rejected"
    # A column headed "id" may as well number the picks.
    return _Group(row["event"] or row["row_id"], picks, surely_named=row["event"] is not None)
