"""Each event's corner and stress drop as a value with an error, or as a limit."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from quakesource._base import Floats, warn
from quakesource._domain import Columns, brune
from quakesource.scaling._lines import CONFIDENCE

CORNER = ("fc_hz", "fc_low_hz", "fc_high_hz")
STRESS = ("stress_drop_mpa", "stress_drop_low_mpa", "stress_drop_high_mpa")
_MW = ("mw", "mw_low", "mw_high")
_SIGMAS = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
# A limit is a cautious bound, and the corner may have been lost at up to twice that frequency.
_CAUTION = math.log10(2)
_EDGE_PERCENT = 99


@dataclass(frozen=True, eq=False)
class Measurements:
    """Logarithms that the error of the moment does not enter: `y` less `moment_power` log M0.

    `side` is 1 for a lower limit, -1 for an upper one and 0 for a value. `y` is NaN where there is
    neither. In `tight`, the limits are moved toward the edges of the band.
    """

    y: Floats
    tight: Floats
    side: Floats
    variance: Floats
    moment_power: float


def drop_inverted_intervals(table: Columns) -> None:
    for _, low, high in (CORNER, STRESS, _MW):
        if (rows := np.flatnonzero(table[low] > table[high])).size:
            warn(
                f"{low} exceeds {high} for {rows.size:,} of {table[low].size:,} events, such as "
                f"{str(table['id'][rows[0]])!r}; those intervals are not used"
            )
            table[low][rows] = table[high][rows] = np.nan


def has_intervals(table: Columns) -> bool:
    """Whether any value comes with its error. The limit of a missing value is none."""
    ends = (
        table[value] + np.fmin(table[low], table[high])
        for value, low, high in (CORNER, STRESS, _MW)
    )
    return any(np.isfinite(each).any() for each in (*ends, table["mw_sigma"]))


def mw_variance(table: Columns) -> Floats:
    stated = table["mw_sigma"]
    return _filled(np.where(np.isnan(stated), _sigma(*(table[name] for name in _MW)), stated) ** 2)


def corners(table: Columns) -> Measurements:
    y, side, sigma = _read(*(np.log10(table[name]) for name in CORNER))
    return Measurements(y, y + _tightening(y, side), side, _filled(sigma**2), 0.0)


def stress_drops(table: Columns, corner: Measurements) -> Measurements:
    """A stress drop is M0 fc³ times a constant, so it errs as the corner does."""
    log_moment = np.log10(table["moment_n_m"])
    y, side, sigma = _read(*(np.log10(table[name]) for name in STRESS))
    # The limits that `source` gives are widened by the moment's error, which the fit adds itself.
    known = np.isfinite(table["radius_constant"] + corner.y) & np.isnan(table["stress_drop_mpa"])
    radius_m = 1e3 * table["radius_constant"] * table["velocity_km_s"] / 10**corner.y
    y[known] = np.log10(brune.stress_drop_mpa(table["moment_n_m"][known], radius_m[known]))
    side[known] = corner.side[known]
    if corner.variance.any():
        variance = 9 * corner.variance
    else:
        variance = _filled(np.maximum(sigma**2 - 1.5**2 * mw_variance(table), 0))
    y -= log_moment
    like_corner = np.isfinite(corner.y) & (side == corner.side)
    shift = np.where(like_corner, corner.tight - corner.y, _tightening(y / 3, side))
    return Measurements(y, y + 3 * shift, side, variance, 1.0)


def _read(value: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats, Floats]:
    """Two limits without a value stand for their middle, with the error that they span."""
    value = np.where(np.isnan(value), (low + high) / 2, value)
    limited = np.isnan(value)
    side = limited * (1.0 * np.isfinite(low) - np.isfinite(high))
    return np.where(limited, np.fmin(low, high), value), side, _sigma(value, low, high)


def _sigma(value: Floats, low: Floats, high: Floats) -> Floats:
    one_sided = np.abs(value - np.fmin(low, high))
    return np.where(np.isnan(low + high), one_sided, (high - low) / 2) / _SIGMAS


def _filled(variance: Floats) -> Floats:
    """An event that states no error is taken to be like the others."""
    stated = np.isfinite(variance)
    return np.where(stated, variance, np.median(variance[stated]) if stated.any() else 0.0)


def _tightening(log_fc: Floats, side: Floats) -> Floats:
    """How far each limit could move toward the highest or lowest corners that were resolved."""
    if not (resolved := log_fc[(side == 0) & np.isfinite(log_fc)]).size:
        return np.zeros(side.size)
    edge = np.where(side > 0, *np.percentile(resolved, [_EDGE_PERCENT, 100 - _EDGE_PERCENT]))
    return side * np.clip(side * (edge - log_fc), 0, _CAUTION)
