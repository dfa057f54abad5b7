"""Weighted least squares for value = event term + station term.

An event's term is the mean of what the station terms leave of its records. Eliminating it leaves
one equation for each station, however long the catalogue.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from quakesource._base import Floats, NoResultError
from quakesource._inversion._links import Indices, connected_groups

# Beyond this the equations are solved by iteration, whose cost follows the number of records.
MOST_DIRECT_STATIONS = 1_000
_DENSE_CELLS = 2_000_000
_PROBES = 64


class TwoWay:
    """Who recorded what, for any values. Records are sorted by event, and weights are positive.

    Values have a row for each set of data and a column for each record. Only events with records
    count: `starts` has the first record of each, and `counts` their number. `groups` is as
    `connected_groups` gives it, and `freedom` is the number of records less that of free terms.
    """

    def __init__(
        self, event: Indices, station: Indices, stations: int, weights: Floats | None = None
    ) -> None:
        self.station, self.stations, self._weights = station, stations, weights
        self.starts = np.flatnonzero(np.diff(event, prepend=-1))
        self.counts = np.diff(self.starts, append=event.size)
        self.groups = connected_groups(station, self.starts, stations)
        free = np.count_nonzero((self.groups >= 0) & (self.groups != np.arange(stations)))
        self.freedom = int(event.size - self.starts.size - free)
        self._of_events = self.counts if weights is None else np.add.reduceat(weights, self.starts)
        of_stations = np.bincount(station, weights, stations)
        # A station without records gets an equation that sets its term to zero.
        self._of_stations = of_stations + (of_stations == 0)

    def event_means(self, values: Floats) -> Floats:
        return np.add.reduceat(self._weighted(values), self.starts, axis=-1) / self._of_events

    def centre(self, values: Floats) -> Floats:
        """Take each event's mean out of the values, in place."""
        for row in values:
            row -= np.repeat(self.event_means(row), self.counts)
        return values

    def station_sums(self, centred: Floats) -> Floats:
        """The right-hand sides of the stations' equations."""
        rows = self._weighted(centred)
        return np.array([np.bincount(self.station, row, self.stations) for row in rows])

    def station_terms(self, sums: Floats) -> Floats:
        """The solutions, with an arbitrary constant for each group."""
        if self.stations <= MOST_DIRECT_STATIONS:
            return np.asarray(np.linalg.solve(self._normal_matrix(), sums.T).T, np.float64)
        return self._iterated(sums)

    def residuals(self, centred: Floats, terms: Floats, events: int | None = None) -> Floats:
        """What the terms leave of the values, for all events or for the first so many."""
        starts, counts = self.starts[:events], self.counts[:events]
        at_records = terms.take(self.station[: counts.sum()], axis=1)
        sums = np.add.reduceat(self._weighted(at_records), starts, axis=-1)
        means = np.repeat(sums / self._of_events[:events], counts, axis=-1)
        return centred[:, : counts.sum()] - at_records + means

    def shares(self, anchors: Floats) -> Floats:
        """Each station's part of its group's anchors; NaN if it is absent or they are all zero."""
        totals = self._group_sums(anchors)
        return anchors / np.where((self.groups >= 0) & (totals > 0), totals, np.nan)

    def levelled(self, terms: Floats, shares: Floats) -> Floats:
        """The terms that average zero in each group, by these shares."""
        return terms - np.array([self._group_sums(row * shares) for row in terms])

    def variances(self, shares: Floats) -> tuple[Floats, Floats]:
        """Of the events' and the levelled stations' terms, if a record's is one over its weight.

        Exact for a direct solution. Otherwise the part that a term owes to its own records is
        exact, and the rest is the scatter of the solutions for sets of random values.
        """
        if self.stations <= MOST_DIRECT_STATIONS:
            root = np.linalg.inv(np.linalg.cholesky(self._normal_matrix()))
            draws = self.levelled(np.asarray(root, np.float64), shares)
            of_stations = (draws**2).sum(axis=0)
        else:
            rng, ones = np.random.default_rng(0), np.ones(self.station.size)
            scale = (_PROBES * self._weighted(ones)) ** -0.5
            noise = (scale * rng.standard_normal((1, ones.size)) for _ in range(_PROBES))
            sums = np.vstack([self.station_sums(self.centre(each)) for each in noise])
            draws = self.levelled(self._iterated(sums), shares)
            diagonal = self._of_stations - self._sparse_links().power(2).sum(axis=0)
            own = (1 - shares) / np.maximum(diagonal, 1e-12 * self._of_stations)
            of_stations = own * (1 - shares) + ((draws - own * sums) ** 2).sum(axis=0)
        through_stations = sum(self.event_means(row[self.station]) ** 2 for row in draws)
        return 1 / self._of_events + through_stations, of_stations

    def _weighted(self, values: Floats) -> Floats:
        return values if self._weights is None else values * self._weights[: values.shape[-1]]

    def _group_sums(self, values: Floats) -> Floats:
        """At each station, the sum over its group. Absent stations count as one group."""
        return np.asarray(np.bincount(self.groups + 1, values)[self.groups + 1], np.float64)

    def _links(self) -> tuple[Floats, Indices]:
        """The entries and rows of L, where the equations' matrix is a diagonal less L'L."""
        entries = self._weighted(np.repeat(self._of_events**-0.5, self.counts))
        return entries, np.repeat(np.arange(self.starts.size), self.counts)

    def _sparse_links(self) -> Any:
        from scipy.sparse import csr_array

        entries, rows = self._links()
        return csr_array((entries, (rows, self.station)), (self.starts.size, self.stations))

    def _normal_matrix(self) -> Floats:
        if (cells := self.starts.size * self.stations) <= _DENSE_CELLS:
            entries, rows = self._links()
            links = np.bincount(rows * self.stations + self.station, entries, cells)
            links = links.reshape(-1, self.stations)
            shared = links.T @ links
        else:
            sparse = self._sparse_links()
            shared = (sparse.T @ sparse).toarray()
        # Asking each group's terms to sum to zero makes the matrix regular.
        pinned = (self.groups[:, None] == self.groups) & (self.groups >= 0)
        return np.diag(self._of_stations) - shared + pinned

    def _iterated(self, sums: Floats) -> Floats:
        """Conjugate gradients, without ever forming the matrix."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import LinearOperator, cg

        links, diagonal = self._sparse_links(), self._of_stations
        back, pins = links.T, diagonal / self._group_sums(diagonal)

        def product(terms: Floats) -> Floats:
            own = diagonal * terms
            return own - back @ (links @ terms) + pins * self._group_sums(own)

        matrix = LinearOperator((self.stations,) * 2, product, dtype=np.float64)
        scaling = diags_array(1 / diagonal)
        solved = [cg(matrix, row, rtol=1e-11, M=scaling) for row in sums]
        if any(failed for _, failed in solved):
            raise NoResultError("the stations share too few events for their terms to be found")
        return np.array([terms for terms, _ in solved])
