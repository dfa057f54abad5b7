"""One corner frequency for all stations; a level and a high cut for each.

Misfits are chi-squared, so that priors add to them and exp(-misfit / 2) is a probability.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from quakesource import _core
from quakesource._base import Floats, Mask, median, weighted_median
from quakesource._domain import brune, raised
from quakesource._records import POINTS_PER_DECADE
from quakesource.kernels import misfit_surface
from quakesource.source._methods._corner import (
    CORNER_STEP_DECADES,
    Trial,
    judge_corner,
    probability,
)
from quakesource.source._methods._fit import (
    FALL_OFFS,
    EventFit,
    StationFit,
    inside_band,
    log_high_cut,
    resolved_fall_off,
)
from quakesource.source._observe import Corrected
from quakesource.source._result import Profile
from quakesource.source._shape import Shape

# Standard deviations are in log10 units.
_STRESS_PRIOR_SIGMA = 0.7
_FMAX_PRIOR_HZ, _FMAX_PRIOR_SIGMA = 12.0, 0.4
_KAPPA_PRIOR_S, _KAPPA_PRIOR_SIGMA = 0.03, 0.4
# What a record's t* differs by from the one that a catalogue has taught the model.
_LEFT_T_STAR_S = 0.004
_SHAPE_SIGMA = 0.1
_CORRECTION_ERROR = 0.4
# Errors persist over a quarter of a decade, and a little from station to station.
_CORRELATED_POINTS = POINTS_PER_DECADE / 4
_STATION_CORRELATION = 0.15
_FREE_PARAMETERS = 4
# If this share of the stations have a known site, they alone set the corner.
_ENOUGH_TAUGHT = 1 / 3
_LATTICE = (-4 * POINTS_PER_DECADE, 7 * POINTS_PER_DECADE)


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

    def terms(self, points: range) -> Floats:
        """All spectra lie on one lattice of frequencies, so one table serves them."""
        return self._table[:, points.start - _LATTICE[0] : points.stop - _LATTICE[0]].copy()

    def weigh(self, chance: Floats, frequency_hz: Floats) -> tuple[Floats, Floats, Mask, Floats]:
        """For each row of chances: the mean value, its log cut, whether it is sharp, and N.

        N is NaN where it is not resolved.
        """
        log_value, variance = _moments(chance, np.log10(self.values))
        value = 10**log_value
        inner = (self.values[0] * 1.1 < value) & (value < self.values[-1] / 1.1)
        sharp = inner & (variance < 0.2**2)
        if self.n is None:
            return value, _log_kappa_cut(frequency_hz, value), sharp, np.full(value.size, np.nan)
        n, variance = _moments(chance, self.n)
        best = self.n[chance.argmax(axis=1)]
        vague = (best == FALL_OFFS[0]) | (best == FALL_OFFS[-1]) | (variance > 2.0**2)
        return value, log_high_cut(frequency_hz, value, n), sharp, np.where(vague, np.nan, n)


def _moments(weights: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The mean and the variance under each row of weights, which sums to one."""
    mean = np.sum(weights * values, axis=1)
    return mean, np.sum(weights * (values - mean[:, None]) ** 2, axis=1)


def _log_kappa_cut(frequency_hz: Floats, kappa_s: Floats | float) -> Floats:
    return -np.pi * np.log10(np.e) * np.multiply.outer(kappa_s, frequency_hz)


@lru_cache(maxsize=16)
def _high_cuts(kind: str, top_decade: int) -> _HighCuts:
    if kind == "known":
        left = np.linspace(-8, 8, 81) * _LEFT_T_STAR_S
        return _HighCuts(left, None, 5 * np.log1p((left / _LEFT_T_STAR_S) ** 2 / 4))
    if kind == "kappa":
        kappa = np.geomspace(10.0 ** -(top_decade + 2), 0.5, 160)
        return _HighCuts(kappa, None, _prior(kappa, _KAPPA_PRIOR_S, _KAPPA_PRIOR_SIGMA))
    grids = np.meshgrid(10 ** np.arange(0, top_decade + 0.51, 0.06), FALL_OFFS, indexing="ij")
    fmax, n = (grid.ravel() for grid in grids)
    return _HighCuts(fmax, n, _prior(fmax, _FMAX_PRIOR_HZ, _FMAX_PRIOR_SIGMA))


def _prior(values: Floats, centre: float, sigma: float) -> Floats:
    """Student's t in the logarithm: it breaks ties, and yields to clear data."""
    return 5 * np.log1p((np.log10(values / centre) / sigma) ** 2 / 4)


class _Stations:
    """The spectra as rows on one stretch of the lattice, without weight outside their bands."""

    def __init__(
        self, observations: Sequence[Corrected], corners_hz: Floats, high_cut: str, shape: Shape
    ) -> None:
        top_hz = max(each.band_hz[1] for each in observations)
        cuts = _high_cuts(high_cut, max(1, math.ceil(math.log10(top_hz))))
        self.shape = shape
        self.observations, self.corners_hz, self.cuts = observations, corners_hz, cuts
        starts = [round(POINTS_PER_DECADE * math.log10(o.frequency_hz[0])) for o in observations]
        stops = [start + o.frequency_hz.size for start, o in zip(starts, observations, strict=True)]
        points = range(min(starts), max(stops))
        self.spans = [
            slice(start - points.start, stop - points.start)
            for start, stop in zip(starts, stops, strict=True)
        ]
        self.frequency = 10 ** (np.array(points) / POINTS_PER_DECADE)
        self.cut_terms = cuts.terms(points)
        self.data, self.weights = np.zeros((2, len(observations), len(points)))
        for row, (each, span) in enumerate(zip(observations, self.spans, strict=True)):
            self.data[row, span][each.band] = np.log10(each.displacement[each.band])
            self.weights[row, span][each.band] = weights_in_band(
                each, taught=each.kappa_s is not None
            )
        self.total = self.weights.sum(axis=1)
        self.independent = np.count_nonzero(self.weights, axis=1) / _CORRELATED_POINTS
        self._try_corners()

    def _try_corners(self) -> None:
        """Each station's misfit and log moment at every trial corner, with its best high cut."""
        corner_terms = self.shape.log(self.frequency, self.corners_hz)
        shape = (len(self.observations), self.corners_hz.size)
        self.least_squares, self.misfit = np.empty((2, *shape))
        self.scale, best = np.empty(shape[0]), np.empty(shape, dtype=np.intp)
        # One surface at a time stays in the processor's cache.
        surface, nodes = np.empty((shape[1], self.cuts.values.size)), np.arange(shape[1])
        for row, (data, weights) in enumerate(zip(self.data, self.weights, strict=True)):
            _core.misfit_surface(data, weights, corner_terms, self.cut_terms, surface, 1)
            least = self.least_squares[row] = surface[nodes, surface.argmin(axis=1)]
            # A station that no curve fits must not dictate the corner.
            scale = self.scale[row] = max(1.0, least.min() / self.independent[row])
            surface += scale * self.cuts.prior
            best[row] = surface.argmin(axis=1)
            self.misfit[row] = surface[nodes, best[row]] / scale
        self.best = best
        per_level = np.log10([each.moment_per_level for each in self.observations])
        self.log_moment = (
            (per_level + self._mean(self.data))[:, None]
            - self._mean_of_terms(corner_terms)
            - np.take_along_axis(self._mean_of_terms(self.cut_terms), best, axis=1)
        )

    def scatter(self) -> Floats:
        """Each station's mean misfit. Any curve fits a narrow band, which is no merit."""
        mean = self.least_squares.min(axis=1) / self.independent
        return np.where(self.independent < _FREE_PARAMETERS, np.maximum(mean, 0.15), mean)

    def cut_is_lower(self) -> Mask:
        """At which trial corners most stations put fmax beneath the corner."""
        if self.cuts.n is None:
            return np.zeros(self.corners_hz.size, dtype=bool)
        return np.asarray(median(self.cuts.values[self.best]) < self.corners_hz)

    def _mean(self, rows: Floats) -> Floats:
        return np.sum(rows * self.weights, axis=1) / self.total

    def _mean_of_terms(self, terms: Floats) -> Floats:
        return np.einsum("sf,tf->st", self.weights, terms) / self.total[:, None]

    def fit_at(self, fc_hz: float, resolved: bool) -> list[StationFit]:
        """The level and the high cut of each station that go with the event's corner."""
        cuts, corner = self.cuts, self.shape.log(self.frequency, [fc_hz])
        squares = misfit_surface(self.data, self.weights, corner, self.cut_terms, threads=1)[:, 0]
        # Weigh the trial cuts by the scatter that the fit leaves: clean data give a sharp one.
        scale = np.maximum(0.005, squares.min(axis=1) / self.independent)
        chance = probability(squares / scale[:, None] + cuts.prior)
        values, log_cuts, sharp, fall_offs = cuts.weigh(chance, self.frequency)
        levels, gains = 10 ** self._mean(self.data - corner - log_cuts), 10**log_cuts
        per_value = 1 if cuts.n is None else FALL_OFFS.size
        by_value = squares.reshape(len(squares), -1, per_value).min(axis=2)
        cut_rms = np.sqrt(by_value / self.total[:, None])
        corner_rms = np.sqrt(self.least_squares / self.total[:, None])
        fits = []
        for row, observation in enumerate(self.observations):
            value = float(values[row])
            has_fmax = cuts.n is not None and sharp[row] and inside_band(value, observation)
            fit = StationFit(
                level_m_s=float(levels[row]),
                corner_hz=fc_hz,
                cut=gains[row, self.spans[row]],
                fc_resolved=resolved,
                corner_profile=Profile(self.corners_hz, corner_rms[row]),
                cut_profile=Profile(cuts.values[::per_value], cut_rms[row]),
                log_level_sigma=math.sqrt(self.scale[row] / self.total[row]),
                fmax_hz=value if has_fmax else None,
                n=resolved_fall_off(float(fall_offs[row])) if has_fmax else None,
                kappa_s=value if cuts.n is None and sharp[row] else None,
                shape=self.shape,
            )
            fits.append(fit)
        return fits


def weights_in_band(observation: Corrected, *, taught: bool) -> Floats:
    """Less where the spectrum is noisy, rests on few cycles, or needed a large correction.

    Corrections that a catalogue has taught are trusted, however large.
    """
    variance = _SHAPE_SIGMA**2 + observation.sampling_variance
    for correction in () if taught else (observation.anelastic, observation.site):
        variance = variance + (_CORRECTION_ERROR * np.log10(correction[observation.band])) ** 2
    return 1 / (variance * _CORRELATED_POINTS)


def _without_kappa(observation: Corrected) -> Corrected:
    gain = np.exp(np.pi * (observation.kappa_s or 0.0) * observation.frequency_hz)
    return replace(
        observation, displacement=observation.displacement * gain, noise=observation.noise * gain
    )


def fit_jointly(
    observations: Sequence[Corrected],
    shares: Floats,
    velocity_km_s: float,
    stress_drop_mpa: float,
    high_cut: str,
    shapes: list[Shape],
    taught_sigma: float = 0.0,
) -> EventFit:
    """Fit all stations, each counting by its share, under a weak prior on the stress drop.

    Both forms of the high cut are weighed for the corner; `high_cut` is the one that is drawn.
    """
    known = np.array([each.kappa_s is not None for each in observations])
    taught = shares @ known >= _ENOUGH_TAUGHT * shares.sum()
    heard, kinds = observations, [high_cut, "kappa" if high_cut == "fmax" else "fmax"]
    if taught:
        heard = [_without_kappa(each) for each in observations if each.kappa_s is not None]
        shares, kinds = shares[known], ["known"]
    lows, highs = np.log10([each.band_hz for each in heard]).T
    corners = 10 ** np.arange(median(lows) - 1.2, median(highs) + 1.2, CORNER_STEP_DECADES)
    radius = brune.source_radius_m(corners, velocity_km_s=velocity_km_s)
    together = shares / (1 + _STATION_CORRELATION * (shares.sum() - 1))

    def trial(stations: _Stations) -> Trial:
        stress = brune.stress_drop_mpa(10 ** median(stations.log_moment), radius)
        return Trial(
            misfit=together @ stations.misfit,
            prior=(np.log10(stress / stress_drop_mpa) / _STRESS_PRIOR_SIGMA) ** 2,
            cut_is_lower=stations.cut_is_lower(),
            scatter=weighted_median(stations.scatter(), shares),
            falloff=stations.shape.falloff,
        )

    forms = [[_Stations(heard, corners, kind, shape) for shape in shapes] for kind in kinds]
    seen = shares @ [inside_band(corners, each) for each in heard] >= shares.sum() / 3
    band_hz = float(10 ** median(lows)), float(10 ** median(highs))
    trials = [list(map(trial, form)) for form in forms]
    corner = judge_corner(corners, trials, seen, band_hz, taught_sigma if taught else None)
    stations, shape = forms[0][0], replace(shapes[0], falloff=corner.falloff)
    if taught or shape != stations.shape:
        stations = _Stations(observations, corners, high_cut, shape)
    fits = stations.fit_at(corner.best_hz, corner.resolved)
    if taught:
        # A high cut of the drawn form would tilt the plateau that the known one gives.
        levels = _Stations(heard, np.array([corner.best_hz]), "known", shape).log_moment[:, 0]
        for place, level in zip(np.flatnonzero(known).tolist(), levels, strict=True):
            per_level = observations[place].moment_per_level
            fits[place] = replace(fits[place], level_m_s=float(10**level / per_level))
    return EventFit(
        fits,
        corner.best_hz if corner.resolved else None,
        corner.bounds_hz,
        extrapolated=corner.below_band,
        falloff_resolved=corner.falloff_resolved,
        falloff_sigma=corner.falloff_sigma,
        taught=taught,
        flags=raised(fc_ambiguous=corner.ambiguous, fc_vague=corner.vague),
    )


def fit_with_corner(
    observations: Sequence[Corrected], fc_hz: float, resolved: bool, high_cut: str, shape: Shape
) -> list[StationFit]:
    """Each station's level and high cut, where the corner is known by other means."""
    return _Stations(observations, np.array([fc_hz]), high_cut, shape).fit_at(fc_hz, resolved)
