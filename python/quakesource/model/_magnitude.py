"""The `[magnitude]` table: the region's scale of local magnitude."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesource._base import (
    BadValue,
    Curve,
    Section,
    key,
    number,
    one_of,
    positive,
    row,
    rows,
    several,
    text,
)
from quakesource._domain import local_magnitude

_PIECE = row(number(-10, 10), number(-1, 1), number(-20, 20))


@dataclass(frozen=True, kw_only=True)
class StationCorrection(Section):
    """What is added to a station's ML."""

    name: str = key(text)
    correction: float = key(number(-3, 3))


@dataclass(frozen=True, kw_only=True)
class MagnitudeModel(Section):
    """ML = log10 A - log10 A0, with A in mm. Without `formula` or `table`, it is IASPEI's."""

    formula: tuple[tuple[float, float, float], ...] | None = key(several(_PIECE, least=1), None)
    hinges_km: tuple[float, ...] | None = key(several(positive(), rising=True), None)
    table: Curve | None = key(rows(number(0), number(-5, 10), least=2), None)
    distance: str = key(one_of("hypocentral", "epicentral"), "hypocentral")
    distance_range_km: tuple[float, float] = key(
        several(number(0), length=2, rising=True), (0.0, 1000.0)
    )
    components: str = key(one_of("mean", "larger", "vertical"), "mean")
    magnification: float = key(positive(1e7), 2080.0)
    damping: float = key(number(0.1, 2), 0.7)
    high_pass_hz: float | None = key(positive(50), None)
    high_pass_below_ml: float | None = key(number(-5, 10), None)
    stations: tuple[StationCorrection, ...] | None = key(several(StationCorrection.from_dict), None)

    def _check_together(self) -> None:
        if self.formula and self.table:
            raise BadValue("table", "cannot be given together with formula")
        hinges = len(self.hinges_km or ())
        if (self.formula or hinges) and (pieces := len(self.formula or ())) != hinges + 1:
            raise BadValue(
                "formula", f"needs one row more than the {hinges} of hinges_km, got {pieces}"
            )
        if self.table and self.table[-1][1] < self.table[0][1]:
            raise BadValue("table", "falls with distance; give -log10 A0, which rises")
        if self.high_pass_below_ml is not None and not self.high_pass_hz:
            raise BadValue("high_pass_below_ml", "needs high_pass_hz")
        for name, count in Counter(each.name for each in self.stations or ()).items():
            if count > 1:
                raise BadValue("stations", f"lists {name} twice")

    @cached_property
    def _corrections(self) -> dict[str, float]:
        return {each.name: each.correction for each in self.stations or ()}

    def _covers(self, distance_km: float) -> bool:
        low, high = self.distance_range_km
        if self.table:
            return max(low, self.table[0][0]) <= distance_km <= min(high, self.table[-1][0])
        return low <= distance_km <= high and distance_km > 0

    def _written_mm(self, amplitude_nm: float) -> float:
        return 1e-6 * self.magnification * amplitude_nm

    def _ml(self, amplitude_nm: float, distance_km: float, station: str) -> float:
        """The amplitude is at a magnification of 1, and `station` is NETWORK.STATION."""
        known = self._corrections
        correction = known.get(station, known.get(station.partition(".")[2], 0.0))
        if self.table:
            distances, terms = np.array(self.table).T
            term = float(np.interp(distance_km, distances, terms))
        elif self.formula:
            a, b, c = self.formula[bisect_left(self.hinges_km or (), distance_km)]
            term = a * math.log10(distance_km) + b * distance_km + c
        else:
            return local_magnitude(amplitude_nm, distance_km) + correction
        return math.log10(self._written_mm(amplitude_nm)) + term + correction
