"""Event and station terms with their errors, from one value for each record."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats, median
from quakesource._inversion._design import TwoWay
from quakesource._inversion._links import Indices

# Huber's threshold, in standard deviations.
_HUBER = 1.345
_MOST_ROUNDS = 30
# Reweighting ends once no term moves by this share of the least scatter.
_SETTLED = 0.02


@dataclass(frozen=True, eq=False)
class TermFit:
    """Terms go by the numbers of events and stations, and are NaN for one without records.

    `residuals` and `robust_weights` (from 0 to 1) go by record. Terms can be compared only among
    stations with the same number in `groups`. `sigma` is the scatter of a record of average
    weight; it and the errors are NaN where no record is to spare.
    """

    event_terms: Floats
    station_terms: Floats
    residuals: Floats
    robust_weights: Floats
    groups: Indices
    sigma: float
    _design: TwoWay = field(repr=False)
    _shares: Floats = field(repr=False)
    _events: Indices = field(repr=False)

    @property
    def event_errors(self) -> Floats:
        return _placed(self._errors[0], self._events, self.event_terms.size)

    @property
    def station_errors(self) -> Floats:
        return self._errors[1]

    @cached_property
    def _errors(self) -> list[Floats]:
        scale = self.sigma**2 * np.nanmean(self.robust_weights)
        return [np.sqrt(scale * each) for each in self._design.variances(self._shares)]


def fit_terms(
    event: ArrayLike,
    station: ArrayLike,
    values: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    anchors: ArrayLike | None = None,
    robust: bool = True,
    least_sigma: float = 0.01,
) -> TermFit:
    """Solve value = event term + station term. Standard errors are computed when first asked for.

    Parameters
    ----------
    event, station : array_like of int
        Each record's numbers, from zero. Any order and any gaps will do.
    values, weights : array_like
        Weights are inverse variances, on any scale. A record with no weight or a NaN value is
        passed over, and at least one must remain.
    anchors : array_like, optional
        A weight for each station. In each connected group the station terms average zero by
        these, or else evenly. A group whose anchors are all zero gets NaN.
    robust : bool
        Whether to weigh outliers down, by Huber's rule.
    least_sigma : float
        The least scatter that this rule believes, in the unit of the values.
    """
    events, stations = np.asarray(event, np.intp), np.asarray(station, np.intp)
    data = np.asarray(values, np.float64)
    given = np.ones(data.size) if weights is None else np.asarray(weights, np.float64)
    if not events.shape == stations.shape == data.shape == given.shape == (data.size,):
        raise ValueError("event, station, values and weights must be lists of one length")
    if not (np.isfinite(given) & (given >= 0) & (events >= 0) & (stations >= 0)).all():
        raise ValueError("weights and the numbers of events and stations must be zero or more")
    if not (rows := np.flatnonzero(np.isfinite(data) & (given > 0))).size:
        raise ValueError("no record has both a value and a weight")
    rows = rows[np.argsort(events[rows], kind="stable")]
    level = np.ones(stations.max() + 1) if anchors is None else np.asarray(anchors, np.float64)
    if level.size <= stations.max():
        raise ValueError(f"station {stations.max()} has no anchor")
    prior, kept = given[rows] / given[rows].mean(), np.ones(rows.size)

    terms, reach = np.zeros((1, level.size)), math.inf
    for rounds in range(1, _MOST_ROUNDS + 1):
        design = TwoWay(events[rows], stations[rows], level.size, prior * kept)
        shares, centred = design.shares(level), design.centre(data[None, rows])
        solution = design.station_terms(design.station_sums(centred))
        residuals = design.residuals(centred, solution)[0]
        sizes = np.abs(residuals) * np.sqrt(prior)
        before, terms = terms, design.levelled(solution, shares)
        if not (robust and design.freedom):
            break
        deviation = 1.4826 * median(sizes) * math.sqrt(rows.size / design.freedom)
        reach = _HUBER * max(least_sigma, deviation)
        moved = (np.abs(terms - before) >= _SETTLED * least_sigma).any()
        if rounds == _MOST_ROUNDS or (rounds > 1 and not moved):
            break
        kept = reach / np.maximum(sizes, reach)

    # The variance of an M-estimate: clipped residuals, over the squared share left unclipped.
    clipped = np.sum((kept * sizes) ** 2) / (design.freedom or math.nan)
    present = events[rows][design.starts]
    means = design.event_means(data[rows] - terms[0, design.station])
    return TermFit(
        _placed(means, present, events.max() + 1),
        terms[0],
        _placed(residuals, rows, data.size),
        _placed(kept, rows, data.size),
        design.groups,
        float(np.sqrt(clipped) / np.mean(sizes <= reach)),
        design,
        shares,
        present,
    )


def _placed(values: Floats, places: Indices, size: int) -> Floats:
    full = np.full(size, np.nan)
    full[places] = values
    return full
