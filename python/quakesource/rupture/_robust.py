"""Length and strike from a cluster of aftershocks, leaning on magnitude where they are few."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, Mask
from quakesource._rupture_geometry import Plane, heading, nodal_planes, scaling_length_km, turn_deg
from quakesource.rupture._cloud import Cloud, Extent

_Z90 = 1.645
# Epicentres in a quick catalogue may be this far off.
_LOCATION_KM = 25.0
_FARTHEST_LENGTHS = 4.0
# Earlier events count as this many aftershocks at most.
_MOST_EARLIER = 5
# Scatter of log10 length about magnitude alone, and with aftershocks at their full weight.
_SCALING_SIGMA, _LEAST_SIGMA = 0.21, 0.15
# A cloud's axis misses the fault's even with many events, the more so the rounder it is.
_AXIS_SIGMA_DEG, _ROUND_SIGMA_DEG = 10.0, 30.0
_MECHANISM_SIGMA_DEG = 10.0
_DECISIVE_ODDS = 4.0


@dataclass(frozen=True)
class Tuning:
    """The constants that `benches/ruptures.py` cross-validates."""

    link_lengths: float = 0.75
    tail_freedom: float = 3.0
    earlier_weight: float = 0.5
    trimmed_share: float = 0.05
    greatest_weight: float = 0.6
    half_weight_events: float = 4.0


def robust_extent(cloud: Cloud, tuning: Tuning = Tuning()) -> Extent:
    scale_km = scaling_length_km(cloud.magnitude)
    used = _linked(cloud.aftershocks_km, tuning.link_lengths * scale_km + _LOCATION_KM, scale_km)
    points = cloud.aftershocks_km[used]
    if not len(points):
        interval = _length_interval(scale_km, 0.0)
        return Extent(
            scale_km,
            interval,
            None,
            None,
            scale_km / 2,
            0.0,
            used,
            None,
            ("length_from_magnitude",),
        )

    earlier = cloud.earlier_km[np.hypot(*cloud.earlier_km.T) < scale_km]
    strike, sigma_deg = _axis(points, earlier, scale_km, tuning)
    plane, flags = None, []
    if cloud.mechanism is not None:
        plane, decided = _choose_plane(cloud.mechanism, strike, sigma_deg)
        strike = plane[0] % 180
        parallel = turn_deg(*(each[0] for each in nodal_planes(cloud.mechanism))) < 30
        sigma_deg = _MECHANISM_SIGMA_DEG * (1 if decided else 1.5) if decided or parallel else 90
        flags += [] if decided else ["plane_uncertain"]
    reach = min(90.0, _Z90 * sigma_deg)
    flags += ["strike_uncertain"] if reach > 45 else []

    east, north = heading(strike)
    along, across = np.sort(points @ [east, north]), np.sort(points @ [north, -east])
    shares = np.array([tuning.trimmed_share, 1 - tuning.trimmed_share])
    first, last = np.interp(shares * (along.size - 1), np.arange(along.size), along)
    # The rupture began at the epicentre, so it reaches that far at least.
    behind, ahead = max(-first, 0.0), max(last, 0.0)
    seen_km = max(behind + ahead, scale_km / 10)
    trust = len(points) / (len(points) + tuning.half_weight_events)
    length = float(scale_km * (seen_km / scale_km) ** (tuning.greatest_weight * trust))
    return Extent(
        length_km=length,
        length_interval_km=_length_interval(length, trust),
        strike_deg=strike,
        strike_interval_deg=(strike - reach, strike + reach),
        behind_km=float(length * (behind / (behind + ahead) if behind + ahead else 0.5)),
        aside_km=float(trust * across[across.size // 2]),
        used=used,
        plane=plane,
        flags=tuple(flags),
    )


def _length_interval(length_km: float, trust: float) -> tuple[float, float]:
    factor = 10 ** (_Z90 * (_SCALING_SIGMA + trust * (_LEAST_SIGMA - _SCALING_SIGMA)))
    return length_km / factor, length_km * factor


def _linked(points_km: Floats, link_km: float, scale_km: float) -> Mask:
    """The events that steps of `link_km` join to the epicentre. Cells stand in for crowds."""
    near = np.flatnonzero(np.hypot(*points_km.T) < _FARTHEST_LENGTHS * scale_km + _LOCATION_KM)
    cells = np.round(points_km[near] / (link_km / 8)) @ np.array([1, 1j])
    waiting, frontier = np.array(list(set(cells.tolist())), dtype=complex), np.zeros(1, complex)
    joined: set[complex] = set()
    while frontier.size:
        close = (np.abs(waiting[:, None] - frontier) < 8).any(axis=1)
        frontier, waiting = waiting[close], waiting[~close]
        joined.update(frontier.tolist())
    used = np.zeros(len(points_km), dtype=bool)
    used[near] = [cell in joined for cell in cells.tolist()]
    return used


def _axis(
    points_km: Floats, earlier_km: Floats, scale_km: float, tuning: Tuning
) -> tuple[float, float]:
    """The long axis of a Student's t cloud, which stray events hardly turn, and its error."""
    everything = np.vstack([[0, 0], points_km, earlier_km])
    each_earlier = tuning.earlier_weight * min(1, _MOST_EARLIER / max(1, len(earlier_km)))
    counts = np.append(np.ones(1 + len(points_km)), np.full(len(earlier_km), each_earlier))
    weights, floor = counts, (0.03 * scale_km) ** 2 * np.eye(2)
    for _ in range(8):
        offsets = everything - weights @ everything / weights.sum()
        spread = (offsets.T * weights) @ offsets / weights.sum() + floor
        distances = (offsets @ np.linalg.inv(spread) * offsets).sum(axis=1)
        weights = counts * (tuning.tail_freedom + 2) / (tuning.tail_freedom + distances)
        weights[0] = 1
    (minor, major), directions = np.linalg.eigh(spread)
    # A few events fall in a line by chance, so the usual roundness counts as three more.
    roundness = (len(points_km) * minor / major + 3 * 0.5) / (len(points_km) + 3)
    sampling = math.degrees(math.sqrt(roundness / len(points_km)) / (1 - roundness))
    sigma = math.hypot(sampling, _AXIS_SIGMA_DEG + _ROUND_SIGMA_DEG * roundness)
    return math.degrees(math.atan2(*directions[:, 1])) % 180 % 180, sigma


def _choose_plane(mechanism: Plane, strike: float, sigma_deg: float) -> tuple[Plane, bool]:
    """The nodal plane along the cloud, and whether the cloud decides.

    Epicentres cannot tell the two planes of a thrust apart. The shallower is then taken, as it
    is the fault of most large ones.
    """
    planes = nodal_planes(mechanism)
    misses = [turn_deg(plane[0], strike) for plane in planes]
    log_odds = (misses[1] ** 2 - misses[0] ** 2) / (2 * (sigma_deg**2 + _MECHANISM_SIGMA_DEG**2))
    if turn_deg(planes[0][0], planes[1][0]) < 30:
        return min(planes, key=lambda plane: plane[1]), False
    return planes[log_odds < 0], abs(log_odds) > math.log(_DECISIVE_ODDS)
