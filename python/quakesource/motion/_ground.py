"""Each channel of a stream as ground acceleration, or the reason why it cannot be."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from obspy import Inventory, Stream, Trace, UTCDateTime

from quakesource import _core
from quakesource._arrays import Floats
from quakesource._errors import InputError
from quakesource._records._metadata import Metadata, Place
from quakesource._records._quality import check_samples
from quakesource._records._rejection import MissingMetadata, Unusable
from quakesource._records._response import Instrument, corrected
from quakesource._records._sensors import Samples, group_traces, join_traces, orient
from quakesource._units import motion_unit, require_unit
from quakesource.motion._ground_filter import Band, automatic_band, to_acceleration
from quakesource.motion._ground_filter import ground_velocity as ground_velocity

# A longer pause parts the records of two events; a shorter one is a gap.
_PAUSE_S = 600.0
_LEVEL_DEG = 5.0
_LARGEST_M_S2 = 1e30


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """One channel's acceleration.

    `start` is in POSIX seconds, and 0 where the file has no clock. `station` is empty, and
    `horizontal` None, where nothing states them. Channels that were recorded together share
    `sensor`. `band_hz` holds the corners of the filters applied here or named in the header.
    """

    name: str
    station: str
    sensor: tuple[str, ...]
    letter: str
    acceleration_m_s2: Floats = field(repr=False)
    dt_s: float
    start: float
    horizontal: bool | None
    azimuth_deg: float | None
    place: Place | None
    band_hz: Band
    flags: tuple[str, ...]

    @property
    def recording(self) -> str:
        return self.sensor[4]


@dataclass(frozen=True)
class LeftOut:
    """A channel that cannot be used. `_lacks_metadata` means that more input would mend it."""

    name: str
    station: str
    reason: str
    _lacks_metadata: bool = False


class _Channel(NamedTuple):
    name: str
    sensor: tuple[str, ...]
    letter: str
    letters: set[str]
    traces: list[Trace]


def ground_acceleration(
    stream: Stream,
    inventory: Inventory | None = None,
    *,
    units: str | None = None,
    band_hz: Sequence[float] | None = None,
) -> tuple[list[GroundMotion], list[LeftOut]]:
    """The usable channels in m/s², in the stream's order, and those left out.

    Corrected accelerograms stay as they are unless `band_hz` is given. Raw ones are corrected
    for the instrument, within `band_hz` or else an automatic band.
    """
    metadata = Metadata(inventory, require_unit(units))
    channels = _channels(stream)
    for channel in channels:
        _check_units(channel, units)
    accelerograms = {(c.sensor, c.letter) for c in channels if _stated_order(c) == 2}
    motions, left_out = [], []
    for channel in channels:
        stats = channel.traces[0].stats
        station = ".".join(filter(None, (stats.network, stats.station)))
        try:
            if (
                _stated_order(channel) in (0, 1)
                and (channel.sensor, channel.letter) in accelerograms
            ):
                raise Unusable("the same record is given as acceleration, which is used instead")
            motions.append(_motion(channel, station, metadata, band_hz))
        except Unusable as problem:
            lacking = isinstance(problem, MissingMetadata)
            left_out.append(LeftOut(channel.name, station, str(problem), lacking))
    return motions, left_out


def _channels(stream: Stream) -> list[_Channel]:
    channels, coded = [], []
    for trace in stream:
        stats = trace.stats
        if "accelerogram" in stats or not (stats.station and stats.channel):
            header = stats.get("accelerogram", {})
            name = header.get("name") or trace.id.strip(".") or "unnamed"
            codes = (stats.network, stats.station, stats.location, stats.channel[:-1])
            sensor = (*codes, header.get("recording", ""), header.get("folder", ""))
            channels.append(_Channel(name, sensor, stats.channel[-1:].upper(), set(), [trace]))
        else:
            coded.append(trace)
    for key, by_letter in group_traces(coded).items():
        letters = {id(trace): letter for letter, parts in by_letter.items() for trace in parts}
        for traces in _recordings([trace for parts in by_letter.values() for trace in parts]):
            sensor = (
                key.network,
                key.station,
                key.location,
                key.band,
                str(traces[0].stats.starttime),
                "",
            )
            for letter in by_letter:
                if parts := [trace for trace in traces if letters[id(trace)] == letter]:
                    name = parts[0].id.strip(".")
                    channels.append(_Channel(name, sensor, letter, set(by_letter), parts))
    order = {id(trace): index for index, trace in enumerate(stream)}
    return _named_apart(sorted(channels, key=lambda channel: order[id(channel.traces[0])]))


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


def _named_apart(channels: list[_Channel]) -> list[_Channel]:
    """Add to a name that repeats its folder or its time, and failing that a number."""
    counts = Counter(channel.name for channel in channels)
    seen: Counter[str] = Counter()
    renamed = []
    for channel in channels:
        name, stats = channel.name, channel.traces[0].stats
        if counts[name] > 1 and "accelerogram" in stats:
            name = f"{stats.accelerogram.folder}/{name}".lstrip("/")
        elif counts[name] > 1 and stats.station:
            name = f"{name} {str(stats.starttime)[:19]}"
        seen[name] += 1
        renamed.append(channel._replace(name=f"{name} ({seen[name]})" if seen[name] > 1 else name))
    return renamed


def _stated_unit(trace: Trace) -> str | None:
    stats = trace.stats
    if "knet" in stats:
        return "gal"
    texts = [stats.get("units"), stats.get("saf", {}).get("units")]
    if stats.get("sac", {}).get("scale", 1.0) <= 1:  # else kuser0 is the sensitivity's unit
        texts.append(stats.get("sac", {}).get("kuser0"))
    return next((text for text in texts if isinstance(text, str) and motion_unit(text)), None)


def _stated_order(channel: _Channel) -> int | None:
    unit = motion_unit(_stated_unit(channel.traces[0]))
    return unit.order if unit else None


def _check_units(channel: _Channel, units: str | None) -> None:
    stated = _stated_unit(channel.traces[0])
    if units is not None and stated and motion_unit(stated) != require_unit(units):
        raise InputError(
            f"{channel.name} states its unit as {stated}, but --units says {units}; leave out "
            "--units, or give this file in a run of its own"
        )


def _motion(
    channel: _Channel, station: str, metadata: Metadata, band_hz: Sequence[float] | None
) -> GroundMotion:
    trace = max(channel.traces, key=len)
    if len(trace) < 2 or trace.data.dtype.kind not in "iuf" or not trace.stats.sampling_rate > 0:
        raise Unusable("holds fewer than two samples")
    time = trace.stats.starttime + (trace.stats.endtime - trace.stats.starttime) / 2
    instrument = _instrument(trace, time, metadata)
    header = trace.stats.get("accelerogram", {})
    raw = not instrument.corrected or "knet" in trace.stats or header.get("uncorrected", False)
    samples = _unbroken(channel.traces, raw)
    flags = [] if instrument.shape_known else ["sensitivity_only"]
    flags += ["spikes_removed"] if raw and _core.remove_spikes(samples.values) else []
    if raw and np.ptp(samples.values) == 0:
        raise Unusable("the channel is dead: all its samples are equal")
    try:
        check_samples({trace.stats.channel: samples}, where="")
    except Unusable as fault:
        if raw:
            raise
        # A test signal or a padded record looks the same, and its maker has vouched for it.
        flags += ["peaks_flat"] if "clipped" in str(fault) else []

    band: Band = (None, None)
    if band_hz is not None:
        nyquist_hz = 0.5 / samples.dt_s
        if band_hz[0] >= nyquist_hz:
            raise Unusable(f"the band lies above the Nyquist frequency, {nyquist_hz:g} Hz")
        band = (band_hz[0] or None, band_hz[1] if band_hz[1] < nyquist_hz else None)
    elif raw:
        band = automatic_band(instrument, samples.dt_s, samples.values.size)
    if raw or band_hz is not None or instrument.order != 2:
        # The automatic upper edge is the anti-alias filter's, and needs no second filter.
        applied = band if band_hz is not None else (band[0], None)
        values = to_acceleration(samples.values, samples.dt_s, instrument, applied)
    else:
        values = samples.values / instrument.gain
    if not np.abs(values).max() < _LARGEST_M_S2:
        raise Unusable("the samples are too large to be ground motion; check their unit")
    azimuth, dip = _direction(channel, trace, time, metadata)
    horizontal = None if dip is None else abs(dip) < _LEVEL_DEG
    flags += ["tilted"] if dip and _LEVEL_DEG <= abs(dip) <= 90 - _LEVEL_DEG else []
    return GroundMotion(
        name=channel.name,
        station=station,
        sensor=channel.sensor,
        letter=channel.letter,
        acceleration_m_s2=values,
        dt_s=samples.dt_s,
        start=samples.start,
        horizontal=horizontal,
        azimuth_deg=azimuth if horizontal else None,
        place=_place(trace, time, metadata),
        band_hz=narrowest(band, header.get("band_hz", (None, None))),
        flags=tuple(flags),
    )


def narrowest(*bands: Band) -> Band:
    """The band that all of several filters pass."""
    lows, highs = ([corner for corner in side if corner] for side in zip(*bands, strict=True))
    return max(lows, default=None), min(highs, default=None)


def _instrument(trace: Trace, time: UTCDateTime, metadata: Metadata) -> Instrument:
    if "knet" not in trace.stats and (unit := motion_unit(trace.stats.get("units"))):
        return corrected(unit)
    try:
        return metadata.instrument(trace, time)
    except MissingMetadata:
        if "accelerogram" in trace.stats and not trace.stats.station:
            raise MissingMetadata("the file states no unit; give it with --units") from None
        raise


def _unbroken(traces: list[Trace], raw: bool) -> Samples:
    stats, data = traces[0].stats, traces[0].data
    # In a corrected record, a run of zeros is padding rather than a filled gap.
    if not raw and len(traces) == 1 and not hasattr(data, "mask") and np.isfinite(data).all():
        return Samples(stats.starttime.timestamp, stats.delta, data.astype(np.float64))
    first, *others = join_traces(traces)
    if not others:
        return first
    gap_s = others[0].start - first.end - first.dt_s
    if gap_s < -first.dt_s:
        raise Unusable("two different records cover the same time")
    raise Unusable(f"a gap of {gap_s:.3g} s, {first.end - first.start:.4g} s into the record")


def _direction(
    channel: _Channel, trace: Trace, time: UTCDateTime, metadata: Metadata
) -> tuple[float | None, float | None]:
    """The azimuth and the dip, as far as they are known."""
    try:
        azimuth, dip = trace.stats.get("azimuth"), trace.stats.get("dip")
        if dip is None:
            stated = metadata.orientation(trace, time)
            azimuth, dip = orient(channel.letter, channel.letters, *stated)
    except MissingMetadata:
        return None, None
    return azimuth, dip


def _place(trace: Trace, time: UTCDateTime, metadata: Metadata) -> Place | None:
    try:
        return metadata.place(trace, time)
    except MissingMetadata:
        return None
