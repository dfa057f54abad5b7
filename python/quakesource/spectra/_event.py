"""One event's spectra. They depend on no other event, so events can be measured apart."""

from __future__ import annotations

from dataclasses import dataclass, replace

from quakesource._base import InputError
from quakesource._domain import Unusable
from quakesource._records import (
    Ray,
    Rejections,
    Sensor,
    Share,
    Window,
    gather_records,
    phase_window,
)
from quakesource.io import Metadata
from quakesource.spectra._record import Record, measure_record
from quakesource.spectra._settings import Settings

# The magnitude only sets where the search for the end of the shaking begins.
_USUAL_MAGNITUDE, _MAGNITUDES = 4.0, (3.0, 8.0)
_FASTEST_CRUST_KM_S = 3.9


@dataclass(frozen=True, eq=False, kw_only=True)
class EventSpectra:
    """Every sensor's spectra, nearest first. `time` is in POSIX seconds.

    Without any, `reason` says why, and `wrong_input` whether other input would mend it.
    """

    id: str
    time: float | None = None
    depth_km: float | None = None
    mw: float | None = None
    records: tuple[Record, ...] = ()
    rejections: Rejections
    reason: str | None = None
    wrong_input: bool = False


@dataclass(frozen=True)
class SpectraJob:
    metadata: Metadata
    settings: Settings

    def __call__(self, share: Share) -> EventSpectra:
        return _measure_event(share, self.metadata, self.settings)

    @staticmethod
    def failure(share: Share, reason: str | None) -> EventSpectra:
        return EventSpectra(id=share.event.id, rejections=Rejections(), reason=reason)


def _measure_event(share: Share, metadata: Metadata, settings: Settings) -> EventSpectra:
    """The spectra of both components at every sensor. A failure is returned, never raised."""
    event, model = share.event, settings.model
    kinds = [(each.kind.lower(), each.value) for each in event.magnitudes]
    mw = next((value for kind, value in kinds if kind.startswith("mw")), None)
    result = EventSpectra(id=event.id, mw=mw, rejections=Rejections())
    size = min(max(kinds[0][1] if kinds else _USUAL_MAGNITUDE, _MAGNITUDES[0]), _MAGNITUDES[1])
    source_s = float(model.source._duration_s(size))
    try:
        gathered = gather_records(share.read(), metadata, event, model)
        depth_km, rejections = gathered.hypocentre.depth_km, gathered.rejections
        time = gathered.sensors[0][1].origin_time if gathered.sensors else gathered.hypocentre.time
        result = replace(result, time=time, depth_km=depth_km, rejections=rejections)
        records = []
        for sensor, ray in gathered.sensors:
            try:
                expected = _opened_in_time(phase_window("S", ray, depth_km, source_s, None), ray)
                records.append(
                    _flagged(measure_record(sensor, ray, expected, settings), sensor, share)
                )
            except Unusable as problem:
                rejections.add(sensor.id, problem)
        if not records:
            rejections.raise_if_input_is_wrong(result.id)
            return replace(result, reason=f"every record was rejected ({rejections.summary()})")
    except InputError as error:
        return replace(result, reason=str(error), wrong_input=True)
    # A report draws few records, and an archive's would not fit in memory.
    drawn = (records[0], records[-1])
    kept = (each if each in drawn else replace(each, trace=None) for each in records)
    return replace(result, records=tuple(kept))


def _flagged(record: Record, sensor: Sensor, share: Share) -> Record:
    start, end = (record.ray.origin_time + seconds for seconds in record.window_s)
    place = sensor.place.latitude, sensor.place.longitude
    if share.is_disturbed(place, (start, end)):
        return replace(record, flags=(*record.flags, "second_event"))
    return record


def _opened_in_time(window: Window, ray: Ray) -> Window:
    """Without an S pick, be fully open by the time that the fastest crust would take.

    Near the source the shaking is brief, so a late window loses much of it and flattens the
    spreading, whereas an early one only gains a little of P's coda.
    """
    if ray.s_picked:
        return window
    earliest_s = max(ray.distance_km / _FASTEST_CRUST_KM_S, (ray.p_s + ray.s_s) / 2)
    return replace(window, start=min(window.start, ray.origin_time + earliest_s - window.rise_s))
