"""What a network's records say together: H/V, and duration against distance."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, median

_LEAST_RECORDS = 3
# In log10 units: the departure from which Atkinson (1993) calls a station's H/V anomalous.
_ANOMALOUS = 0.05
_DISTANCE_BINS_PER_DECADE = 5
# Durations scatter in proportion to 0.5 + 0.05 R, so far records must not rule their line.
_SCATTER_KM = 10.0


@dataclass(frozen=True)
class Line:
    """A least-squares line, with the 90% confidence interval of each coefficient."""

    intercept: float
    slope: float
    intercept_interval: tuple[float, float]
    slope_interval: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Ratio:
    """log10 H/V at each frequency: its mean, 90% limits and scatter. `fit` is against log10 f."""

    records: int
    count: NDArray[np.intp]
    log10_mean: Floats
    log10_low: Floats
    log10_high: Floats
    log10_sigma: Floats
    fit: Line | None


@dataclass(frozen=True, eq=False)
class StationRatio(Ratio):
    """`departure` is from the network's mean, over all frequencies, in log10 units."""

    station: str
    departure: float
    anomalous: bool


@dataclass(frozen=True, eq=False)
class Durations:
    """The median rms duration in bins of distance, and a line in s against km."""

    distance_km: Floats
    median_s: Floats
    count: NDArray[np.intp]
    fit: Line | None


def network_ratio(frequency_hz: Floats, log_ratio: Floats) -> Ratio:
    count, mean, sigma, reach = _means(log_ratio)
    record, column = np.nonzero(np.isfinite(log_ratio))
    fit = fit_line(np.log10(frequency_hz)[column], log_ratio[record, column], record)
    return Ratio(np.unique(record).size, count, mean, mean - reach, mean + reach, sigma, fit)


def station_ratios(
    frequency_hz: Floats, log_ratio: Floats, stations: NDArray[Any], network: Ratio
) -> tuple[StationRatio, ...]:
    measured = np.isfinite(log_ratio).any(axis=1)
    found = []
    for station in sorted(set(stations[measured].tolist())):
        own = log_ratio[measured & (stations == station)]
        _, departure, _, reach = _means(np.nanmean(own - network.log10_mean, axis=1)[:, None])
        found.append(
            StationRatio(
                **vars(network_ratio(frequency_hz, own)),
                station=station,
                departure=float(departure[0]),
                anomalous=bool(abs(departure[0]) > np.maximum(_ANOMALOUS, reach[0])),
            )
        )
    return tuple(found)


def durations_by_distance(distance_km: Floats, duration_s: Floats) -> Durations:
    known = np.isfinite(duration_s)
    distance, duration = distance_km[known], duration_s[known]
    bins = np.floor(_DISTANCE_BINS_PER_DECADE * np.log10(distance))
    groups = [bins == each for each in np.unique(bins)]
    return Durations(
        np.array([median(distance[group]) for group in groups]),
        np.array([median(duration[group]) for group in groups]),
        np.array([group.sum() for group in groups], dtype=np.intp),
        fit_line(distance, duration, np.arange(distance.size), 1 / (distance + _SCATTER_KM) ** 2),
    )


def fit_line(
    x: Floats, y: Floats, record: NDArray[np.intp], weights: Floats | float = 1.0
) -> Line | None:
    """The intervals count records rather than values, since one record's values go together."""
    count = np.unique(record).size
    if count < _LEAST_RECORDS or np.ptp(x) <= 0.01 * np.abs(x).max():
        return None
    design = np.array([np.ones_like(x), x])
    influence = np.linalg.solve((weights * design) @ design.T, weights * design)
    coefficients = influence @ y
    pulls = np.array([np.bincount(record, row * (y - coefficients @ design)) for row in influence])
    reach = _student(count - 2) * np.sqrt(np.sum(pulls**2, axis=1) * count / (count - 2))
    (a, b), (da, db) = coefficients.tolist(), reach.tolist()
    return Line(a, b, (a - da, a + da), (b - db, b + db))


def _means(values: Floats) -> tuple[NDArray[np.intp], Floats, Floats, Floats]:
    """Each column's count, mean, standard deviation, and half the 90% interval of its mean."""
    count = np.isfinite(values).sum(axis=0)
    mean = np.nansum(values, axis=0) / np.where(count > 0, count, np.nan)
    freedom = np.where(count > 1, count - 1, np.nan)
    sigma = np.sqrt(np.nansum((values - mean) ** 2, axis=0) / freedom)
    return count, mean, sigma, _student(freedom) * sigma / np.sqrt(freedom + 1)


def _student(freedom: Floats | int) -> Floats:
    from scipy.special import stdtrit

    return np.asarray(stdtrit(freedom, 0.95), dtype=np.float64)
