"""The options of `fit_attenuation`, checked."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from quakesource._base import BadValue, Section, integer, key, number, one_of, several, text

FORMS = ("linear", "bilinear", "trilinear")
FAR_SPREADING = 0.5
# Fewer draws have no 5% tails.
_LEAST_DRAWS = 20


def _free_or_fixed(value: Any) -> float | None:
    return None if value is None or value == "free" else number(-3, 4)(value)


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    form: str | None = key(one_of(*FORMS), None)
    hinges_km: tuple[float, ...] | None = key(
        several(number(1, 20_000), least=1, rising=True), None
    )
    spreading: tuple[float | None, ...] | None = key(several(_free_or_fixed, least=1), None)
    frequency_dependent: bool = key(bool, False)
    soil: tuple[str, ...] = key(several(text), ())
    reference: tuple[str, ...] = key(several(text), ())
    velocity_km_s: float | None = key(number(0.1, 8), None)
    min_records: int = key(integer(2, 10**6), 3)
    bootstrap: int = key(integer(0, 10_000), 200)
    monte_carlo: int = key(integer(0, 10_000), 0)
    seed: int = key(integer(0, 2**63 - 1), 0)

    def _check_together(self) -> None:
        if 0 < self.bootstrap < _LEAST_DRAWS:
            raise BadValue(
                "bootstrap", f"must be 0, or {_LEAST_DRAWS} or more, got {self.bootstrap}"
            )
        if self.soil and self.reference:
            raise BadValue("soil", "cannot be given together with reference stations")
        for name, count in self._segments_implied().items():
            if count > len(FORMS):
                raise BadValue(name, f"makes {count} segments, and the most is {len(FORMS)}")
            if count != self.segments:
                raise BadValue(name, f"makes {count} segments, but the form has {self.segments}")

    def _segments_implied(self) -> dict[str, int]:
        counts = {
            "form": self.form and FORMS.index(self.form) + 1,
            "hinges_km": self.hinges_km and len(self.hinges_km) + 1,
            "spreading": self.spreading and len(self.spreading),
        }
        return {name: int(count) for name, count in counts.items() if count}

    @property
    def segments(self) -> int | None:
        """None leaves the form to the data."""
        return next(iter(self._segments_implied().values()), None)

    def fixed(self, segments: int) -> tuple[float | None, ...]:
        """Each segment's exponent, or None where it is free."""
        if self.spreading and len(self.spreading) == segments:
            return self.spreading
        return (None,) if segments == 1 else (*[None] * (segments - 1), FAR_SPREADING)
