"""Simulated peaks against those of real records, as in chapter 4 of Atkinson (1993)."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from quakesource._base import (
    Floats,
    InputError,
    NoResultError,
    gathered,
    path_name,
    path_names,
)
from quakesource._run import progress, with_options
from quakesource.motion._simulation._grid import warn_of_limits
from quakesource.motion._simulation._peaks import Trials, by_random_vibration, record_peaks
from quakesource.motion._simulation._result import (
    Bias,
    ComparisonResult,
    RecordResidual,
    measure_names,
    residuals_of,
)
from quakesource.motion._simulation._settings import ComparisonSettings, Settings

if TYPE_CHECKING:
    from quakesource._domain import Event, Hypocentre, Place
    from quakesource._records import GroundMotion
    from quakesource.io import Metadata, Traces

_DISTANCE_EDGES_KM = (0.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 20_000.0)
# A record must begin before the slowest S wave could arrive, and end after the Lg wave does.
_SLOWEST_KM_S, _LG_KM_S = 2.0, 3.3
_EITHER = "give either events (--event), or one magnitude and one distance for all records"
# What is read of each event, in seconds after its origin.
_SPAN_S = np.array([-60.0, 600.0])


@with_options(ComparisonSettings)
def compare_motion(
    waveforms: Any,
    inventory: Any = None,
    events: Any = (),
    *,
    magnitude: float | None = None,
    distance_km: float | None = None,
    settings: ComparisonSettings,
) -> ComparisonResult:
    """Measure how far a model's PGA, PGV and PSA lie from those of real records.

    Each station is simulated at its own distance, in its record's pass band, and with its term
    if the model has one.

    Parameters
    ----------
    waveforms : obspy.Stream, WaveformIndex, path or list of paths
        The records, as raw counts unless `units` or their headers say otherwise.
    inventory : obspy.Inventory, path or list of paths, optional
        Coordinates and responses.
    events : obspy.Catalog, one or several Event, or path, optional
        The origins, with their moment magnitudes. By default, the events in the headers.
    magnitude : float, optional
        Moment magnitude of a single event. By default each event's own Mw.
    distance_km : float, optional
        For records that state no event or coordinates, such as AT2 files: the hypocentral
        distance of them all. It needs `magnitude`, and takes the place of `events`.

    Returns
    -------
    ComparisonResult
        The bias, log10(observed / simulated), of each measure.

    Examples
    --------
    >>> from quakesource.motion import simulate_accelerograms
    >>> records = simulate_accelerograms(5, 20, trials=20)
    >>> result = compare_motion(records, magnitude=5, distance_km=20, periods_s=1)
    >>> [(each.measure, abs(each.bias) < 0.1) for each in result.overall]
    [('pga_m_s2', True), ('pgv_m_s', True), ('psa_1s_m_s2', True)]
    """
    return compare_records(waveforms, inventory, events, settings, magnitude, distance_km)


def record_inputs(waveforms: Any, inventory: Any, events: Any) -> dict[str, Any]:
    """The files of a comparison, as a result records them."""
    files = {"compare": path_names(waveforms), "stations": path_names(inventory)}
    return files | {"event": path_name(events)}


def compare_records(
    waveforms: Any,
    inventory: Any,
    events: Any,
    options: ComparisonSettings,
    magnitude: float | None = None,
    distance_km: float | None = None,
    *,
    events_first: bool = False,
) -> ComparisonResult:
    """With `events_first`, the distance serves only where no event is given or in the headers."""
    from quakesource.io import Metadata, load_inventory

    with gathered() as messages:
        traces, catalog = _read(waveforms, events, options.date_order, distance_km, events_first)
        distance_km = None if catalog and events_first else distance_km
        if magnitude is not None and len(catalog) > 1:
            raise InputError("one magnitude cannot serve several events; give each its Mw")
        if (distance_km is None) != bool(catalog) or (magnitude is None and not catalog):
            raise InputError(_EITHER)
        if magnitude is not None:
            options.model._point_distance_km(magnitude, 1.0 if distance_km is None else distance_km)
        metadata = Metadata(load_inventory(inventory, traces, options.date_order), options.units)
        sources = [_Source.of(each, magnitude, None) for each in catalog]
        sources = sources or [_Source.of(None, magnitude, distance_km)]
        result = _compared(traces, metadata, sources, Settings(**vars(options)))
    used = {"magnitude": magnitude, "distance_km": distance_km, **options.recorded()}
    used |= record_inputs(waveforms, inventory, events)
    result._called_with(
        {"waveforms": waveforms, "inventory": inventory, "events": events}, messages
    )
    return result._made_with(used)


def _read(
    waveforms: Any,
    events: Any,
    date_order: str | None,
    distance_km: float | None,
    events_first: bool,
) -> tuple[Traces, list[Event]]:
    """The records and their events. Of an archive, only the days of the events are opened."""
    from quakesource.io import load_events, load_traces, open_traces

    if events is not None and (catalog := load_events(events, date_order=date_order)):
        times = np.array([event.hypocentre().time for event in catalog])
        found = open_traces(waveforms, times[:, None] + _SPAN_S)
    elif distance_km is not None:
        traces = load_traces(waveforms)
        return traces, traces.events(date_order=date_order) if events_first else []
    else:
        found = open_traces(waveforms)
        if not (catalog := found.events(date_order=date_order)):
            raise InputError(f"the headers of the records hold no event; {_EITHER}")
    return found.read(), catalog


def _compared(
    traces: Traces, metadata: Metadata, sources: list[_Source], settings: Settings
) -> ComparisonResult:
    records, rejected = [], []
    with progress("Events") as advance:
        for done, source in enumerate(sources, start=1):
            found, lost = _compare_event(traces, metadata, source, settings)
            records += found
            rejected += lost
            advance(done, len(sources))
    if not records:
        reasons = "; ".join(f"{each['station']}: {each['reason']}" for each in rejected[:3])
        raise NoResultError(f"no record can be compared ({reasons or 'none covers the event'})")

    magnitudes, distances = np.array([(each.magnitude, each.distance_km) for each in records]).T
    warn_of_limits(settings.model, magnitudes, distances)
    measures, residuals = measure_names(settings.periods_s), residuals_of(records)

    def biases(low: float, high: float) -> list[Bias]:
        inside = residuals[(distances >= low) & (distances <= high)]
        columns = [column[np.isfinite(column)] for column in inside.T]
        return [
            _bias(name, low, high, c) for name, c in zip(measures, columns, strict=True) if c.size
        ]

    return ComparisonResult(
        settings.model.name,
        settings.periods_s,
        tuple(measures),
        tuple(biases(float(distances.min()), float(distances.max()))),
        tuple(bias for edges in pairwise(_DISTANCE_EDGES_KM) for bias in biases(*edges)),
        tuple(records),
        tuple(rejected),
    )


def _bias(measure: str, low_km: float, high_km: float, residuals: Floats) -> Bias:
    sigma = float(residuals.std(ddof=1)) if residuals.size > 1 else None
    error = None if sigma is None else sigma / residuals.size**0.5
    return Bias(measure, low_km, high_km, residuals.size, float(residuals.mean()), error, sigma)


@dataclass(frozen=True)
class _Source:
    """An event, with either its hypocentre or the one distance of all its records."""

    name: str
    mw: float
    where: Hypocentre | float

    @classmethod
    def of(cls, event: Event | None, magnitude: float | None, distance_km: float | None) -> _Source:
        name = "scenario" if event is None else event.id
        where = event.hypocentre() if event else float(distance_km or 0)
        return cls(name, _moment_magnitude(event, name) if magnitude is None else magnitude, where)

    @property
    def time(self) -> float | None:
        return None if isinstance(self.where, float) else self.where.time

    def distance_km(self, place: Place | None) -> float | None:
        from obspy.geodetics import gps2dist_azimuth

        if isinstance(self.where, float):
            return self.where
        if place is None:
            return None
        here = (self.where.latitude, self.where.longitude)
        metres = gps2dist_azimuth(*here, place.latitude, place.longitude)[0]
        return float(np.hypot(metres, 1e3 * self.where.depth_km + place.elevation_m) / 1e3)


def _compare_event(
    traces: Traces,
    metadata: Metadata,
    source: _Source,
    settings: Settings,
) -> tuple[list[RecordResidual], list[dict[str, str]]]:
    from quakesource._records import ground_acceleration

    name, mw = source.name, float(source.mw)
    if source.time is not None:
        traces = traces.cut(*(source.time + _SPAN_S).tolist(), keep_clockless=True)
    motions, left_out = ground_acceleration(traces.recorded_channels(metadata))
    reasons = {each.station or each.name: each.reason for each in left_out}
    sensors = defaultdict(list)
    for motion in motions:
        # Text files that name no station are one record if their names and directions pair.
        paired = motion.station or (motion.recording and motion.horizontal is not None)
        sensors[motion.sensor, "" if paired else motion.name].append(motion)

    records: dict[str, RecordResidual] = {}
    unused = []
    for channels in sorted(sensors.values(), key=_demerit):
        first = channels[0]
        station = first.station or first.name
        if station in records:
            unused.append((station, f"a station counts once, so {first.name} is not used"))
        elif not (used := _axes(channels)):
            reasons[station] = "no axis is known to be horizontal or vertical"
        elif (distance := source.distance_km(first.place)) is None:
            reasons[station] = "no coordinates; give station metadata (--stations)"
        elif first.start and source.time and not _holds_s_waves(first, source.time, distance):
            reasons[station] = "the record does not cover the S waves"
        else:
            records[station] = _residual(name, station, mw, distance, used, settings)
    lost = [each for each in reasons.items() if each[0] not in records] + unused
    rejected = [{"event": name, "station": station, "reason": why} for station, why in lost]
    return sorted(records.values(), key=lambda each: each.distance_km), rejected


def _demerit(channels: list[GroundMotion]) -> tuple[int, float, float, tuple[str, ...]]:
    """Most horizontals first; then the surface before a borehole, and the finest sampling."""
    first = channels[0]
    depth_m = first.place.burial_m - first.place.elevation_m if first.place else 0.0
    horizontals = sum(each.horizontal is not False for each in _axes(channels))
    return -horizontals, depth_m, first.dt_s, first.sensor


def _moment_magnitude(event: Event | None, name: str) -> float:
    for each in event.magnitudes if event else ():
        kind = (each.kind or "m").lower()
        if kind == "m" or kind.startswith("mw"):
            return each.value
    raise InputError(
        f"event {name} has no moment magnitude; give one --magnitude, or the events.xml that "
        "'quakesource source --out' writes"
    )


def _axes(channels: list[GroundMotion]) -> list[GroundMotion]:
    """The horizontals, or else the vertical. Up to two of unknown direction pass as horizontal."""
    upright = [each for each in channels if "tilted" not in each.flags]
    level, unknown, vertical = (
        [c for c in upright if c.horizontal is h] for h in (True, None, False)
    )
    return (level + unknown if len(level + unknown) <= 2 else level) or vertical


def _holds_s_waves(motion: GroundMotion, origin_time: float, distance_km: float) -> bool:
    start = motion.start - origin_time
    end = start + motion.acceleration_m_s2.size * motion.dt_s
    return start < distance_km / _SLOWEST_KM_S + 2 and end > distance_km / _LG_KM_S + 1


def _residual(
    event: str,
    station: str,
    magnitude: float,
    distance_km: float,
    channels: list[GroundMotion],
    settings: Settings,
) -> RecordResidual:
    first, model = channels[0], settings.model
    vertical = first.horizontal is False
    low_hz, high_hz = first.band_hz[0] or 0.0, first.band_hz[1] or 0.4 / first.dt_s

    def gain(frequency: Floats) -> Floats:
        passed = ((1 + (low_hz / frequency) ** 8) * (1 + (frequency / high_hz) ** 16)) ** -0.5
        return passed / (model.site.horizontal_over_vertical(frequency) if vertical else 1)

    has_term = model.site._station_gain(station, [1.0]) is not None
    settings = replace(settings, station=station if has_term else None)
    if settings.method == "rvt":
        simulated = by_random_vibration(magnitude, distance_km, settings, gain)
    else:
        simulated = Trials(magnitude, distance_km, settings, gain).statistics()[0]
    peaks = [record_peaks(each.acceleration_m_s2, each.dt_s, settings, None) for each in channels]
    observed = np.exp(np.log(np.maximum(peaks, 1e-300)).mean(axis=0)).tolist()
    usable = [True, True, *(period * low_hz <= 0.8 for period in settings.periods_s)]
    values = tuple(value if ok else None for value, ok in zip(observed, usable, strict=True))
    return RecordResidual(
        event, station, magnitude, distance_km, vertical, values, tuple(simulated.tolist())
    )
