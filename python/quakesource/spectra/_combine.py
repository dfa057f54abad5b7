"""From the spectra of separate events to a network's flatfile."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakesource._base import Floats, InputError, NoResultError, warn
from quakesource._domain import Unusable, iso_time
from quakesource._records import Rejections
from quakesource.spectra._event import EventSpectra
from quakesource.spectra._record import Record
from quakesource.spectra._result import EventRow, RecordRow, SpectraResult, flatfile_of
from quakesource.spectra._settings import Settings
from quakesource.spectra._smoothing import centres_hz
from quakesource.spectra._statistics import durations_by_distance, network_ratio, station_ratios


def combine_events(measured: Sequence[EventSpectra], settings: Settings) -> SpectraResult:
    component = settings.component or _usual_component(measured)
    events = [_one_record_a_station(event, component) for event in _named_once(measured)]
    records = [record for event in events for record in event.records]
    if not records:
        _raise_for(events)
    if lost := [event for event in events if event.reason]:
        message = f"{len(lost)} of {len(events)} events gave no spectra; {_first_reason(lost)}"
        warn(message)

    bins = range(min(r.bins.start for r in records), max(r.bins.stop for r in records))
    amplitude = _amplitudes(records, component, bins)
    held = np.flatnonzero(np.isfinite(amplitude).any(axis=0))
    columns = slice(held[0], held[-1] + 1)
    ratio = _amplitudes(records, "horizontal", bins) / _amplitudes(records, "vertical", bins)
    log_ratio, frequency = np.log10(ratio[:, columns]), centres_hz(bins)[columns]

    owned = [(event.id, record) for event in events for record in event.records]
    listed, rows = tuple(map(_row, events)), tuple(_record_row(*each, component) for each in owned)
    flatfile = flatfile_of(listed, rows, frequency, amplitude[:, columns], component)
    network = network_ratio(frequency, log_ratio) if np.isfinite(log_ratio).any() else None
    return SpectraResult(
        flatfile,
        listed,
        network,
        station_ratios(frequency, log_ratio, flatfile.station, network) if network else (),
        durations_by_distance(flatfile.distance_km, flatfile.details["duration_s"]),
        rows,
        tuple(each for each in owned if each[1].trace),
        log_ratio,
    )


def _usual_component(events: Sequence[EventSpectra]) -> str:
    records = [record for event in events for record in event.records]
    stations = {record.sensor.station_name for record in records}
    flat = {record.sensor.station_name for record in records if "horizontal" in record.motions}
    return "horizontal" if 2 * len(flat) > len(stations) else "vertical"


def _named_once(events: Sequence[EventSpectra]) -> list[EventSpectra]:
    """Two events under one name would pass for one in the flatfile."""
    seen, checked = set(), []
    for event in events:
        repeated = event.records and event.id in seen
        reason = "an earlier event has the same id; give each its own"
        checked.append(replace(event, records=(), reason=reason) if repeated else event)
        if event.records:
            seen.add(event.id)
    return checked


def _one_record_a_station(event: EventSpectra, component: str) -> EventSpectra:
    """Keep each station's sensor that defines the most bins."""

    def width(record: Record) -> int:
        motion = record.motions.get(component)
        return int(np.isfinite(motion.amplitude_m_s).sum()) if motion else 0

    rejections = Rejections(list(event.rejections.problems))
    best: dict[str, Record] = {}
    for record in sorted(event.records, key=width, reverse=True):
        if component not in record.motions:
            rejections.add(record.sensor, Unusable(f"no {component} motion above the noise"))
        elif (used := best.setdefault(record.sensor.station_name, record)) is not record:
            reason = f"co-located with {used.sensor.channels}, which is used instead"
            rejections.add(record.sensor, Unusable(reason))
    records = tuple(each for each in event.records if best.get(each.sensor.station_name) is each)
    lost = None if records else f"every record was rejected ({rejections.summary()})"
    return replace(event, records=records, rejections=rejections, reason=event.reason or lost)


def _amplitudes(records: Sequence[Record], component: str, bins: range) -> Floats:
    table = np.full((len(records), len(bins)), np.nan)
    for row, record in zip(table, records, strict=True):
        if motion := record.motions.get(component):
            first = record.bins.start - bins.start
            row[first : first + len(record.bins)] = motion.amplitude_m_s
    return table


def _row(event: EventSpectra) -> EventRow:
    return EventRow(
        id=event.id,
        time=None if event.time is None else iso_time(event.time),
        depth_km=event.depth_km,
        catalog_mw=event.mw,
        records=len(event.records),
        reason=event.reason,
        rejected=event.rejections.rows(),
    )


def _record_row(event: str, record: Record, component: str) -> RecordRow:
    (start, end), noise = record.window_s, record.noise_window_s
    return RecordRow(
        event=event,
        station=record.sensor.station_name,
        channels=record.sensor.channels,
        distance_km=record.ray.distance_km,
        azimuth_deg=record.ray.azimuth_deg,
        window_start_s=start,
        window_s=end - start,
        noise_window_start_s=noise[0] if noise else None,
        noise_window_s=noise[1] - noise[0] if noise else None,
        energy_share=record.energy_share,
        duration_s=record.motions[component].duration_s,
        flags=record.flags,
    )


def _first_reason(events: Sequence[EventSpectra]) -> str:
    first = events[0]
    return str(first.reason) if first.wrong_input else f"event {first.id}: {first.reason}"


def _raise_for(events: Sequence[EventSpectra]) -> None:
    lead = f"none of {len(events)} events gave spectra; " if len(events) > 1 else ""
    if sound := [event for event in events if not event.wrong_input]:
        raise NoResultError(lead + _first_reason(sound))
    raise InputError(lead + _first_reason(events))
