"""ObsPy's events as the events of `_domain`."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import Any

from obspy.core import event as qml

from quakesource._base import StrPath, is_path
from quakesource._domain import Event, Magnitude, Onset
from quakesource.io._events._attach import attach_picks
from quakesource.io._events._identity import event_id, main_origin, ranked_magnitudes
from quakesource.io._events._read import given_events
from quakesource.io._objects import as_events

_DIRECT_SUFFIXES = ("", "G", "B", "N", "*", "1")


def load_events(
    given: Any,
    *,
    flag: str = "--event",
    picks: StrPath | None = None,
    date_order: str | None = None,
) -> list[Event]:
    """The events of a file, of a typed origin, or of ObsPy's objects, which stay unchanged."""
    if is_path(given):
        return list(
            map(event_of, given_events(given, flag=flag, picks=picks, date_order=date_order))
        )
    events = as_events(given, flag.lstrip("-"))
    if picks is not None:
        attach_picks(events := copy.deepcopy(events), picks, date_order)
    return list(map(event_of, events))


def event_of(event: qml.Event) -> Event:
    origin = main_origin(event) or qml.Origin()
    phases = {str(arrival.pick_id): str(arrival.phase or "") for arrival in origin.arrivals}
    depth_error_m = origin.depth_errors.uncertainty if origin.depth_errors else None
    return Event(
        id=event_id(event),
        time=None if origin.time is None else origin.time.timestamp,
        latitude=None if origin.latitude is None else float(origin.latitude),
        longitude=None if origin.longitude is None else float(origin.longitude),
        depth_km=None if origin.depth is None else origin.depth / 1e3,
        time_error_s=origin.time_errors.uncertainty if origin.time_errors else None,
        depth_error_km=None if depth_error_m is None else depth_error_m / 1e3,
        depth_held=origin.depth_type == "operator assigned",
        magnitudes=tuple(
            Magnitude(float(each.mag), each.magnitude_type or "")
            for each in ranked_magnitudes(event)
        ),
        onsets=onsets_of(event.picks, phases),
        original=event,
    )


def onsets_of(picks: Iterable[qml.Pick], phases: dict[str, str]) -> tuple[Onset, ...]:
    """`phases` names, by their ids, the picks that do not name themselves."""
    onsets = []
    for pick in picks:
        phase = (pick.phase_hint or phases.get(str(pick.resource_id), "")).upper().lstrip("IE")
        direct = phase[:1] in ("P", "S") and phase[1:] in _DIRECT_SUFFIXES
        codes = pick.waveform_id
        if direct and pick.time is not None and codes and pick.evaluation_status != "rejected":
            network, station = codes.network_code or "", codes.station_code or ""
            onsets.append(Onset(network, station, phase[0], pick.time.timestamp))
    return tuple(onsets)
