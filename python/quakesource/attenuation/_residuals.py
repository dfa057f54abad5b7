"""What the residuals still hold: trends with distance, depth and region, and steps in time."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, Mask
from quakesource.attenuation._network import Network

_BIN_DECADES = 0.15
_DEPTH_EDGES_KM = (-10, 8, 16, 30, 70, 800)
_MOST_REGIONS = 20
# A step must be a factor of two, this many standard errors, and have records on both sides.
_LEAST_STEP, _LEAST_SCORE, _LEAST_RECORDS = 0.3, 5.0, 3


@dataclass(frozen=True)
class ResidualBin:
    """The mean residual of a group's records around one distance, over all frequencies."""

    group: str
    distance_km: float
    records: int
    mean: float
    standard_error: float | None


@dataclass(frozen=True)
class Step:
    """A lasting change in a station's residuals, in log10 units, from one event on."""

    station: str
    size: float
    first_event: str
    time: str | None
    records_before: int
    records_after: int


def row_means(values: Floats) -> Floats:
    """The mean of each row's defined values; NaN where it has none."""
    counts = np.isfinite(values).sum(axis=1)
    return np.nansum(values, axis=1) / np.where(counts, counts, np.nan)


def distance_bins(distance_km: Floats) -> NDArray[np.intp]:
    return np.floor(np.log10(distance_km) / _BIN_DECADES).astype(np.intp)


def binned_residuals(network: Network, residuals: Floats) -> tuple[ResidualBin, ...]:
    """By distance, for all records and for each range of depth and each region.

    An event's residuals average zero, so depth and region can show only in their trend.
    """
    groups: dict[str, Mask] = {"all": np.isfinite(residuals)}
    if (depth := network.detail("depth_km")) is not None:
        for low, high in pairwise(_DEPTH_EDGES_KM):
            groups[f"depth {max(low, 0)}-{high} km"] = (depth >= low) & (depth < high)
    if (region := network.detail("region")) is not None:
        for name in sorted(set(region.tolist()) - {""})[:_MOST_REGIONS]:
            groups[f"region {name}"] = region == name
    distance = network.records.distance_km
    bins, found = distance_bins(distance), []
    for name, members in groups.items():
        usable = members & groups["all"]
        for number in sorted(set(bins[usable].tolist())):
            inside = usable & (bins == number)
            values, centre = residuals[inside], np.exp(np.log(distance[inside]).mean())
            error = float(values.std(ddof=1) / values.size**0.5) if values.size > 2 else None
            found.append(ResidualBin(name, float(centre), values.size, float(values.mean()), error))
    return tuple(found)


def record_times(network: Network) -> NDArray[Any]:
    """Each record's origin time or, if any is unknown, the row at which its event first appears."""
    times = network.detail("time")
    if times is not None and not np.isnat(times).any():
        return times
    first_rows = np.full(network.records.events, network.order.size)
    np.minimum.at(first_rows, network.records.event, network.order)
    return first_rows[network.records.event]


def find_steps(network: Network, residuals: Floats) -> tuple[Step, ...]:
    times, station = record_times(network), network.records.station
    rows = np.flatnonzero(np.isfinite(residuals))
    rows = rows[np.lexsort((times[rows], station[rows]))]
    steps = []
    for own in np.split(rows, np.flatnonzero(np.diff(station[rows])) + 1):
        values, count = residuals[own] - residuals[own].mean(), own.size
        before = np.arange(_LEAST_RECORDS, count - _LEAST_RECORDS + 1)
        if before.size < 3:
            continue
        balance = before * (count - before) / count
        sizes = -np.cumsum(values)[before - 1] / balance
        best = np.argmax(sizes**2 * balance)
        explained = sizes[best] ** 2 * balance[best]
        variance = (values @ values - explained) / (count - 2)
        if abs(sizes[best]) >= _LEAST_STEP and explained >= _LEAST_SCORE**2 * variance:
            row, earlier = own[before[best]], int(before[best])
            date = str(times[row])[:10] if times.dtype.kind == "M" else None
            names = (
                network.station_names[station[row]],
                network.event_names[network.records.event[row]],
            )
            steps.append(
                Step(names[0], float(sizes[best]), names[1], date, earlier, count - earlier)
            )
    return tuple(steps)
