"""The `[source]` table: the rock around the source, and how the source radiates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import (
    BadValue,
    Floats,
    Section,
    checked,
    key,
    log_log,
    number,
    one_of,
    positive,
    row,
    rows,
    several,
)
from quakesource._domain import atkinson1993, brune

_LINE = row(number(-20, 20), number(-3, 3))
_KEYS_OF = {
    "brune": (),
    "atkinson1993": (),
    "two-corner": ("log_fa", "log_epsilon", "log_fb"),
    "table": ("table_magnitudes", "table"),
}


@dataclass(frozen=True, kw_only=True)
class SourceModel(Section):
    spectrum: str = key(one_of(*_KEYS_OF), "brune")
    stress_drop_mpa: float = key(number(1e-4, 1000), 5.0)
    log_fa: tuple[float, float] | None = key(_LINE, None)
    log_epsilon: tuple[float, float] | None = key(_LINE, None)
    log_fb: tuple[float, float] | None = key(_LINE, None)
    table_magnitudes: tuple[float, ...] | None = key(
        several(number(-5, 10), least=1, rising=True), None
    )
    table: tuple[tuple[float, ...], ...] | None = key(
        several(several(positive(), least=2), least=2), None
    )
    duration_weights: tuple[float, float] = key(several(number(0, 10), length=2), (0.5, 0.5))
    velocity_km_s: float = key(number(0.1, 8), 3.5)
    density_g_cm3: float = key(number(1, 6), 2.8)
    radiation: float = key(positive(1), 0.55)
    partition: float = key(positive(1), 0.707)
    free_surface: float = key(number(1, 2), 2.0)
    magnitude_offset: float = key(number(8.9, 9.3), 9.1)

    def _check_together(self) -> None:
        for spectrum, names in _KEYS_OF.items():
            for name in names:
                given = getattr(self, name) is not None
                if given and spectrum != self.spectrum:
                    raise BadValue(name, f'needs spectrum = "{spectrum}"')
                if not given and spectrum == self.spectrum and name != "log_fb":
                    raise BadValue(name, f'is missing, and spectrum = "{spectrum}" needs it')
        if not any(self.duration_weights):
            raise BadValue("duration_weights", "cannot both be zero")
        if self.table and self.table_magnitudes:
            columns = [positive()] * (1 + len(self.table_magnitudes))
            checked("table", rows(*columns), self.table)

    def _level_per_moment(self, velocity_km_s: float, density_g_cm3: float) -> float:
        """Level of the whole S wave's displacement spectrum at 1 km, in m s for each N m."""
        # The amplification table starts from this table's rock, not from that around the event.
        impedance = density_g_cm3 * velocity_km_s / (self.density_g_cm3 * self.velocity_km_s)
        stiffness = 4 * np.pi * (1e3 * density_g_cm3) * (1e3 * velocity_km_s) ** 3
        return float(self.radiation * self.free_surface * impedance**0.5 / (stiffness * 1e3))

    def _corners(self, magnitude: Floats) -> tuple[Floats, Floats, Floats]:
        """The lower and upper corner in Hz, and the upper one's share of the moment."""
        moment = brune.seismic_moment_n_m(magnitude, offset=self.magnitude_offset)
        single = brune.corner_frequency_hz(
            moment, self.stress_drop_mpa, velocity_km_s=self.velocity_km_s
        )

        def line(coefficients: tuple[float, float]) -> Floats:
            return 10 ** (coefficients[0] + coefficients[1] * magnitude)

        if self.spectrum == "atkinson1993":
            fa, share, fb = (
                line(atkinson1993.LOG_FA),
                line(atkinson1993.LOG_EPSILON),
                line(atkinson1993.LOG_FB),
            )
            two, single = (
                magnitude > atkinson1993.ONE_CORNER_MAGNITUDE,
                line(atkinson1993.LOG_ONE_CORNER),
            )
        elif self.log_fa and self.log_epsilon:
            fa, share = line(self.log_fa), line(self.log_epsilon)
            two = share < 1
            if self.log_fb:
                fb = single = line(self.log_fb)
            else:
                # The upper corner that gives the high-frequency level of Brune's source.
                excess = single**2 - (1 - share) * fa**2
                if (two & (excess <= 0)).any():
                    raise BadValue("source.log_fa", "lies too high for stress_drop_mpa to be met")
                fb = np.sqrt(np.abs(excess) / share)
        else:
            return single, single, np.ones_like(single)
        return np.where(two, fa, single), np.where(two, fb, single), np.where(two, share, 1.0)

    def _acceleration(self, frequency_hz: Floats, magnitude: ArrayLike) -> Floats:
        """Fourier acceleration of one horizontal at 1 km, in m/s, with frequency last."""
        magnitudes = np.asarray(magnitude, dtype=np.float64)[..., None]
        amplitude = self._by_corners(frequency_hz, magnitudes)
        if not (self.table and self.table_magnitudes):
            return amplitude
        # Beyond its frequencies and magnitudes, a table goes on as Brune's source would.
        table, known = np.array(self.table), np.array(self.table_magnitudes)
        ratios = table[:, 1:].T / self._by_corners(table[:, 0], known[:, None])
        for hat, ratio in zip(np.eye(known.size), ratios, strict=True):
            curve = log_log(frequency_hz, np.column_stack([table[:, 0], ratio]).tolist())
            amplitude = amplitude * curve ** np.interp(magnitudes, known, hat)
        return amplitude

    def _by_corners(self, frequency_hz: Floats, magnitudes: Floats) -> Floats:
        fa, fb, share = self._corners(magnitudes)
        shape = (1 - share) / (1 + (frequency_hz / fa) ** 2) + share / (
            1 + (frequency_hz / fb) ** 2
        )
        moment = brune.seismic_moment_n_m(magnitudes, offset=self.magnitude_offset)
        level = self.partition * self._level_per_moment(self.velocity_km_s, self.density_g_cm3)
        return level * moment * shape * (2 * np.pi * frequency_hz) ** 2

    def _duration_s(self, magnitude: ArrayLike) -> Floats:
        fa, fb, _ = self._corners(np.asarray(magnitude, dtype=np.float64))
        return self.duration_weights[0] / fa + self.duration_weights[1] / fb
