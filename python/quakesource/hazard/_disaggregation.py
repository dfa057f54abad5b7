"""Which magnitudes, distances and epsilons make up a rate of exceedance."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from quakesource._base import Floats
from quakesource.hazard._integral import Integral

MAGNITUDE_EDGES = np.arange(-2, 10.6, 0.25)
DISTANCE_EDGES_KM = np.array(
    [0, 5, 10, 15, 20, 30, 40, 50, 75, 100, 150, 200, 300, 500, 1000, 2500.0]
)
EPSILON_EDGES = np.array([-np.inf, -1, 0, 1, 2, 3, np.inf])


@dataclass(frozen=True)
class Contribution:
    """One bin's rate. An open end of the range of epsilon is None."""

    magnitude: tuple[float, float]
    distance_km: tuple[float, float]
    epsilon: tuple[float | None, float | None]
    annual_rate: float


@dataclass(frozen=True)
class Disaggregation:
    """The mean hazard at the level that `annual_rate` gives. Distance is hypocentral."""

    site: int
    measure: str
    annual_rate: float
    level: float
    mean_magnitude: float
    mean_distance_km: float
    mean_epsilon: float
    bins: tuple[Contribution, ...]


def disaggregate(
    integral: Integral, targets: list[tuple[int, str, float, float]]
) -> list[Disaggregation]:
    """For each site, measure, rate and level. Epsilon is that of the motions that exceed it."""
    from scipy.special import ndtr

    study, truncation = integral.study, integral.study.job.truncation or np.inf
    edges = (MAGNITUDE_EDGES, DISTANCE_EDGES_KM, EPSILON_EDGES)
    grids = np.zeros((len(targets), *(each.size - 1 for each in edges)))
    moments = np.zeros((len(targets), 3))
    kept = 1 - 2 * ndtr(-truncation)
    tails = ndtr(-np.clip(EPSILON_EDGES, -truncation, truncation))
    for source in study.sources:
        distance_km, shares = integral.hypocentral(source)
        magnitudes, rates = source.recurrence.bins(study.job.magnitude_step)
        at_sites = np.zeros((len(integral.sites), distance_km.size))
        integral.add(source, integral.sites, shares, at_sites)
        by_magnitude, by_distance = (
            _membership(magnitudes, edges[0]),
            _membership(distance_km, edges[1]),
        )
        for branch in filter(lambda each: each.weight, study.relations):
            medians = {
                m: branch.relation.log_median(m, magnitudes, distance_km)
                for m in study.job.measures
            }
            for grid, sums, (site, measure, _, level) in zip(grids, moments, targets, strict=True):
                near = at_sites[site] > 0
                events = branch.weight / kept * np.outer(at_sites[site, near], rates)
                least = (np.log(level) - medians[measure][near]) / branch.sigma(measure, magnitudes)
                least = np.clip(least, -truncation, truncation)
                beyond = ndtr(-least)
                for i, (upper, lower) in enumerate(pairwise(tails)):
                    part = events * (np.clip(beyond, lower, upper) - lower)
                    grid[..., i] += by_magnitude @ part.T @ by_distance[:, near].T
                exceeding = events * (beyond - tails[-1])
                density = (np.exp(-(least**2) / 2) - np.exp(-(truncation**2) / 2)) / np.sqrt(
                    2 * np.pi
                )
                sums += (
                    exceeding.sum(0) @ magnitudes,
                    exceeding.sum(1) @ distance_km[near],
                    (events * density).sum(),
                )
    spans = [list(pairwise(None if np.isinf(v) else v for v in each.tolist())) for each in edges]
    return [
        Disaggregation(*target, *(sums / grid.sum()).tolist(), _bins(grid, spans))  # type: ignore[call-arg]
        for target, grid, sums in zip(targets, grids, moments, strict=True)
    ]


def _membership(values: Floats, edges: Floats) -> Floats:
    return (np.digitize(values, edges) - 1 == np.arange(edges.size - 1)[:, None]).astype(np.float64)


def _bins(grid: Floats, spans: list[list[Any]]) -> tuple[Contribution, ...]:
    cells = np.argwhere(grid > 1e-9 * grid.sum()).tolist()
    return tuple(
        Contribution(spans[0][m], spans[1][r], spans[2][e], float(grid[m, r, e]))
        for m, r, e in cells
    )
