"""The `[site]` table: the ground beneath the stations."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike

from quakesource._arrays import Floats, log_log
from quakesource._schema import Curve, Section, key, positive, rows

_FACTORS = rows(positive(), positive(1000))


@dataclass(frozen=True, kw_only=True)
class SiteModel(Section):
    amplification: Curve | None = key(_FACTORS, None)
    h_over_v: Curve | None = key(_FACTORS, None)

    def gain(self, frequency_hz: ArrayLike) -> Floats:
        """Amplification of horizontal motion at the model's reference site."""
        return log_log(frequency_hz, self.amplification or [(1, 1)])

    def horizontal_over_vertical(self, frequency_hz: ArrayLike) -> Floats:
        return log_log(frequency_hz, self.h_over_v or [(1, 1)])
