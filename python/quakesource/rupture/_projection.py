"""Kwong's (2011) methods: epicentres projected on lines through the mainshock, and binned."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, Mask
from quakesource._domain import EARTH_RADIUS_KM
from quakesource._rupture_geometry import heading, scaling_length_km
from quakesource.rupture._cloud import Cloud, Extent
from quakesource.rupture._settings import Settings


@dataclass(frozen=True)
class Profile:
    """The span of the bins that hold most events, and the count in the fullest bin."""

    behind_km: float
    length_km: float
    peak: int


def with_epicentre(points_km: Floats) -> Floats:
    return np.vstack([np.zeros(2), points_km])


def azimuths_deg(settings: Settings) -> Floats:
    return np.arange(0, 180 - 1e-9, settings.step_deg, dtype=np.float64)


def profile(points_km: Floats, azimuth_deg: float, settings: Settings) -> Profile:
    """Grow both ways from the epicentre's bin until enough is held, then trim empty ends."""
    bins = np.rint(points_km @ heading(azimuth_deg) / settings.bin_km).astype(int)
    needed = max(1, math.ceil(settings.contained_share * len(bins) - 1e-9))
    held = bins[np.abs(bins) <= np.sort(np.abs(bins))[needed - 1]]
    first, last = int(held.min()), int(held.max())
    return Profile(
        (0.5 - first) * settings.bin_km,
        (last - first + 1) * settings.bin_km,
        int(np.bincount(bins - bins.min()).max()),
    )


def elongation(points_km: Floats, strike_deg: float, settings: Settings) -> float:
    along, across = (profile(points_km, strike_deg + turn, settings) for turn in (0, 90))
    return along.length_km / across.length_km


def mean_axis_deg(axes_deg: Floats) -> float | None:
    """The mean of directions that repeat every 180°; None where they cancel."""
    mean = np.exp(2j * np.radians(axes_deg)).mean()
    return None if abs(mean) < 1e-6 else round(math.degrees(np.angle(mean)) / 2, 6) % 180


def projected_extent(cloud: Cloud, settings: Settings) -> Extent:
    expected_km = scaling_length_km(cloud.magnitude)
    half_box_km = settings.box_lengths * expected_km / 2
    extent = _extent_in_box(cloud, half_box_km, settings)
    if extent.length_km >= settings.doubling_lengths * expected_km:
        return _extent_in_box(cloud, 2 * half_box_km, settings)
    return extent


def _extent_in_box(cloud: Cloud, half_box_km: float, settings: Settings) -> Extent:
    points = with_epicentre(cloud.aftershocks_km)
    kept = np.abs(points).max(axis=1) <= half_box_km
    kept[kept] = _has_neighbours(points[kept], settings)
    kept[0] = True  # the mainshock is on the rupture, however far its aftershocks are
    points, used = points[kept], kept[1:]
    if not used.any():
        length = scaling_length_km(cloud.magnitude)
        flags = ("length_from_magnitude",)
        return Extent(length, None, None, None, length / 2, 0.0, used, flags=flags)

    strikes = azimuths_deg(settings)
    across = [profile(points, strike + 90, settings) for strike in strikes]
    by_length = settings.method == "min-length"
    scores = np.array([-each.length_km if by_length else each.peak for each in across])
    tied = strikes[scores == scores.max()]
    length = float(np.mean([profile(points, each, settings).length_km for each in tied]))
    strike = mean_axis_deg(tied)
    if strike is None:
        return Extent(length, None, None, None, length / 2, 0.0, used)
    along = profile(points, strike, settings)
    return Extent(length, None, strike, None, length * along.behind_km / along.length_km, 0.0, used)


def _has_neighbours(points_km: Floats, settings: Settings) -> Mask:
    radius_km = math.radians(settings.neighbour_deg) * EARTH_RADIUS_KM
    squares = (points_km**2).sum(axis=1)
    # |a - b|² = |a|² + (a, 1)·(-2 b, |b|²): one product for a block of events.
    left = np.column_stack([points_km, np.ones(len(points_km))])
    right = np.vstack([-2 * points_km.T, squares])
    counts = []
    for start in range(0, len(points_km), 32):
        block = slice(start, start + 32)
        near = left[block] @ right <= radius_km**2 - squares[block, None]
        counts.append([np.count_nonzero(row) - 1 for row in near])
    return np.concatenate(counts) >= settings.neighbour_share * (len(points_km) - 1) - 1e-9
