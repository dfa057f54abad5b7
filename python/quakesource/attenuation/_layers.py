"""One frequency's records, and the removal of event and site terms from them.

The terms are means of residuals, so they are linear in the data. They can therefore be removed
once, from the data and from each term of the curve, instead of at every node of a search. The
result is what iterating event means and site terms converges to.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats

Indices = NDArray[np.intp]

# Rows of the basis: the data, distance, log distance, and then one for each hinge.
DATA, DISTANCE, LOG_DISTANCE, HINGES = range(4)
_DENSE_CELLS = 2_000_000
_SAMPLE_RECORDS = 8_000


@dataclass(frozen=True, eq=False)
class Records:
    """All records, sorted by event, with events and stations numbered."""

    event: Indices
    station: Indices
    distance_km: Floats
    log_amplitude: Floats
    events: int
    stations: int


def curve_basis(distance_km: Floats, hinges_km: Floats) -> Floats:
    """R, log R, and for each hinge the part of log R beyond it."""
    return _basis(0.0, distance_km, hinges_km)[DISTANCE:]


def _basis(data: Floats | float, distance_km: Floats, hinges_km: Floats) -> Floats:
    # Filled in place, since copies of this array would take most of a large flatfile's time.
    basis = np.empty((HINGES + hinges_km.size, distance_km.size))
    basis[DATA], basis[DISTANCE], basis[LOG_DISTANCE] = data, distance_km, np.log10(distance_km)
    for row, log_hinge in zip(basis[HINGES:], np.log10(hinges_km), strict=True):
        np.maximum(basis[LOG_DISTANCE] - log_hinge, 0, out=row)
    return basis


def well_recorded(records: Records, frequency: int, least: int) -> Indices:
    """The records left once events and stations with too few have been dropped, in turn."""
    rows = np.flatnonzero(np.isfinite(records.log_amplitude[:, frequency]))
    while rows.size:
        event, station = records.event[rows], records.station[rows]
        enough = (np.bincount(event)[event] >= least) & (np.bincount(station)[station] >= least)
        if enough.all():
            break
        rows = rows[enough]
    return rows


class Layer:
    """`gram` holds the products of the basis's rows once the terms are removed from them."""

    def __init__(self, records: Records, frequency: int, rows: Indices, hinges_km: Floats) -> None:
        self.records, self.frequency, self.rows, self.hinges_km = (
            records,
            frequency,
            rows,
            hinges_km,
        )
        self.event, self.station = records.event[rows], records.station[rows]
        self.starts = np.flatnonzero(np.diff(self.event, prepend=-1))
        self.counts = np.diff(self.starts, append=rows.size)
        self.groups = self._connect()

        basis = self._less_event_means(self._basis(hinges_km))
        totals = np.array([np.bincount(self.station, row, records.stations) for row in basis])
        self._site_terms = np.linalg.solve(self._normal_matrix(), totals.T).T
        self.gram = basis @ basis.T - self._site_terms @ totals.T
        terms = (
            self.starts.size
            + np.count_nonzero(self.groups >= 0)
            - len({*self.groups.tolist()} - {-1})
        )
        self.freedom = rows.size - terms
        # Events are numbered at random, so the first of them are a fair sample.
        events = int(np.searchsorted(self.starts, _SAMPLE_RECORDS))
        self.sample = self._less_site_terms(basis, self._site_terms, events)

    def _basis(self, hinges_km: Floats) -> Floats:
        data = self.records.log_amplitude[self.rows, self.frequency]
        return _basis(data, self.records.distance_km[self.rows], hinges_km)

    def combine(self, mixes: Floats) -> Floats:
        """Sums of the basis's rows, at every record."""
        used = np.flatnonzero(np.abs(mixes[:, HINGES:]).sum(axis=0))
        return mixes[:, [*range(HINGES), *(HINGES + used)]] @ self._basis(self.hinges_km[used])

    def reduce(self, mixes: Floats) -> Floats:
        """The same sums, less their event and site terms."""
        centred = self._less_event_means(self.combine(mixes))
        return self._less_site_terms(centred, mixes @ self._site_terms, self.starts.size)

    def site_terms(self, mix: Floats) -> Floats:
        """Each station's term, with an arbitrary constant for each group; NaN if it has none."""
        return np.where(self.groups >= 0, mix @ self._site_terms, np.nan)

    def event_means(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts, axis=-1) / self.counts

    def _less_event_means(self, values: Floats) -> Floats:
        for row in values:
            row -= np.repeat(self.event_means(row), self.counts)
        return values

    def _less_site_terms(self, centred: Floats, terms: Floats, events: int) -> Floats:
        starts, counts = self.starts[:events], self.counts[:events]
        at_records = terms.take(self.station[: counts.sum()], axis=1)
        means = np.add.reduceat(at_records, starts, axis=-1) / counts
        return centred[:, : counts.sum()] - at_records + np.repeat(means, counts, axis=-1)

    def _connect(self) -> Indices:
        """For each station, the lowest-numbered one that events link it to; -1 if it is absent."""
        groups = np.arange(self.records.stations)
        while True:
            lowest = np.repeat(np.minimum.reduceat(groups[self.station], self.starts), self.counts)
            merged = groups.copy()
            np.minimum.at(merged, self.station, lowest)
            merged = merged[merged]
            if (merged == groups).all():
                present = np.bincount(self.station, minlength=groups.size) > 0
                return np.where(present, groups, -1)
            groups = merged

    def _normal_matrix(self) -> Floats:
        """The equations of the site terms once the event terms are eliminated."""
        size, events = self.records.stations, np.repeat(np.arange(self.starts.size), self.counts)
        weights = np.repeat(self.counts**-0.5, self.counts)
        if self.starts.size * size <= _DENSE_CELLS:
            links = np.bincount(
                events * size + self.station, weights, self.starts.size * size
            ).reshape(-1, size)
            shared = links.T @ links
        else:
            from scipy.sparse import csr_array

            sparse = csr_array((weights, (events, self.station)), (self.starts.size, size))
            shared = (sparse.T @ sparse).toarray()
        counts = np.bincount(self.station, minlength=size)
        # Asking each group's terms to sum to zero makes the matrix regular.
        pinned = (self.groups[:, None] == self.groups) & (self.groups >= 0)
        return np.diag(counts + (counts == 0)) - shared + pinned
