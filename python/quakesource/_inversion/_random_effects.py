"""Crossed random effects of events and sites, by restricted maximum likelihood (REML)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from quakesource._base import Floats
from quakesource._inversion._links import Indices

# Shares are searched as logits, from 0.0001 to 0.9999.
_REACH = 9.0
_CHI2_90 = 2.705543


class CrossedModel:
    """y = mean + trends + event + site + rest, for any pattern of missing records.

    Unlike those of `TwoWay`, the terms are drawn toward zero, by variances that are fitted too.
    Events and sites are numbered from 0 without gaps. The events are eliminated in closed form,
    and enter only through their number of records. One likelihood then costs one factorisation
    the size of the network, however long the catalogue.
    """

    def __init__(self, y: Floats, event: Indices, site: Indices, trends: Sequence[Floats]) -> None:
        from scipy import sparse

        rows, ones = np.arange(y.size), np.ones(y.size)
        dense = np.column_stack([ones, *(each - each.mean() for each in (*trends, y))])
        design = sparse.hstack([sparse.csr_array((ones, (rows, site))), dense], format="csr")
        sums = sparse.csr_array((ones, (event, rows))) @ design
        self._sizes, group, self._repeats = np.unique(
            np.bincount(event), return_inverse=True, return_counts=True
        )
        blocks = (sums[np.flatnonzero(group == index)] for index in range(self._sizes.size))
        self._grams = sparse.vstack([(b.T @ b).reshape((1, -1)) for b in blocks], format="csr").T
        self._gram = (design.T @ design).toarray()
        self.site, self._sites = site, int(site.max()) + 1
        self._freedom = y.size - 1 - len(trends)
        self._mean = float(y.mean())

    def _factor(self, event_ratio: float, site_ratio: float) -> Floats:
        """Cholesky's factor of the mixed-model equations. Ratios are to the rest's variance."""
        weights = event_ratio / (1 + event_ratio * self._sizes)
        matrix = self._gram - (self._grams @ weights).reshape(self._gram.shape)
        sites = np.arange(self._sites)
        matrix[sites, sites] += 1 / site_ratio
        # Keeps the factor real for data that the model fits exactly.
        matrix[-1, -1] += 1e-10 * self._gram[-1, -1]
        return np.asarray(np.linalg.cholesky(matrix), np.float64)

    def deviance(self, event_ratio: float, site_ratio: float) -> float:
        """Minus twice the restricted log likelihood, less a constant."""
        logs = 2 * np.log(self._factor(event_ratio, site_ratio).diagonal())
        events = self._repeats @ np.log1p(event_ratio * self._sizes)
        sites = self._sites * math.log(site_ratio)
        return float(events + sites + logs[:-1].sum() + self._freedom * logs[-1])

    def _profile(self, logit: float, *, of_events: bool) -> tuple[tuple[float, float], float]:
        """The best ratios, and their deviance, with one share of the variance held."""

        def ratios(log_other: float) -> tuple[float, float]:
            other = math.exp(log_other)
            own = math.exp(logit) * (1 + other)
            return (own, other) if of_events else (other, own)

        best, least = _minimum(lambda log_other: self.deviance(*ratios(log_other)))
        return ratios(best), least

    @cached_property
    def ratios(self) -> tuple[float, float]:
        logit, _ = _minimum(lambda each: self._profile(each, of_events=True)[1])
        return self._profile(logit, of_events=True)[0]

    def share(self, *, of_events: bool) -> tuple[float, float, float]:
        """The events' or the sites' share of the variance, and its 90% profile interval."""
        from scipy.optimize import brentq

        own, other = self.ratios if of_events else self.ratios[::-1]
        best, ceiling = math.log(own / (1 + other)), self.deviance(*self.ratios) + _CHI2_90

        def excess(logit: float) -> float:
            return self._profile(logit, of_events=of_events)[1] - ceiling

        def end(edge: float) -> float:
            if best / edge >= 1 or excess(edge) <= 0:
                return float(edge > 0)
            root = best if excess(best) >= 0 else brentq(excess, best, edge, xtol=1e-3)
            return 1 / (1 + math.exp(-root))

        return own / (1 + own + other), end(-_REACH), end(_REACH)

    def solve(self) -> tuple[Floats, Floats, float]:
        """Site terms, mean and slopes in one array; their errors; the rest's standard deviation."""
        factor = self._factor(*self.ratios)
        inverse = np.linalg.inv(factor[:-1, :-1])
        sigma = float(factor[-1, -1] / math.sqrt(self._freedom))
        values = factor[-1, :-1] @ inverse
        values[self._sites] += self._mean
        return values, sigma * np.linalg.norm(inverse, axis=0), sigma


def _minimum(function: Callable[[float], float]) -> tuple[float, float]:
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(
        function, bounds=(-_REACH, _REACH), method="bounded", options={"xatol": 1e-3}
    )
    return float(found.x), float(found.fun)
