"""Simulated peaks against those of real records, as in chapter 4 of Atkinson (1993)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats, InputError, NoResultError, as_lists
from quakesource._domain import Event
from quakesource.io import Metadata, Traces, load_events, load_inventory, load_traces
from quakesource.model import ModelLike, RegionalModel, load_model
from quakesource.motion._simulation._grid import measure_names, warn_of_limits
from quakesource.motion._simulation._peaks import Trials, by_random_vibration, record_peaks
from quakesource.motion._simulation._settings import PERIODS_S, Settings

if TYPE_CHECKING:
    import pandas as pd
    from obspy import Inventory, Stream

    from quakesource._domain import Hypocentre, Place
    from quakesource._records import GroundMotion

_DISTANCE_EDGES_KM = (0.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 20_000.0)
# A record must begin before the slowest S wave could arrive, and end after the Lg wave does.
_SLOWEST_KM_S, _LG_KM_S = 2.0, 3.3


@dataclass(frozen=True)
class RecordResidual:
    """One station's peaks, as the geometric mean of its horizontals, beside the model's.

    A period outside the record's band has None.
    """

    event: str
    station: str
    magnitude: float
    distance_km: float
    vertical: bool
    observed: tuple[float | None, ...]
    simulated: tuple[float, ...]


@dataclass(frozen=True)
class Bias:
    """The mean of log10(observed / simulated) over a range of distance, and its spread."""

    measure: str
    from_km: float
    to_km: float
    records: int
    bias: float
    standard_error: float | None
    sigma: float | None


@dataclass(frozen=True)
class ComparisonResult:
    """The bias of each measure by range of distance, and over all distances in `overall`."""

    model: str
    periods_s: tuple[float, ...]
    measures: tuple[str, ...]
    overall: tuple[Bias, ...]
    by_distance: tuple[Bias, ...]
    records: tuple[RecordResidual, ...]
    rejected: tuple[dict[str, str], ...]

    def to_dict(self) -> dict[str, Any]:
        return as_lists(asdict(self))

    def to_frame(self) -> pd.DataFrame:
        """A row for each measure and range of distance."""
        import pandas as pd

        return pd.DataFrame(map(asdict, self.by_distance))

    def _residuals(self) -> Floats:
        return _residuals(self.records)


def compare_motion(
    waveforms: Stream,
    inventory: Inventory | None = None,
    events: Any = (),
    *,
    model: ModelLike = "generic",
    magnitude: float | None = None,
    distance_km: float | None = None,
    units: str | None = None,
    periods_s: ArrayLike = PERIODS_S,
    damping: float = 0.05,
    method: str = "rvt",
    rvt_method: str = "bj84",
    trials: int = 100,
    seed: int = 0,
    window: str = "saragoni-hart",
    dt_s: float | None = None,
) -> ComparisonResult:
    """Measure how far a model's PGA, PGV and PSA lie from those of real records.

    Each station is simulated at its own distance, in its record's pass band, and with its term
    if the model has one.

    Parameters
    ----------
    waveforms, inventory, events
        The records, their metadata, and one ObsPy event or several.
    magnitude : float, optional
        Moment magnitude of a single event. By default each event's own Mw.
    distance_km : float, optional
        For records that state no event or coordinates, such as AT2 files: the hypocentral
        distance of them all. It needs `magnitude`, and an empty list of events.
    units : str, optional
        The unit of records that are already corrected.
    model, periods_s, damping, method, rvt_method, trials, seed, window, dt_s
        As for `simulate_motion`.
    """
    settings = Settings(
        periods_s=np.atleast_1d(periods_s).tolist(),
        damping=damping,
        method=method,
        rvt_method=rvt_method,
        trials=trials,
        seed=seed,
        window=window,
        dt_s=dt_s,
    )
    traces, catalog = load_traces(waveforms), load_events(events)
    metadata = Metadata(load_inventory(inventory, traces), units)
    if magnitude is not None and len(catalog) > 1:
        raise InputError("one magnitude cannot serve several events; give each its Mw")
    if (distance_km is None) != bool(catalog) or (magnitude is None and not catalog):
        raise InputError("give either events, or one magnitude and one distance for all records")
    regional = load_model(model)
    if magnitude is not None:
        regional._point_distance_km(magnitude, 1.0 if distance_km is None else distance_km)
    records, rejected = [], []
    sources: list[Event | None] = [*catalog] or [None]
    for event in sources:
        found, lost = _compare_event(
            traces, metadata, _Source.of(event, magnitude, distance_km), regional, settings
        )
        records += found
        rejected += lost
    if not records:
        reasons = "; ".join(f"{each['station']}: {each['reason']}" for each in rejected[:3])
        raise NoResultError(f"no record can be compared ({reasons or 'none covers the event'})")

    magnitudes, distances = np.array([(each.magnitude, each.distance_km) for each in records]).T
    warn_of_limits(regional, magnitudes, distances)
    measures, residuals = measure_names(settings.periods_s), _residuals(records)

    def biases(low: float, high: float) -> list[Bias]:
        inside = residuals[(distances >= low) & (distances <= high)]
        columns = [column[np.isfinite(column)] for column in inside.T]
        return [
            _bias(name, low, high, c) for name, c in zip(measures, columns, strict=True) if c.size
        ]

    return ComparisonResult(
        regional.name,
        settings.periods_s,
        tuple(measures),
        tuple(biases(float(distances.min()), float(distances.max()))),
        tuple(bias for edges in pairwise(_DISTANCE_EDGES_KM) for bias in biases(*edges)),
        tuple(records),
        tuple(rejected),
    )


def _residuals(records: Sequence[RecordResidual]) -> Floats:
    observed = np.array([each.observed for each in records], dtype=np.float64)
    return np.log10(observed / [each.simulated for each in records])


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
    model: RegionalModel,
    settings: Settings,
) -> tuple[list[RecordResidual], list[dict[str, str]]]:
    from quakesource._records import ground_acceleration

    name, mw = source.name, float(source.mw)
    if source.time is not None:
        traces = traces.cut(source.time - 60, source.time + 600, keep_clockless=True)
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
            records[station] = _residual(name, station, mw, distance, used, model, settings)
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
    model: RegionalModel,
    settings: Settings,
) -> RecordResidual:
    first = channels[0]
    vertical = first.horizontal is False
    low_hz, high_hz = first.band_hz[0] or 0.0, first.band_hz[1] or 0.4 / first.dt_s

    def gain(frequency: Floats) -> Floats:
        passed = ((1 + (low_hz / frequency) ** 8) * (1 + (frequency / high_hz) ** 16)) ** -0.5
        return passed / (model.site.horizontal_over_vertical(frequency) if vertical else 1)

    has_term = model.site._station_gain(station, [1.0]) is not None
    settings = replace(settings, station=station if has_term else None)
    if settings.method == "rvt":
        simulated = by_random_vibration(model, magnitude, distance_km, settings, gain)
    else:
        simulated = Trials(model, magnitude, distance_km, settings, gain).statistics()[0]
    peaks = [record_peaks(each.acceleration_m_s2, each.dt_s, settings, None) for each in channels]
    observed = np.exp(np.log(np.maximum(peaks, 1e-300)).mean(axis=0)).tolist()
    usable = [True, True, *(period * low_hz <= 0.8 for period in settings.periods_s)]
    values = tuple(value if ok else None for value, ok in zip(observed, usable, strict=True))
    return RecordResidual(
        event, station, magnitude, distance_km, vertical, values, tuple(simulated.tolist())
    )
