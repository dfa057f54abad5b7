"""The records of one event: the first steps that `source` and `spectra` share."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from obspy import Stream, Trace, UTCDateTime
from obspy.core.event import Event

from quakesource._errors import InputError
from quakesource._records._arrivals import Ray, trace_rays
from quakesource._records._hypocentre import Hypocentre, hypocentre_of
from quakesource._records._metadata import Metadata
from quakesource._records._rejection import MissingMetadata, OutsideRecord, Rejection, Unusable
from quakesource._records._sensors import Sensor, SensorId, build_sensor, group_traces
from quakesource.io import picks_from_headers
from quakesource.model import RegionalModel

MAX_DISTANCE_KM = 1500.0
# Generous for the noise before an event, and for S waves and coda at the greatest distance.
BEFORE_S, AFTER_S = 400.0, 1200.0


@dataclass
class Rejections:
    """The sensors left out so far."""

    problems: list[tuple[SensorId, Unusable]] = field(default_factory=list)

    def add(self, sensor: SensorId, problem: Unusable) -> None:
        self.problems.append((sensor, problem.with_traceback(None)))

    def count(self, kind: type[Unusable]) -> int:
        return sum(isinstance(problem, kind) for _, problem in self.problems)

    def rows(self) -> tuple[Rejection, ...]:
        ordered = sorted(self.problems, key=lambda each: each[0])
        return tuple(Rejection(s.station_name, s.channels, str(why)) for s, why in ordered)

    def summary(self) -> str:
        """The commonest reasons, each with a station that it applies to."""
        rows = self.rows()
        stations = {row.reason: row.station for row in reversed(rows)}
        counts = Counter(row.reason for row in rows)
        parts = [
            f"{stations[reason]}{f' and {count - 1} more' if count > 1 else ''}: {reason}"
            for reason, count in counts.most_common(3)
        ]
        rest = len(rows) - sum(count for _, count in counts.most_common(3))
        return "; ".join(parts) + (f"; and {rest} more" if rest else "")

    def raise_if_input_is_wrong(self, event_name: str) -> None:
        """With no sensor left, tell wrong input from records that merely allow no result."""
        kinds = {type(problem) for _, problem in self.problems}
        if kinds == {OutsideRecord}:
            raise InputError(
                f"event {event_name} lies outside the records ({self.summary()}). "
                "Check its time and time zone, and the order and signs of latitude and longitude"
            )
        if kinds <= {MissingMetadata, OutsideRecord}:
            raise InputError(f"no record of event {event_name} can be used: {self.summary()}")


@dataclass(frozen=True)
class EventRecords:
    hypocentre: Hypocentre
    sensors: list[tuple[Sensor, Ray]]
    rejections: Rejections


def gather_records(
    stream: Stream, metadata: Metadata, event: Event, name: str, model: RegionalModel
) -> EventRecords:
    """The sensors that recorded an event, nearest first, each with its ray."""
    hypocentre = hypocentre_of(event, name)
    if not stream:
        raise InputError("the stream holds no traces")
    first = min(trace.stats.starttime for trace in stream)
    time = first if hypocentre.time is None else UTCDateTime(hypocentre.time)
    traces = stream.traces if hypocentre.time is None else _around(stream, time)
    if not traces:
        raise outside_records(name, time, first, max(trace.stats.endtime for trace in stream))
    groups = group_traces(traces)
    if not groups:
        raise InputError(f"no channel that covers event {name} records ground motion")

    sensors, rejections = [], Rejections()
    for sensor_id, components in groups.items():
        try:
            sensors.append(build_sensor(sensor_id, components, metadata, time))
        except Unusable as problem:
            rejections.add(sensor_id, problem)
    picks = event.picks or picks_from_headers([trace for trace in traces if "sac" in trace.stats])
    rays = trace_rays(hypocentre, sensors, picks, model) if sensors else []
    near = []
    for sensor, ray in sorted(
        zip(sensors, rays, strict=True), key=lambda pair: pair[1].distance_km
    ):
        if ray.distance_km <= MAX_DISTANCE_KM:
            near.append((sensor, ray))
        else:
            reason = f"{ray.distance_km:.0f} km away, beyond {MAX_DISTANCE_KM:.0f} km"
            rejections.add(sensor.id, OutsideRecord(reason))
    return EventRecords(hypocentre, near, rejections)


def outside_records(
    name: str, time: UTCDateTime, first: UTCDateTime, last: UTCDateTime
) -> InputError:
    return InputError(
        f"event {name} at {time} lies outside the records, which run from {first} to {last}. "
        "Check its time and time zone"
    )


def _around(stream: Stream, time: UTCDateTime) -> list[Trace]:
    start, end = time - BEFORE_S, time + AFTER_S
    return [
        trace
        if start <= trace.stats.starttime and trace.stats.endtime <= end
        else trace.slice(start, end)
        for trace in stream
        if trace.stats.starttime < end and trace.stats.endtime > time - 60
    ]
