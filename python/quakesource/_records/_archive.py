"""Each event of a catalogue with its share of an archive, ready to be sent to a worker."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol, TypeVar

import numpy as np
from obspy import Inventory, Stream, UTCDateTime
from obspy.core.event import Event

from quakesource import _sphere
from quakesource._arguments import as_events, as_stream
from quakesource._errors import InputError
from quakesource._records._event import AFTER_S, BEFORE_S, MAX_DISTANCE_KM, outside_records
from quakesource._records._hypocentre import chosen_origin, hypocentre_of
from quakesource._records._neighbours import Quake, Timeline, quake_of
from quakesource.io import WaveformIndex, event_id
from quakesource.io._headers import events_from_headers
from quakesource.io._identity import ranked_magnitudes

if TYPE_CHECKING:
    from concurrent.futures import Executor

Span = tuple[float, float]
Result_co = TypeVar("Result_co", covariant=True)


@dataclass(frozen=True, eq=False)
class Share:
    """`number` is the event's place in its catalogue, and `whole` the archive's span."""

    number: int
    event: Event
    quake: Quake | None
    neighbours: tuple[Quake, ...]
    waveforms: Stream | WaveformIndex
    whole: Span | None

    def read(self) -> Stream:
        if self.whole and not len(self.waveforms) and self.quake:
            times = map(UTCDateTime, (self.quake.time, *self.whole))
            raise outside_records(event_id(self.event), *times)
        hypocentre_of(self.event, event_id(self.event))
        return self.waveforms if isinstance(self.waveforms, Stream) else self.waveforms.read()

    def fingerprint(self) -> str:
        """Of all that the event's result depends on, but for the settings and the stations."""
        import hashlib

        assert isinstance(self.waveforms, WaveformIndex)
        origin = chosen_origin(self.event)
        keys = ("time", "time_errors", "latitude", "longitude", "depth")
        facts = (
            event_id(self.event),
            origin and [origin[key] for key in keys],
            [(each.mag, each.magnitude_type) for each in ranked_magnitudes(self.event)],
            [
                (pick.time, pick.phase_hint, pick.evaluation_status, pick.waveform_id)
                for pick in self.event.picks
            ],
            self.neighbours,
            self.waveforms._fingerprint() if len(self.waveforms) else self.whole,
        )
        return hashlib.sha256(ascii(facts).encode()).hexdigest()


class Job(Protocol[Result_co]):
    def __call__(self, share: Share) -> Result_co: ...

    def failure(self, share: Share, reason: str | None) -> Result_co: ...


def as_records(waveforms: object) -> Stream | WaveformIndex:
    return waveforms if isinstance(waveforms, WaveformIndex) else as_stream(waveforms)


def listed_events(
    events: Event | Iterable[Event] | None, waveforms: Stream | WaveformIndex
) -> list[Event]:
    """The events given, or else those in the headers of the records."""
    if events is None:
        headers = waveforms._headers() if isinstance(waveforms, WaveformIndex) else waveforms
        events = events_from_headers(headers)
    if not (listed := as_events(events)):
        raise InputError("there is no event to measure; pass the events")
    return listed


class Archive:
    """A catalogue's events and their records, in memory or on disk."""

    def __init__(
        self, waveforms: Stream | WaveformIndex, inventory: Inventory | None, events: list[Event]
    ) -> None:
        self.events, self._waveforms, self._timeline = events, waveforms, Timeline(events)
        places = [(s.latitude, s.longitude) for net in inventory or () for s in net.stations]
        self._stations = _sphere.unit_vectors(*np.array(places, float).reshape(-1, 2).T)
        if isinstance(waveforms, Stream):
            times = [(t.stats.starttime.timestamp, t.stats.endtime.timestamp) for t in waveforms]
            self._starts, self._ends = np.array(times).reshape(-1, 2).T
            self._whole = (self._starts.min(), self._ends.max()) if times else None
        else:
            self._whole = waveforms.span
            # Headers may place a station anywhere.
            self._stations = self._stations[: 0 if waveforms._has_headers else None]

    def run(
        self, job: Job[Result_co], executor: Executor | None, window_s: float | None = None
    ) -> list[Result_co]:
        from quakesource._records._tasks import run_tasks

        shares, results = self.shares(range(len(self.events)), window_s), {}
        for share, outcome in run_tasks(job, shares, executor):
            outcome.warn_again()
            results[share.number] = outcome.result or job.failure(share, outcome.mishap)
        return [results[number] for number in sorted(results)]

    def shares(self, numbers: Iterable[int], window_s: float | None = None) -> Iterator[Share]:
        for number in numbers:
            event, waveforms = self.events[number], self._waveforms
            if (quake := quake_of(event)) is not None:
                widest = quake.time - BEFORE_S, quake.time + AFTER_S
                if isinstance(waveforms, Stream):
                    near = np.flatnonzero((self._starts < widest[1]) & (self._ends > widest[0]))
                    waveforms = Stream([waveforms.traces[i] for i in near])
                else:
                    needed = waveforms.select(*self._needed(event, quake, window_s, widest))
                    waveforms = needed if len(needed) else waveforms.select(*widest)
            yield Share(number, event, quake, self._timeline.around(quake), waveforms, self._whole)

    def _needed(self, event: Event, quake: Quake, window_s: float | None, widest: Span) -> Span:
        """Room for the noise, S waves and filters at the farthest station, with some to spare."""
        if not len(self._stations) or not hypocentre_of(event, "").exact_time:
            return widest
        here = _sphere.unit_vectors(quake.latitude, quake.longitude)
        distances = _sphere.arc_km(self._stations, here)
        reach_km = distances[distances <= MAX_DISTANCE_KM].max(initial=0) + abs(quake.depth_km)
        length_s = max(window_s or 0, 6 + 0.1 * reach_km + 4 * quake.duration_s)
        times = [quake.time, *(pick.time.timestamp for pick in event.picks if pick.time)]
        start = min(times) - 30 - 3 * length_s
        end = max(*times, quake.time + reach_km / 3) + 30 + 4 * length_s
        return max(start, widest[0]), min(end, widest[1])
