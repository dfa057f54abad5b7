"""A catalogue's spectra split into sources, sites and path, by Gauss-Newton steps.

In log10, each record is a level of its own, plus its event's shape, plus its station's spectrum,
less the loss exp(-π f t*) of its path. The levels and the stations are eliminated at each step,
which leaves one unknown for each event and a few for the path.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats
from quakesource._inversion import Indices

#: log10 of the loss for each hertz and each second of t*.
LOSS = np.pi * np.log10(np.e)
_MOST_STEPS, _SETTLED, _LONGEST_STEP = 30, 2e-3, 0.2
# Priors. In log10: the scatter of corners about one stress drop, and how well that one is known.
_CORNER_SCATTER, _COMMON_SIGMA = 0.2, 0.3
_T_STAR_SIGMA_S = 0.01
# A site's second difference from one frequency to the next, and its departure from flat.
_ROUGHNESS, _SITE_SIGMA = 0.1, 30.0
# A record whose mean chi-squared is this many times the median counts half.
_WILD = 4.0


@dataclass(frozen=True, eq=False)
class Spectra:
    """A row for each record. `weights` is zero outside its band; `path` multiplies the t* knots."""

    frequency_hz: Floats
    values: Floats
    weights: Floats
    event: Indices
    station: Indices
    path: Floats


@dataclass(frozen=True, eq=False)
class Sources:
    """For each event: the log corner of the usual stress drop, and any known one, or else NaN."""

    usual: Floats
    known: Floats
    known_sigma: Floats
    log_shapes: Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Parts:
    """`common_sigma` is the error that all corners share, which the sites share in turn."""

    log_corners: Floats
    t_star_s: Floats
    sites: Floats
    levels: Floats
    weights: Floats
    common_sigma: float


def decompose(spectra: Spectra, sources: Sources) -> Parts:
    count, knots = sources.usual.size, spectra.path.shape[1]
    precision, pull = _priors(sources, knots)
    unknown = np.append(
        np.where(np.isnan(sources.known), sources.usual, sources.known), [0] * knots
    )
    rows = [np.flatnonzero(spectra.station == each) for each in range(spectra.station.max() + 1)]
    weights = spectra.weights
    for _ in range(_MOST_STEPS):
        corners = unknown[:count]
        left = _left(spectra, sources, unknown)
        slopes = (sources.log_shapes(corners + 1e-4) - sources.log_shapes(corners)) / 1e-4
        normal, right = precision.copy(), pull - precision @ unknown
        sites = np.array(
            [
                _eliminate(spectra, own, weights[own], left[own], slopes, normal, right)
                for own in rows
            ]
        )
        step = np.linalg.solve(normal, right)
        if abs(step[:count]).max() < _SETTLED:
            break
        unknown = unknown + step * min(1.0, _LONGEST_STEP / np.quantile(abs(step[:count]), 0.9))
        weights = _robust(spectra.weights, left - sites[spectra.station])
    mean = np.append(np.full(count, 1 / count), [0] * knots)
    levels = _mean(left - sites[spectra.station], weights)[:, 0]
    common_sigma = float(np.sqrt(mean @ np.linalg.solve(normal, mean)))
    return Parts(corners, unknown[count:], sites, levels, weights, common_sigma)


def _priors(sources: Sources, knots: int) -> tuple[Floats, Floats]:
    """The precision of the unknowns, and its product with their expected values."""
    count = sources.usual.size
    shared = _COMMON_SIGMA**2 / (_CORNER_SCATTER**2 + count * _COMMON_SIGMA**2)
    about_usual = (np.eye(count) - shared) / _CORNER_SCATTER**2
    firmness = np.nan_to_num(sources.known_sigma**-2.0)
    precision = np.diag(np.append(firmness, [_T_STAR_SIGMA_S**-2] * knots))
    precision[:count, :count] += about_usual
    pull = about_usual @ sources.usual + firmness * np.nan_to_num(sources.known)
    return precision, np.append(pull, [0] * knots)


def _left(spectra: Spectra, sources: Sources, unknown: Floats) -> Floats:
    """What the sources' shapes and the path leave for the sites and the levels."""
    count = sources.usual.size
    loss = LOSS * np.outer(spectra.path @ unknown[count:], spectra.frequency_hz)
    return np.asarray(spectra.values - sources.log_shapes(unknown[:count])[spectra.event] + loss)


def _mean(values: Floats, weights: Floats) -> Floats:
    return np.asarray((values * weights).sum(axis=1) / weights.sum(axis=1))[:, None]


def _eliminate(
    spectra: Spectra,
    rows: Indices,
    weights: Floats,
    left: Floats,
    slopes: Floats,
    normal: Floats,
    right: Floats,
) -> Floats:
    """Add one station's records to the normal equations, and return its spectrum."""
    events, path, size = spectra.event[rows], spectra.path[rows], weights.shape[1]
    left, by_corner, by_loss = (
        each - _mean(each, weights) for each in (left, slopes[events], -LOSS * spectra.frequency_hz)
    )
    bend = np.diff(np.eye(size), 2, axis=0) / _ROUGHNESS
    own = np.diag(weights.sum(axis=0) + _SITE_SIGMA**-2) + bend.T @ bend
    own -= weights.T @ (weights / weights.sum(axis=1, keepdims=True))
    links = np.vstack([weights * by_corner, path.T @ (weights * by_loss)])
    site = np.linalg.solve(own, (weights * left).sum(axis=0))

    def total(a: Floats, b: Floats) -> Floats:
        return np.asarray((weights * a * b).sum(axis=1))

    crossed = total(by_corner, by_loss)[:, None] * path
    block = np.block(
        [
            [np.diag(total(by_corner, by_corner)), crossed],
            [crossed.T, path.T @ (total(by_loss, by_loss)[:, None] * path)],
        ]
    )
    places = np.append(events, np.arange(len(slopes), len(normal)))
    normal[np.ix_(places, places)] += block - links @ np.linalg.solve(own, links.T)
    right[places] += np.append(total(by_corner, left), path.T @ total(by_loss, left)) - links @ site
    return np.asarray(site)


def _robust(weights: Floats, residuals: Floats) -> Floats:
    squares = weights * (residuals - _mean(residuals, weights)) ** 2
    misfit = squares.sum(axis=1) / np.count_nonzero(weights, axis=1)
    return np.asarray(weights / (1 + (misfit / (_WILD * np.median(misfit) + 1e-12)) ** 2)[:, None])
