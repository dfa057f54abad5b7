"""One corner frequency for all stations; a level and a high cut for each.

Misfits are chi-squared, so that priors add to them and exp(-misfit / 2) is a probability.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from quakesource import scaling
from quakesource._arrays import Floats, median
from quakesource._records._spectra import POINTS_PER_DECADE
from quakesource.kernels._source_fit import misfit_surface
from quakesource.source._fit import (
    FALL_OFFS,
    EventFit,
    StationFit,
    inside_band,
    log_corner,
    log_high_cut,
    resolved_fall_off,
)
from quakesource.source._observe import Observation
from quakesource.source._result import Profile

# Standard deviations are in log10 units.
_STRESS_PRIOR_SIGMA = 0.7
_FMAX_PRIOR_HZ, _FMAX_PRIOR_SIGMA = 12.0, 0.4
_KAPPA_PRIOR_S, _KAPPA_PRIOR_SIGMA = 0.03, 0.4
_SHAPE_SIGMA = 0.1
_CORRECTION_ERROR = 0.4
# Errors persist over a quarter of a decade, and a little from station to station.
_CORRELATED_POINTS = POINTS_PER_DECADE / 4
_STATION_CORRELATION = 0.15
_CORNER_STEP_DECADES = 0.05
_LATTICE = (-4 * POINTS_PER_DECADE, 7 * POINTS_PER_DECADE)
# The rise in chi-squared that bounds 90% of one parameter.
_CHI2_90 = 2.71


@dataclass(frozen=True, eq=False)
class _HighCuts:
    """The trial high cuts: `values` is fmax or kappa, and `n` is None for kappa."""

    values: Floats
    n: Floats | None
    prior: Floats

    @cached_property
    def _table(self) -> Floats:
        frequency = 10 ** (np.arange(*_LATTICE) / POINTS_PER_DECADE)
        if self.n is None:
            return _log_kappa_cut(frequency, self.values)
        return log_high_cut(frequency, self.values, self.n)

    def terms(self, frequency_hz: Floats) -> Floats:
        """All spectra lie on one lattice of frequencies, so one table serves them."""
        first = round(POINTS_PER_DECADE * np.log10(frequency_hz[0])) - _LATTICE[0]
        return self._table[:, first : first + frequency_hz.size].copy()


def _log_kappa_cut(frequency_hz: Floats, kappa_s: Floats | float) -> Floats:
    return -np.pi * np.log10(np.e) * np.multiply.outer(kappa_s, frequency_hz)


@lru_cache(maxsize=16)
def _high_cuts(kind: str, top_decade: int) -> _HighCuts:
    if kind == "kappa":
        kappa = np.geomspace(10.0 ** -(top_decade + 2), 0.5, 160)
        return _HighCuts(kappa, None, _prior(kappa, _KAPPA_PRIOR_S, _KAPPA_PRIOR_SIGMA))
    grids = np.meshgrid(10 ** np.arange(0, top_decade + 0.51, 0.06), FALL_OFFS, indexing="ij")
    fmax, n = (grid.ravel() for grid in grids)
    return _HighCuts(fmax, n, _prior(fmax, _FMAX_PRIOR_HZ, _FMAX_PRIOR_SIGMA))


def _prior(values: Floats, centre: float, sigma: float) -> Floats:
    """Student's t in the logarithm: it breaks ties, and yields to clear data."""
    return 5 * np.log1p((np.log10(values / centre) / sigma) ** 2 / 4)


class _Station:
    """A station's misfit at every pair of trial corner and trial high cut."""

    def __init__(self, observation: Observation, corners_hz: Floats, cuts: _HighCuts) -> None:
        self.observation, self.cuts = observation, cuts
        self.frequency = observation.frequency_hz[observation.band]
        self.data = np.log10(observation.displacement[observation.band])
        self.weights = _weights(observation)
        self.cut_terms = cuts.terms(self.frequency)
        corner_terms = log_corner(self.frequency, corners_hz)
        self.squares = misfit_surface(
            self.data, self.weights, corner_terms, self.cut_terms, threads=1
        )
        # A station that no curve fits must not dictate the corner.
        self.scale = max(1.0, self.squares.min() * _CORRELATED_POINTS / self.frequency.size)
        misfit = self.squares + self.scale * cuts.prior
        best = misfit.argmin(axis=1)
        self.misfit = misfit[np.arange(best.size), best] / self.scale
        residual = self.data - corner_terms - self.cut_terms[best]
        self.log_moment = np.log10(observation.moment_per_level) + self._mean(residual)

    def _mean(self, values: Floats) -> Floats:
        return values @ self.weights / self.weights.sum()

    def fit_at(self, fc_hz: float, resolved: bool, corners_hz: Floats) -> StationFit:
        """The level and the high cut that go with the event's corner."""
        corner = log_corner(self.frequency, [fc_hz])
        squares = misfit_surface(self.data, self.weights, corner, self.cut_terms, threads=1)[0]
        # Weigh the trial cuts by the scatter that the fit leaves: clean data give a sharp one.
        scale = max(0.005, squares.min() * _CORRELATED_POINTS / self.frequency.size)
        chance = _probability(squares / scale + self.cuts.prior)
        logs = np.log10(self.cuts.values)
        value = float(10 ** (chance @ logs))
        sharp = np.sqrt(chance @ (logs - np.log10(value)) ** 2) < 0.2
        inner = self.cuts.values[0] * 1.1 < value < self.cuts.values[-1] / 1.1
        frequency, found = self.observation.frequency_hz, {}
        if self.cuts.n is None:
            log_cut = _log_kappa_cut(frequency, value)
            found["kappa_s"] = value if sharp and inner else None
        else:
            n = float(chance @ self.cuts.n)
            log_cut = log_high_cut(frequency, value, n)
            if sharp and inner and inside_band(value, self.observation):
                at_bound = self.cuts.n[chance.argmax()] in FALL_OFFS[[0, -1]]
                vague = chance @ (self.cuts.n - n) ** 2 > 2.0**2
                found = {"fmax_hz": value, "n": None if at_bound or vague else resolved_fall_off(n)}
        per_value = 1 if self.cuts.n is None else FALL_OFFS.size
        total = self.weights.sum()
        return StationFit(
            level_m_s=float(
                10 ** self._mean(self.data - corner[0] - log_cut[self.observation.band])
            ),
            corner_hz=fc_hz,
            cut=10**log_cut,
            fc_resolved=resolved,
            corner_profile=Profile(corners_hz, np.sqrt(self.squares.min(axis=1) / total)),
            cut_profile=Profile(
                self.cuts.values[::per_value],
                np.sqrt(squares.reshape(-1, per_value).min(axis=1) / total),
            ),
            log_level_sigma=float(np.sqrt(self.scale / total)),
            fmax_hz=found.get("fmax_hz"),
            n=found.get("n"),
            kappa_s=found.get("kappa_s"),
        )


def _weights(observation: Observation) -> Floats:
    """Less where the spectrum is noisy, rests on few cycles, or needed a large correction."""
    band = observation.band
    variance = (
        _SHAPE_SIGMA**2
        + observation.sampling_variance
        + (_CORRECTION_ERROR * np.log10(observation.anelastic[band])) ** 2
        + (_CORRECTION_ERROR * np.log10(observation.site[band])) ** 2
    )
    return 1 / (variance * _CORRELATED_POINTS)


def _probability(misfit: Floats) -> Floats:
    chance = np.exp(-0.5 * (misfit - misfit.min()))
    return chance / chance.sum()


def fit_jointly(
    observations: list[Observation],
    shares: Floats,
    velocity_km_s: float,
    stress_drop_mpa: float,
    high_cut: str,
) -> EventFit:
    """Fit all stations, each counting by its share, under a weak prior on the stress drop."""
    lows, highs = np.log10([each.band_hz for each in observations]).T
    corners = 10 ** np.arange(median(lows) - 1.2, median(highs) + 1.2, _CORNER_STEP_DECADES)
    cuts = _high_cuts(high_cut, max(1, int(np.ceil(highs.max()))))
    stations = [_Station(each, corners, cuts) for each in observations]

    misfit = shares @ [station.misfit for station in stations]
    misfit /= 1 + _STATION_CORRELATION * (shares.sum() - 1)
    log_moment = median([station.log_moment for station in stations])
    radius = scaling.source_radius_m(corners, velocity_km_s=velocity_km_s)
    stress = scaling.stress_drop_mpa(10**log_moment, radius)
    total = misfit + (np.log10(stress / stress_drop_mpa) / _STRESS_PRIOR_SIGMA) ** 2
    fc_hz = _lowest_point(corners, total)
    chance = _probability(total)

    # The prior may settle the corner for the sake of the moment, but only the data resolve it.
    allowed = corners[misfit <= misfit.min() + _CHI2_90]
    has_floor, has_ceiling = allowed[0] > corners[0], allowed[-1] < corners[-1]
    seen = shares @ [inside_band(fc_hz, each) for each in observations] >= shares.sum() / 3
    resolved = bool(has_floor and has_ceiling and seen)
    below_band = not seen and fc_hz < 10 ** median((lows + highs) / 2)
    low: float | None
    high: float | None
    if resolved:
        low, high = 10 ** np.interp([0.05, 0.95], np.cumsum(chance) - chance / 2, np.log10(corners))
    else:
        low = min(allowed[0], 10 ** median(highs)) if has_floor and not below_band else None
        high = max(allowed[-1], 10 ** median(lows)) if has_ceiling and below_band else None
    return EventFit(
        [station.fit_at(fc_hz, resolved, corners) for station in stations],
        fc_hz if resolved else None,
        (low and float(low), high and float(high)),
        extrapolated=bool(below_band),
        log_moment_sigma=float(np.sqrt(chance @ (log_moment - chance @ log_moment) ** 2)),
    )


def _lowest_point(corners_hz: Floats, misfit: Floats) -> float:
    """The vertex of a parabola through the best node and its neighbours."""
    best = int(np.clip(misfit.argmin(), 1, misfit.size - 2))
    before, here, after = misfit[best - 1 : best + 2]
    shift = np.clip(0.5 * (before - after) / max(before - 2 * here + after, 1e-12), -1, 1)
    return float(corners_hz[best] * 10 ** (shift * _CORNER_STEP_DECADES))
