"""Traces gathered into sensors, each with its place, orientation and response."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from obspy import Trace, UTCDateTime

from quakesource import _core
from quakesource._arrays import Floats, spans
from quakesource._records._glitches import open_filled_gaps
from quakesource._records._metadata import Metadata, Place
from quakesource._records._rejection import MissingMetadata, Unusable
from quakesource._records._response import Instrument

# SEED's instrument codes for clocks, pressure, magnetism, weather, mass position and voltage.
_NOT_GROUND_MOTION = re.compile(r"[A-Z][CDFIKMQ].")
_KNET_CHANNEL = re.compile(r"(EW|NS|UD)([12]?)")
_KNET_LETTERS = {"EW": "E", "NS": "N", "UD": "Z"}
_ALIGNED_DEG = 5.0


@dataclass(frozen=True, order=True)
class SensorId:
    network: str
    station: str
    location: str
    band: str

    @property
    def station_name(self) -> str:
        return ".".join(filter(None, (self.network, self.station))) or "unnamed"

    @property
    def channels(self) -> str:
        return ".".join(filter(None, (self.location, f"{self.band}?")))


@dataclass(frozen=True, eq=False)
class Samples:
    """An unbroken run of samples. `start` is in POSIX seconds."""

    start: float
    dt_s: float
    values: Floats

    @property
    def end(self) -> float:
        return self.start + (self.values.size - 1) * self.dt_s

    def indices(self, start: float, end: float) -> slice:
        first = max(0, math.ceil((start - self.start) / self.dt_s - 1e-3))
        return slice(first, max(first, math.floor((end - self.start) / self.dt_s + 1e-3) + 1))

    def between(self, start: float, end: float) -> Samples:
        held = self.indices(start, end)
        return Samples(self.start + held.start * self.dt_s, self.dt_s, self.values[held])


def same_rate(first: Samples, second: Samples) -> bool:
    return abs(first.dt_s / second.dt_s - 1) < 1e-4


@dataclass(frozen=True, eq=False)
class Component:
    """One channel. `letter` ends its code, and `dip_deg` counts down from the horizontal."""

    code: str
    letter: str
    azimuth_deg: float | None
    dip_deg: float
    instrument: Instrument
    pieces: tuple[Samples, ...]

    @property
    def vertical(self) -> bool:
        return abs(self.dip_deg) > 90 - _ALIGNED_DEG

    @property
    def horizontal(self) -> bool:
        return abs(self.dip_deg) < _ALIGNED_DEG


@dataclass(frozen=True, eq=False)
class Sensor:
    id: SensorId
    place: Place
    components: tuple[Component, ...]
    flags: tuple[str, ...] = ()


def group_traces(traces: Iterable[Trace]) -> dict[SensorId, dict[str, list[Trace]]]:
    """The traces of each sensor, by the letter of their component."""
    groups: dict[SensorId, dict[str, list[Trace]]] = defaultdict(lambda: defaultdict(list))
    spellings: dict[tuple[str, ...], SensorId] = {}
    for trace in traces:
        stats, code = trace.stats, trace.stats.channel.upper()
        if knet := _KNET_CHANNEL.fullmatch(code):
            band, letter = knet[2], _KNET_LETTERS[knet[1]]
        elif _NOT_GROUND_MOTION.fullmatch(code) or trace.data.dtype.kind not in "iuf":
            continue
        else:
            band, letter = code[:-1], code[-1:]
        if stats.npts > 1 and stats.sampling_rate > 0:
            codes = (stats.network, stats.station, stats.location, band)
            sensor = spellings.setdefault(tuple(map(str.upper, codes)), SensorId(*codes))
            groups[sensor][letter].append(trace)
    return dict(sorted(groups.items()))


def build_sensor(
    sensor_id: SensorId, traces: dict[str, list[Trace]], metadata: Metadata, time: UTCDateTime
) -> Sensor:
    """Attach the metadata that held at `time`. A component that lacks them is left out."""
    components, problems, spikes = [], [], 0
    for letter, parts in sorted(traces.items()):
        first = max(parts, key=lambda trace: trace.stats.npts)
        try:
            instrument = metadata.instrument(first, time)
            azimuth, dip = orient(letter, set(traces), *metadata.orientation(first, time))
            code, pieces = first.stats.channel, join_traces(parts)
            spikes += sum(_core.remove_spikes(piece.values) for piece in pieces)
            components.append(Component(code, letter, azimuth, dip, instrument, pieces))
        except Unusable as problem:
            problems.append(problem)
    place = metadata.place(first, time)
    if not components:
        raise problems[0]
    flags = ["component_unusable"] if problems else []
    flags += ["spikes_removed"] if spikes else []
    flags += ["sensitivity_only"] if not all(c.instrument.shape_known for c in components) else []
    return Sensor(sensor_id, place, tuple(components), tuple(flags))


def orient(
    letter: str, letters: set[str], azimuth: float | None, dip: float | None
) -> tuple[float | None, float]:
    # Letters that name a direction outrank a dip left at its default.
    if letter == "Z" or (letter == "V" and letters.isdisjoint("UW")):
        return 0.0, dip if dip is not None and abs(dip) > 90 - _ALIGNED_DEG else -90.0
    if letter == "N":
        return azimuth or 0.0, 0.0
    if letter == "E":
        return azimuth or 90.0, 0.0
    if letter in ("R", "T"):
        return None, 0.0
    if dip is not None:
        return azimuth, dip
    if letter in ("1", "2", "X", "Y", "L") and "3" not in letters:
        return azimuth, 0.0
    raise MissingMetadata(f"nothing says which way component {letter!r} points; give its dip")


def join_traces(traces: list[Trace]) -> tuple[Samples, ...]:
    """Unbroken runs of samples. Duplicates merge; masks, NaN and zero fill are gaps."""
    pieces: list[Samples] = []
    for trace in traces:
        values = trace.data.astype(np.float64)
        values = values.filled(np.nan) if hasattr(values, "mask") else values
        start, dt = trace.stats.starttime.timestamp, trace.stats.delta
        open_filled_gaps(values, dt)
        for first, last in spans(np.isfinite(values)):
            pieces.append(Samples(start + first * dt, dt, values[first:last]))
    if not pieces:
        raise Unusable("the record holds no finite sample")
    pieces.sort(key=lambda piece: (piece.start, -piece.end))
    joined = pieces[:1]
    for piece in pieces[1:]:
        last_piece = joined[-1]
        shared = round((last_piece.end - piece.start) / piece.dt_s) + 1
        if shared < 0 or not same_rate(piece, last_piece):
            joined.append(piece)
            continue
        old = last_piece.values[last_piece.values.size - shared :][: piece.values.size]
        new = piece.values[: old.size]
        # One sample may repeat at a join; more that differ are two records under one name.
        if old.size > 1 and np.abs(old - new).max() > 1e-5 * np.abs(old).max():
            joined.append(piece)
        elif shared < piece.values.size:
            values = np.concatenate([last_piece.values, piece.values[shared:]])
            joined[-1] = Samples(last_piece.start, last_piece.dt_s, values)
    return tuple(joined)
