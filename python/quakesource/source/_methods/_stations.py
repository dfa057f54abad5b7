"""Each station's misfit at every trial corner and high cut.

Misfits are chi-squared, so that priors add to them and exp(-misfit / 2) is a probability.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from quakesource import _core
from quakesource._base import Floats, Mask, median
from quakesource._records import POINTS_PER_DECADE
from quakesource.kernels import misfit_surface
from quakesource.source._methods._corner import (
    probability,
)
from quakesource.source._methods._fit import (
    FALL_OFFS,
    StationFit,
    inside_band,
    resolved_fall_off,
)
from quakesource.source._methods._high_cuts import high_cuts
from quakesource.source._observe import Corrected
from quakesource.source._result import Profile
from quakesource.source._shape import Shape

# In log10 amplitude: how far real spectra stray from any curve, and the error of a correction as a
# share of itself.
_SHAPE_SIGMA, _CORRECTION_ERROR = 0.1, 0.4
# Errors persist over a quarter of a decade.
_CORRELATED_POINTS = POINTS_PER_DECADE / 4
_FREE_PARAMETERS = 4


class Stations:
    """The spectra as rows on one stretch of the lattice, without weight outside their bands."""

    def __init__(
        self, observations: Sequence[Corrected], corners_hz: Floats, high_cut: str, shape: Shape
    ) -> None:
        top_hz = max(each.band_hz[1] for each in observations)
        cuts = high_cuts(high_cut, max(1, math.ceil(math.log10(top_hz))))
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
