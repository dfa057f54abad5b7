"""Crossed random effects of events and sites, by restricted maximum likelihood (REML)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property

import numpy as np

from quakesource._base import Floats
from quakesource._inversion._links import Indices
from quakesource._inversion._mixed_equations import Factored, Iterated

# The search takes hundreds of likelihoods, and iteration is the quicker beyond this.
_MOST_FACTORED_SITES = 500
# Shares are searched as logits, from 0.0001 to 0.9999.
_REACH = 9.0
_CHI2_90 = 2.705543
# Newton's method on logs: the span of its differences, its longest step and its last one.
_SPAN, _LONGEST_STEP, _LAST_STEP, _MOST_STEPS = 0.02, 1.0, 0.02, 4


class CrossedModel:
    """y = mean + trends + event + site + rest, for any pattern of missing records.

    Unlike those of `TwoWay`, the terms are drawn toward zero, by variances that are fitted too.
    Events and sites are numbered from 0 without gaps.
    """

    def __init__(self, y: Floats, event: Indices, site: Indices, trends: Sequence[Floats]) -> None:
        columns = np.column_stack([np.ones(y.size), *(e - e.mean() for e in (*trends, y))])
        self.site, self._sites = site, int(site.max()) + 1
        kind = Factored if self._sites <= _MOST_FACTORED_SITES else Iterated
        self._equations = kind(event, site, columns)
        self._sizes, self._repeats = np.unique(np.bincount(event), return_counts=True)
        # Where each profile last had its best, which the next one is sought near.
        self._near: dict[bool, float] = {}
        self._freedom = y.size - 1 - len(trends)
        self._mean = float(y.mean())

    def deviance(self, event_ratio: float, site_ratio: float) -> float:
        """Minus twice the restricted log likelihood, less a constant. Ratios are to the rest."""
        determinant, squares = self._equations.logs(event_ratio, site_ratio)
        events = self._repeats @ np.log1p(event_ratio * self._sizes)
        sites = self._sites * math.log(site_ratio)
        return float(events + sites + determinant + self._freedom * squares)

    def _profile(self, logit: float, *, of_events: bool) -> tuple[tuple[float, float], float]:
        """The best ratios, and their deviance, with one share of the variance held."""

        def ratios(log_other: float) -> tuple[float, float]:
            other = math.exp(log_other)
            own = math.exp(logit) * (1 + other)
            return (own, other) if of_events else (other, own)

        best, least = _minimum(lambda x: self.deviance(*ratios(x)), self._near.get(of_events))
        self._near[of_events] = best
        return ratios(best), least

    @cached_property
    def ratios(self) -> tuple[float, float]:
        logit, _ = _minimum(lambda each: self._profile(each, of_events=True)[1])
        return self._profile(logit, of_events=True)[0]

    def share(self, *, of_events: bool) -> tuple[float, float, float]:
        """The events' or the sites' share of the variance, and its 90% profile interval."""
        from scipy.optimize import brentq

        own, other = self.ratios if of_events else self.ratios[::-1]
        best, least = math.log(own / (1 + other)), self.deviance(*self.ratios)

        @cache
        def excess(logit: float) -> float:
            """By its root, which is nearly straight on each side of the best."""
            deviance = least if logit == best else self._profile(logit, of_events=of_events)[1]
            return math.sqrt(max(deviance - least, 0)) - math.sqrt(_CHI2_90)

        def end(edge: float) -> float:
            self._near[of_events], inner = math.log(other), best
            # Outward in strides, since most intervals are narrow.
            for stride in () if best / edge >= 1 else (0.15, 1.0, 2 * _REACH):
                outer = min(max(best + math.copysign(stride, edge), -_REACH), _REACH)
                if excess(outer) > 0:
                    return 1 / (1 + math.exp(-brentq(excess, inner, outer, xtol=1e-3)))
                inner = outer
            return float(edge > 0)

        return own / (1 + own + other), end(-_REACH), end(_REACH)

    def solve(self) -> tuple[Floats, Floats, float]:
        """Site terms, mean and slopes in one array; their errors; the rest's standard deviation."""
        values, errors, root = self._equations.solve(*self.ratios)
        sigma = root / math.sqrt(self._freedom)
        values[self._sites] += self._mean
        return values, sigma * errors, sigma


def _minimum(function: Callable[[float], float], near: float | None = None) -> tuple[float, float]:
    """By Newton's method from `near`, or over the whole reach if that does not settle."""
    from scipy.optimize import minimize_scalar

    for _ in range(_MOST_STEPS):
        if near is None or abs(near) > _REACH - _SPAN:
            break
        below, middle, above = (function(near + shift) for shift in (-_SPAN, 0, _SPAN))
        slope, bend = (above - below) / (2 * _SPAN), (above + below - 2 * middle) / _SPAN**2
        if abs(slope) >= _LONGEST_STEP * bend:
            break
        near -= (step := slope / bend)
        if abs(step) < _LAST_STEP:
            return near, middle - slope * step / 2
    found = minimize_scalar(
        function, bounds=(-_REACH, _REACH), method="bounded", options={"xatol": 1e-3}
    )
    return float(found.x), float(found.fun)
