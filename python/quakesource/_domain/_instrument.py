"""What an instrument makes of ground motion."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from quakesource._base import Complexes, Floats
from quakesource._domain._unit import MotionUnit


@dataclass(frozen=True, eq=False)
class Instrument:
    """Samples for each m, m/s or m/s² of ground motion, as `order` is 0, 1 or 2.

    Digital filters count by their amplitude alone, tabulated in `filters`: loggers correct
    their delay, and it is the same on every component. `corrected` samples are in a physical
    unit already, rather than in counts.
    """

    order: int
    gain: float
    zeros: Complexes = field(default_factory=lambda: np.empty(0, complex))
    poles: Complexes = field(default_factory=lambda: np.empty(0, complex))
    filters: tuple[Floats, Floats] = (np.array([0.0, 1e9]), np.ones(2))
    shape_known: bool = True
    corrected: bool = False
    dispute: Dispute | None = None

    def __call__(self, frequency_hz: Floats, order: int) -> Complexes:
        """The response to the `order`-th time derivative of displacement."""
        s = 2j * np.pi * frequency_hz.astype(np.complex128)
        response = self.gain * rational(s, self.zeros, self.poles) * s ** (self.order - order)
        return response * np.interp(frequency_hz, *self.filters)

    @property
    def has_filters(self) -> bool:
        return self.filters[0].size > 2

    def highest_hz(self, nyquist_hz: float) -> float:
        """Where the anti-alias filters begin to cut."""
        return _highest_hz(self, nyquist_hz)


@dataclass(frozen=True, eq=False)
class Dispute:
    """The two readings of a response that contradicts itself.

    `ratio` is that of their gains, and `hint` what in the file itself speaks for the sensitivity.
    """

    by_stages: Instrument
    by_sensitivity: Instrument
    problem: str
    ratio: float
    hint: str | None


@lru_cache(maxsize=1024)
def _highest_hz(instrument: Instrument, nyquist_hz: float) -> float:
    frequency, amplitude = instrument.filters
    passband = np.interp(0.2 * nyquist_hz, frequency, amplitude)
    return min(0.8 * nyquist_hz, float(frequency[amplitude >= 0.5 * passband][-1]))


def corrected(unit: MotionUnit, calibration: float = 1.0) -> Instrument:
    """The instrument of a record whose samples, times `calibration`, are in `unit`."""
    return Instrument(unit.order, 1 / (unit.to_si * calibration), corrected=True)


def rational(s: Complexes, zeros: Any, poles: Any) -> Complexes:
    numerator, denominator = np.ones_like(s), np.ones_like(s)
    for zero in zeros:
        numerator *= s - zero
    for pole in poles:
        denominator *= s - pole
    return numerator / denominator
