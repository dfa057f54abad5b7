"""The `[site]` table: the ground beneath the stations."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import (
    BadValue,
    Curve,
    Floats,
    Section,
    key,
    log_log,
    number,
    one_of,
    positive,
    rows,
    several,
    text,
)

_FACTORS = rows(positive(), positive(1e4))


@dataclass(frozen=True, kw_only=True)
class StationTerm(Section):
    """A station's amplification over that of the model's reference site.

    With `soft_ground = "h_over_v"`, it is only the part that a record's H/V does not show.
    With `kappa_s`, the station has that high cut in place of the reference site's.
    """

    name: str = key(text)
    amplification: Curve = key(_FACTORS)
    soft_ground: str | None = key(one_of("h_over_v"), None)
    kappa_s: float | None = key(number(0, 1), None)


@dataclass(frozen=True, kw_only=True)
class SiteModel(Section):
    amplification: Curve | None = key(_FACTORS, None)
    kappa_s: float | None = key(number(0, 1), None)
    fmax_hz: float | None = key(number(0.1, 1e5), None)
    h_over_v: Curve | None = key(_FACTORS, None)
    corner_sigma: float | None = key(number(0, 1), None)
    stations: tuple[StationTerm, ...] | None = key(several(StationTerm.from_dict), None)

    def _check_together(self) -> None:
        for name, count in Counter(term.name for term in self.stations or ()).items():
            if count > 1:
                raise BadValue("stations", f"lists {name} twice")

    def gain(self, frequency_hz: ArrayLike) -> Floats:
        """Amplification of horizontal motion at the reference site, before the high cut."""
        return log_log(frequency_hz, self.amplification or [(1, 1)])

    def horizontal_over_vertical(self, frequency_hz: ArrayLike) -> Floats:
        return log_log(frequency_hz, self.h_over_v or [(1, 1)])

    def _high_cut(self, frequency_hz: Floats) -> Floats:
        butterworth = (1 + (frequency_hz / (self.fmax_hz or np.inf)) ** 8) ** -0.5
        return butterworth * np.exp(-np.pi * (self.kappa_s or 0.0) * frequency_hz)

    @cached_property
    def _terms(self) -> dict[str, StationTerm]:
        return {term.name: term for term in self.stations or ()}

    def _term(self, station: str) -> StationTerm | None:
        """The term of NETWORK.STATION, or else of its bare code; None if it has none."""
        return self._terms.get(station) or self._terms.get(station.partition(".")[2])

    def _discounts_soft_ground(self, station: str) -> bool:
        term = self._term(station)
        return self.h_over_v is not None and (term is None or term.soft_ground is not None)

    def _station_gain(self, station: str, frequency_hz: ArrayLike) -> Floats | None:
        """The station's motion over the reference site's, with the high cut of each."""
        if (term := self._term(station)) is None:
            return None
        frequency = np.asarray(frequency_hz, dtype=np.float64)
        gain = log_log(frequency, term.amplification)
        if term.kappa_s is None:
            return gain
        beyond_fmax = np.sqrt(1 + (frequency / (self.fmax_hz or np.inf)) ** 8)
        more_kappa = np.pi * (term.kappa_s - (self.kappa_s or 0.0)) * frequency
        return np.asarray(gain * beyond_fmax * np.exp(-more_kappa.clip(min=-300)))
