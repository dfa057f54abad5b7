"""Traces as the channels of `_domain`, with all that their codes and headers say settled."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from obspy import Trace, UTCDateTime

from quakesource._base import warn
from quakesource._domain import Channel, Samples, SensorId, Unusable
from quakesource.io._axes import Angles, direction_of
from quakesource.io._stations import Metadata, differ_by_a_blank, header_of

T = TypeVar("T")

# SEED's instrument codes for clocks, pressure, magnetism, weather, mass position and voltage.
_NOT_GROUND_MOTION = re.compile(r"[A-Z][CDFIKMQ].")
_KNET_CHANNEL = re.compile(r"(EW|NS|UD)([12]?)")
_KNET_LETTERS = {"EW": "E", "NS": "N", "UD": "Z"}
# A longer pause parts the records of two events; a shorter one is a gap.
_PAUSE_S = 600.0


def channels_at(traces: Iterable[Trace], metadata: Metadata, time: float) -> list[Channel]:
    """The channels of one event, by sensor and letter, with the metadata that held at `time`."""
    moment = UTCDateTime(time)
    return [
        _channel(sensor, letter, by_letter, parts, metadata, moment)
        for sensor, by_letter in _grouped(traces).items()
        for letter, parts in sorted(by_letter.items())
    ]


def recorded_channels(traces: list[Trace], metadata: Metadata) -> list[Channel]:
    """The channels of any number of recordings, in the traces' order, each with its own name."""
    found: list[tuple[Trace, Channel]] = []
    coded = []
    for trace in traces:
        stats = trace.stats
        if "accelerogram" in stats or not (stats.station and stats.channel):
            header = stats.get("accelerogram", {})
            sensor = SensorId(stats.network, stats.station, stats.location, stats.channel[:-1])
            channel = _channel(sensor, stats.channel[-1:].upper(), {}, [trace], metadata)
            recording = (header.get("recording", ""), header.get("folder", ""))
            found.append((trace, replace(channel, recording=recording)))
        else:
            coded.append(trace)
    for sensor, by_letter in _grouped(coded).items():
        letters = {id(trace): letter for letter, parts in by_letter.items() for trace in parts}
        for run in _recordings([trace for parts in by_letter.values() for trace in parts]):
            recording = (str(run[0].stats.starttime), "")
            for letter in by_letter:
                if parts := [trace for trace in run if letters[id(trace)] == letter]:
                    channel = _channel(sensor, letter, by_letter, parts, metadata)
                    found.append((parts[0], replace(channel, recording=recording)))
    order = {id(trace): index for index, trace in enumerate(traces)}
    return _named_apart(sorted(found, key=lambda pair: order[id(pair[0])]))


def _grouped(traces: Iterable[Trace]) -> dict[SensorId, dict[str, list[Trace]]]:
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
            sensor = spellings.setdefault(
                tuple(each.upper().strip() for each in codes), SensorId(*codes)
            )
            groups[sensor][letter].append(trace)
    _join_blank_bands(groups)
    return dict(sorted(groups.items()))


def _join_blank_bands(groups: dict[SensorId, dict[str, list[Trace]]]) -> None:
    """Give ``S Z`` to the one sensor of its station that it completes, such as that of ``SHN``."""
    for short in [sensor for sensor in groups if len(sensor.band.strip()) == 1]:
        fuller = [
            sensor
            for sensor in groups
            if sensor != short and replace(sensor, band=short.band) == short
            if differ_by_a_blank(f"{short.band}?", f"{sensor.band}?")
        ]
        if len(fuller) == 1 and groups[short].keys().isdisjoint(groups[fuller[0]]):
            warn(f"{short.station_name}: {short.channels!r} was taken for {fuller[0].channels!r}")
            groups[fuller[0]].update(groups.pop(short))


def _recordings(traces: list[Trace]) -> Iterator[list[Trace]]:
    run: list[Trace] = []
    end = -math.inf
    for trace in sorted(traces, key=lambda each: each.stats.starttime):
        if run and trace.stats.starttime.timestamp > end + _PAUSE_S:
            yield run
            run = []
        run.append(trace)
        end = max(end, trace.stats.endtime.timestamp)
    yield run


def _named_apart(found: list[tuple[Trace, Channel]]) -> list[Channel]:
    """Add to a name that repeats its folder or its time, and failing that a number."""
    counts = Counter(channel.name for _, channel in found)
    seen: Counter[str] = Counter()
    renamed = []
    for trace, channel in found:
        name, stats = channel.name, trace.stats
        if counts[name] > 1 and "accelerogram" in stats:
            name = f"{stats.accelerogram.folder}/{name}".lstrip("/")
        elif counts[name] > 1 and stats.station:
            name = f"{name} {str(stats.starttime)[:19]}"
        seen[name] += 1
        renamed.append(replace(channel, name=f"{name} ({seen[name]})" if seen[name] > 1 else name))
    return renamed


def _channel(
    sensor: SensorId,
    letter: str,
    axes: dict[str, list[Trace]],
    parts: list[Trace],
    metadata: Metadata,
    time: UTCDateTime | None = None,
) -> Channel:
    """Without a `time`, the metadata are those of the record's middle."""
    trace = max(parts, key=len)
    stats, header = trace.stats, header_of(trace)
    time = stats.starttime + (stats.endtime - stats.starttime) / 2 if time is None else time
    agency = header.get("accelerogram", {})
    name = agency.get("name") or trace.id.strip(".") or "unnamed"
    metadata.check_unit(trace, name)

    def direction() -> tuple[float | None, float]:
        if header.get("dip") is not None:
            return header.get("azimuth"), header["dip"]
        stated: dict[str, Angles] = {
            other: metadata.orientation(traces[0], time)
            for other, traces in (axes | {letter: [trace]}).items()
        }
        return direction_of(name.removesuffix(stats.channel[-1:]), letter, stated)

    has_samples = len(trace) > 1 and trace.data.dtype.kind in "iuf" and stats.sampling_rate > 0
    return Channel(
        sensor=sensor,
        code=stats.channel,
        letter=letter,
        name=name,
        segments=tuple(Samples(t.stats.starttime.timestamp, t.stats.delta, t.data) for t in parts),
        instrument=_or_why_not(lambda: metadata.instrument(trace, time))
        if has_samples
        else Unusable("holds fewer than two samples"),
        direction=_or_why_not(direction),
        place=_or_why_not(lambda: metadata.place(trace, time)),
        unprocessed="knet" in header or agency.get("uncorrected", False),
        clock=agency.get("clock", "stated"),
        band_hz=agency.get("band_hz", (None, None)),
    )


def _or_why_not(find: Callable[[], T]) -> T | Unusable:
    try:
        return find()
    except Unusable as problem:
        return problem.with_traceback(None)
