"""Events and picks that SAC and K-NET records carry in their headers."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from obspy import Catalog, Stream, Trace, UTCDateTime
from obspy.core.event import Comment, Event, Origin, Pick
from obspy.geodetics import locations2degrees

from quakesource._base import median, warn
from quakesource._domain import VP_OVER_VS, Onset
from quakesource.io._events._attach import attach_picks
from quakesource.io._events._convert import onsets_of
from quakesource.io._events._identity import make_event
from quakesource.io._events._obspy_picks import make_pick
from quakesource.io._table import check_date_order

_SAC_UNDEFINED = -12345
_SAC_MAGNITUDE_TYPES = {52: "mb", 53: "Ms", 54: "ML", 55: "Mw", 56: "Md"}
_MARKERS = {"a": "P", "t0": "S"} | {f"t{number}": "" for number in range(1, 10)}
# A phase, perhaps inside a HYPO71 remark such as IPU0, whose weight 4 rejects the pick.
_LABEL = re.compile(r"[IE]?([PS])([GNB*]?)[ UDC+\-_?]{0,2}(\d?)", re.IGNORECASE)
_DEEPEST_KM = 800.0
_KNET_PRETRIGGER_S = 15.0


@dataclass
class _Source:
    """A hypocentre, and the traces that name it."""

    place: tuple[float, float, float | None]
    time: UTCDateTime | None
    traces: list[Trace] = field(default_factory=list)


def events_from_headers(
    stream: Stream, *, picks: Any = None, date_order: str | None = None
) -> Catalog:
    """The events in the headers, with their picks; empty if there are none.

    An origin time that had to be estimated has a comment and ``time_errors.uncertainty``.
    """
    check_date_order(date_order)
    sources: dict[tuple[float, ...], list[_Source]] = {}
    for trace in stream:
        if (source := _source(trace)) is None:
            continue
        known = sources.setdefault(tuple(round(value, 3) for value in source.place[:2]), [])
        same = next((other for other in known if _same_event(other, source)), None)
        if same is None:
            known.append(source)
        else:
            same.traces.append(trace)
            same.time = source.time if same.time is None else same.time
    events = [_event(source) for known in sources.values() for source in known]
    events.sort(key=lambda event: event.origins[0].time)
    if events and picks is not None:
        attach_picks(events, picks, date_order)
    return Catalog(events)


def picks_from_headers(stream: Stream) -> list[Pick]:
    """P and S picks from SAC markers, once for each station, phase and time.

    A marker's label names its phase. Unlabelled, ``a`` is P and ``t0`` is S, as SAC's own
    picker sets them; ``t1`` to ``t9`` could be anything, and are left out.
    """
    picks: list[Pick] = []
    seen: dict[tuple[str, str, str], list[UTCDateTime]] = {}
    for trace in stream:
        for phase, time, usable in _markers(trace):
            times = seen.setdefault((trace.stats.network, trace.stats.station, phase), [])
            if all(abs(time - other) > 0.002 for other in times):
                times.append(time)
                codes = (trace.stats[key] for key in ("network", "station", "location", "channel"))
                picks.append(make_pick(time, phase, tuple(codes), usable=usable))
    return picks


def onsets_from_headers(stream: Stream) -> tuple[Onset, ...]:
    return onsets_of(Event(picks=picks_from_headers(stream)))


def _header(trace: Trace) -> Any:
    return trace.stats.get("sac") or trace.stats.get("knet") or {}


def _number(trace: Trace, key: str) -> float | None:
    # By way of text, so that single precision's 36.9 does not become 36.900001525.
    value = float(str(_header(trace).get(key, "nan")))
    return value if math.isfinite(value) and value != _SAC_UNDEFINED else None


def _reference_time(trace: Trace) -> UTCDateTime:
    keys = ("nzyear", "nzjday", "nzhour", "nzmin", "nzsec", "nzmsec")
    year, day, hour, minute, second, milli = (_number(trace, key) or 0 for key in keys)
    seconds = hour * 3600 + minute * 60 + second
    if not (1000 <= year <= 9000 and 1 <= day <= 366 and 0 <= seconds <= 86400):
        return trace.stats.starttime - (_number(trace, "b") or 0.0)
    return UTCDateTime(int(year), 1, 1) + ((day - 1) * 86400 + seconds) + milli / 1000


def _sac_time(trace: Trace, key: str) -> UTCDateTime | None:
    offset = _number(trace, key)
    return None if offset is None or abs(offset) > 1e9 else _reference_time(trace) + offset


def _markers(trace: Trace) -> list[tuple[str, UTCDateTime, bool]]:
    labelled, assumed = [], []
    for key, default in _MARKERS.items():
        if (time := _sac_time(trace, key)) is None:
            continue
        label = str(_header(trace).get("k" + key, "")).strip()
        if match := _LABEL.fullmatch(label):
            labelled.append((match[1].upper() + match[2].lower(), time, match[3] != "4"))
        elif default and label.lower() in ("", key, str(_SAC_UNDEFINED)):
            assumed.append((default, time, True))
    named = {phase[0] for phase, *_ in labelled}
    markers = labelled + [each for each in assumed if each[0] not in named]
    # A bare t0 ahead of the P is no S.
    p_times = [time for phase, time, _ in markers if phase[0] == "P"]
    return [
        (phase, time, usable)
        for phase, time, usable in markers
        if phase[0] in named | {"P"} or not p_times or time > min(p_times)
    ]


def _source(trace: Trace) -> _Source | None:
    latitude, longitude, depth = (_number(trace, key) for key in ("evla", "evlo", "evdp"))
    if latitude is None or longitude is None or latitude == longitude == 0:
        return None
    if abs(latitude) > 90 or abs(longitude) > 360:
        warn(f"{trace.id}: skipped the header's impossible epicentre {latitude}, {longitude}")
        return None
    if depth is not None and abs(depth) > _DEEPEST_KM:
        depth /= 1000  # older SAC counts in metres
    time = _header(trace).get("evot") or _sac_time(trace, "o")
    longitude = longitude - 360 if longitude > 180 else longitude
    return _Source((latitude, longitude, depth), time, [trace])


def _same_event(first: _Source, second: _Source) -> bool:
    if first.time is not None and second.time is not None:
        return abs(first.time - second.time) < 1
    new = second.traces[0].stats
    return any(
        new.starttime <= old.stats.endtime and old.stats.starttime <= new.endtime
        for old in first.traces
    )


def _event(source: _Source) -> Event:
    latitude, longitude, depth_km = source.place
    picks = picks_from_headers(source.traces)
    origin = Origin(
        time=source.time,
        latitude=latitude,
        longitude=longitude,
        depth=None if depth_km is None else round(depth_km * 1000, 6),
    )
    first = source.traces[0]
    is_knet = "knet" in first.stats
    if is_knet or source.time is None:
        estimate = _time_from_triggers(source) if is_knet else _time_from_picks(source, picks)
        origin.time, origin.time_errors.uncertainty, basis = estimate
        note = f"the headers give no exact origin time; took {origin.time} from {basis}"
        origin.comments.append(Comment(text=note, force_resource_id=False))
        warn(f"{note}. Give --event to set it")
    kind = "MJMA" if is_knet else _SAC_MAGNITUDE_TYPES.get(int(_number(first, "imagtyp") or 0))
    # KEVNM is no id: it is often a region, or differs from one channel to the next.
    event = make_event(None, origin, _number(first, "mag"), kind)
    event.picks = picks
    return event


def _p_travel_s(source: _Source, trace: Trace) -> float | None:
    """A rough first arrival: 6 km/s in the crust, or 8 km/s below it after a delay."""
    latitude, longitude = _number(trace, "stla"), _number(trace, "stlo")
    if latitude is None or longitude is None:
        return None
    depth_km = source.place[2] or 0.0
    degrees = locations2degrees(*source.place[:2], latitude, longitude)
    distance_km = math.hypot(111.195 * degrees, depth_km)
    return min(distance_km / 6, distance_km / 8 + (6 if depth_km < 35 else 3))


def _time_from_triggers(source: _Source) -> tuple[UTCDateTime, float, str]:
    """K-NET cuts the origin time to the minute, but no station triggers before its P arrives."""
    minute = UTCDateTime(source.time)
    latest_s = min(
        trace.stats.starttime + _KNET_PRETRIGGER_S - (_p_travel_s(source, trace) or 0.0) - minute
        for trace in source.traces
    )
    if minute.second:
        return minute, 1.0, "K-NET's whole second"
    return minute + round(min(max(latest_s, 0), 60), 1), 5.0, "the earliest trigger"


def _time_from_picks(source: _Source, picks: list[Pick]) -> tuple[UTCDateTime, float, str]:
    reference = _reference_time(source.traces[0])
    arrivals: dict[str, dict[str, float]] = {"P": {}, "S": {}}
    usable = (pick for pick in picks if pick.evaluation_status != "rejected")
    for pick in sorted(usable, key=lambda pick: -pick.time.ns):
        arrivals[pick.phase_hint[0]][pick.waveform_id.station_code] = pick.time - reference
    p, s = arrivals["P"], arrivals["S"]
    offsets = [p[code] - (s[code] - p[code]) / (VP_OVER_VS - 1) for code in p if code in s]
    if offsets:
        return reference + round(float(median(offsets)), 2), 2.0, "the S-P times"
    travel = {trace.stats.station: _p_travel_s(source, trace) for trace in source.traces}
    offsets = [p[code] - seconds for code, seconds in travel.items() if code in p and seconds]
    if offsets:
        return reference + round(float(median(offsets)), 2), 3.0, "the P picks"
    return reference, 60.0, "SAC's reference time"
