"""The options of `measure_spectra`, checked."""

from __future__ import annotations

import math
from dataclasses import dataclass

from quakesource._flatfile import COMPONENTS
from quakesource._schema import BadValue, Section, key, number, one_of, several, text

BINS_PER_DECADE = 10
_USUAL_BAND_HZ = (0.1, 1e4)
_LOWEST_HZ = 0.01
# In bins: lets 1.26 Hz name the bin at 1.2589 Hz.
_ROUNDING = 0.05


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    units: str | None = key(text, None)
    band_hz: tuple[float, float] | None = key(several(number(0), length=2, rising=True), None)
    component: str | None = key(one_of(*COMPONENTS), None)
    min_snr: float = key(number(0, 1e6), 2.0)
    smoothing: str = key(one_of("bins", "konno-ohmachi"), "bins")
    noise: str = key(one_of("before-p", "before-s"), "before-p")
    unbiased: str = key(one_of("log", "power"), "log")

    @property
    def bins(self) -> range:
        """The numbers k of the bins asked for, whose centres are 10**(k/10) Hz."""
        low, high = self.band_hz or _USUAL_BAND_HZ
        first = math.ceil(BINS_PER_DECADE * math.log10(max(low, _LOWEST_HZ)) - _ROUNDING)
        last = math.floor(BINS_PER_DECADE * math.log10(min(high, _USUAL_BAND_HZ[1])) + _ROUNDING)
        return range(first, last + 1)

    def _check_together(self) -> None:
        if not self.bins:
            raise BadValue(
                "band_hz", "holds no bin centre (1, 1.26, 1.58 Hz and so on, from 0.01); widen it"
            )
