"""One frequency's records, and the removal of event and site terms from them.

The terms are means of residuals, so they are linear in the data. They can therefore be removed
once, from the data and from each term of the curve, instead of at every node of a search. The
result is what iterating event means and site terms converges to.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats
from quakesource._inversion import Indices, TwoWay

# Rows of the basis: the data, distance, log distance, and then one for each hinge.
DATA, DISTANCE, LOG_DISTANCE, HINGES = range(4)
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


class Layer:
    """`gram` holds the products of the basis's rows once the terms are removed from them."""

    def __init__(self, records: Records, frequency: int, rows: Indices, hinges_km: Floats) -> None:
        self.records, self.frequency = records, frequency
        self.rows, self.hinges_km = rows, hinges_km
        self.event, self.station = records.event[rows], records.station[rows]
        self.design = design = TwoWay(self.event, self.station, records.stations)

        basis = design.centre(self._basis(hinges_km))
        sums = design.station_sums(basis)
        self._site_terms = design.station_terms(sums)
        self.gram = basis @ basis.T - self._site_terms @ sums.T
        # Events are numbered at random, so the first of them are a fair sample.
        events = int(np.searchsorted(design.starts, _SAMPLE_RECORDS))
        self.sample = design.residuals(basis, self._site_terms, events)

    def _basis(self, hinges_km: Floats) -> Floats:
        data = self.records.log_amplitude[self.rows, self.frequency]
        return _basis(data, self.records.distance_km[self.rows], hinges_km)

    def combine(self, mixes: Floats) -> Floats:
        """Sums of the basis's rows, at every record."""
        used = np.flatnonzero(np.abs(mixes[:, HINGES:]).sum(axis=0))
        return mixes[:, [*range(HINGES), *(HINGES + used)]] @ self._basis(self.hinges_km[used])

    def reduce(self, mixes: Floats) -> Floats:
        """The same sums, less their event and site terms."""
        centred = self.design.centre(self.combine(mixes))
        return self.design.residuals(centred, mixes @ self._site_terms)

    def site_terms(self, mix: Floats) -> Floats:
        """Each station's term, with an arbitrary constant for each group; NaN if it has none."""
        return np.where(self.design.groups >= 0, mix @ self._site_terms, np.nan)
