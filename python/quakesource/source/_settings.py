"""The options of `estimate_source`, checked."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._schema import BadValue, Section, key, number, one_of, positive, several, text

METHODS = ("joint", "kumar2012")
HIGH_CUTS = ("fmax", "kappa")


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    method: str = key(one_of(*METHODS), "joint")
    high_cut: str = key(one_of(*HIGH_CUTS), "fmax")
    units: str | None = key(text, None)
    window_s: float | None = key(positive(1000), None)
    band_hz: tuple[float, float] | None = key(several(number(0), length=2, rising=True), None)
    min_snr: float = key(number(0), 3.0)

    def _check_together(self) -> None:
        if self.method == "kumar2012" and self.high_cut != "fmax":
            raise BadValue("high_cut", "must be fmax with the method kumar2012, which has no kappa")
