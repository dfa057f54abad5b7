"""Ground-motion relations: the logarithm of the median, by magnitude and distance, and its sigma.

Medians are in SI units, with a row for each distance and a column for each magnitude.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from quakesource._base import Floats, InputError, warn
from quakesource._domain import GRAVITY_M_S2
from quakesource.hazard._job import period_of
from quakesource.model import RegionalModel
from quakesource.motion import Settings, by_random_vibration


class Relation(ABC):
    @abstractmethod
    def gives(self, measure: str) -> bool: ...

    @abstractmethod
    def log_median(self, measure: str, magnitude: Floats, distance_km: Floats) -> Floats: ...

    def sigma(self, measure: str, magnitude: Floats) -> Floats | None:
        """Of the natural logarithm; None if the relation has none of its own."""
        return None


class Hasegawa1981(Relation):
    """Hasegawa, Basham and Berry's peaks: a exp(b M) R^-c, in cm/s² and cm/s."""

    _COEFFICIENTS = {  # noqa: RUF012
        "east": {"PGA": (3.4, 1.3, 1.1), "PGV": (0.00018, 2.3, 1.0)},
        "west": {"PGA": (10.0, 1.3, 1.5), "PGV": (0.0004, 2.3, 1.3)},
    }

    def __init__(self, region: str) -> None:
        self._coefficients = self._COEFFICIENTS[region]

    def gives(self, measure: str) -> bool:
        return measure in self._coefficients

    def log_median(self, measure: str, magnitude: Floats, distance_km: Floats) -> Floats:
        a, b, c = self._coefficients[measure]
        return np.log(a / 100) + b * magnitude - c * np.log(np.maximum(distance_km, 1))[:, None]


class Sadigh1997(Relation):
    """Sadigh et al. on rock, for strike-slip faults.

    The numbers are those of its Tables 2 and 3, as the PyPI package openquake.engine lists them.
    """

    # Period (0 for PGA), c1 up to M 6.5, c3, c4, c7, and sigma at M 0.
    _TABLE = np.array(
        [
            (0.0, -0.624, 0.0, -2.1, 0.0, 1.39),
            (0.07, 0.11, 0.006, -2.128, -0.082, 1.4),
            (0.1, 0.275, 0.006, -2.148, -0.041, 1.41),
            (0.2, 0.153, -0.004, -2.08, 0.0, 1.43),
            (0.3, -0.057, -0.017, -2.028, 0.0, 1.45),
            (0.4, -0.298, -0.028, -1.99, 0.0, 1.48),
            (0.5, -0.588, -0.04, -1.945, 0.0, 1.5),
            (0.75, -1.208, -0.05, -1.865, 0.0, 1.52),
            (1.0, -1.705, -0.055, -1.8, 0.0, 1.53),
            (1.5, -2.407, -0.065, -1.725, 0.0, 1.53),
            (2.0, -2.945, -0.07, -1.67, 0.0, 1.53),
            (3.0, -3.7, -0.08, -1.61, 0.0, 1.53),
            (4.0, -4.23, -0.1, -1.57, 0.0, 1.53),
        ]
    )

    def gives(self, measure: str) -> bool:
        return (
            measure == "PGA" or self._TABLE[1, 0] <= (period_of(measure) or 0) <= self._TABLE[-1, 0]
        )

    def _coefficients(self, measure: str) -> list[float]:
        if (period := period_of(measure)) is None:
            return self._TABLE[0, 1:].tolist()
        periods, *columns = self._TABLE[1:].T
        return [float(np.interp(np.log(period), np.log(periods), column)) for column in columns]

    def log_median(self, measure: str, magnitude: Floats, distance_km: Floats) -> Floats:
        c1, c3, c4, c7, _ = self._coefficients(measure)
        m, r = np.minimum(magnitude, 8.5), distance_km[:, None]
        size = np.where(m <= 6.5, m, 1.1 * m - 0.65) + c3 * (8.5 - m) ** 2.5
        saturation = np.exp(np.where(m <= 6.5, 1.29649 + 0.25 * m, -0.48451 + 0.524 * m))
        return np.log(GRAVITY_M_S2) + c1 + size + c4 * np.log(r + saturation) + c7 * np.log(r + 2)

    def sigma(self, measure: str, magnitude: Floats) -> Floats:
        return self._coefficients(measure)[-1] - np.minimum(0.14 * magnitude, 1.01)


class Tabulated(Relation):
    """Straight in magnitude and in log distance, level nearer than the table, and nil beyond it."""

    def __init__(
        self, name: str, magnitudes: Floats, distances_km: Floats, logs: dict[str, Floats]
    ) -> None:
        self.name, self.magnitudes, self.distances_km, self.logs = (
            name,
            magnitudes,
            distances_km,
            logs,
        )

    def gives(self, measure: str) -> bool:
        return measure in self.logs

    def log_median(self, measure: str, magnitude: Floats, distance_km: Floats) -> Floats:
        low, high = self.magnitudes[[0, -1]]
        if magnitude.min() < low - 1e-6 or magnitude.max() > high + 1e-6:
            raise InputError(
                f"{self.name} covers magnitudes {low:g} to {high:g}, but the zones need more"
            )
        by_magnitude = np.array(
            [np.interp(magnitude, self.magnitudes, row) for row in self.logs[measure]]
        )
        wanted, known = (
            np.log(np.maximum(each, 1e-3)) for each in (distance_km, self.distances_km)
        )
        return np.column_stack(
            [np.interp(wanted, known, column, right=-700) for column in by_magnitude.T]
        )


def from_table(
    name: str, magnitude: Floats, distance_km: Floats, measures: dict[str | float, Floats]
) -> Tabulated:
    magnitudes, distances = np.unique(magnitude), np.unique(distance_km)
    pairs = {*zip(magnitude.tolist(), distance_km.tolist(), strict=True)}
    if not len(pairs) == magnitude.size == magnitudes.size * distances.size or distances.size < 2:
        raise InputError(
            f"{name} must have one row for each of its magnitudes at each of several distances"
        )
    order = np.lexsort((magnitude, distance_km))
    logs = {
        label if isinstance(label, str) else f"PSA({label:g})": np.log(values[order]).reshape(
            distances.size, -1
        )
        for label, values in measures.items()
    }
    return Tabulated(name, magnitudes, distances, logs)


def from_model(
    model: RegionalModel,
    measures: Sequence[str],
    magnitude_range: tuple[float, float],
    nearest_km: float,
) -> Tabulated:
    """Tabulate by random vibration, with a node at every bend of the path."""
    for note in model._outside_range(magnitude_range, nearest_km):
        warn(note)
    low, high = magnitude_range
    magnitudes = np.linspace(low, high, int((high - low) / 0.1) + 2)
    bends = [*model.path.hinges_km, *(row[0] for row in model.path.duration or ())]
    distances = np.unique([*np.geomspace(1, 2200, 120), *(km for km in bends if 1 < km < 2200)])
    periods = [period for measure in measures if (period := period_of(measure))]
    peaks = by_random_vibration(
        magnitudes, distances[:, None], Settings(model=model, periods_s=(*periods, 1.0))
    )
    names = ["PGA", "PGV", *(measure for measure in measures if period_of(measure))]
    logs = np.log(np.maximum(np.moveaxis(peaks, -1, 0), 1e-300))
    return Tabulated(model.name, magnitudes, distances, dict(zip(names, logs, strict=False)))
