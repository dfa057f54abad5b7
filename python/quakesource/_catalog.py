"""An earthquake catalogue as arrays, for jobs that need many events but few facts of each."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, Self

from numpy.typing import NDArray

from quakesource._arrays import Floats


@dataclass(frozen=True, eq=False)
class Seismicity:
    """`time` is UTC as datetime64[us]. An unknown depth or magnitude is NaN, and an id empty."""

    id: NDArray[Any]
    time: NDArray[Any]
    latitude: Floats
    longitude: Floats
    depth_km: Floats
    magnitude: Floats

    def __len__(self) -> int:
        return len(self.time)

    def take(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))
