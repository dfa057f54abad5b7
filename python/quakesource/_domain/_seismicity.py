"""An earthquake catalogue as arrays, for jobs that need many events but few facts of each."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Self

from numpy.typing import NDArray

from quakesource._base import Floats

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Seismicity:
    """Earthquakes as arrays of one length.

    `time` is UTC as ``datetime64[us]``, and `latitude` and `longitude` are in degrees. An unknown
    depth or magnitude is NaN, and an unknown id is empty.
    """

    id: NDArray[Any]
    time: NDArray[Any]
    latitude: Floats
    longitude: Floats
    depth_km: Floats
    magnitude: Floats

    def __len__(self) -> int:
        return len(self.time)

    def take(self, rows: Any) -> Self:
        """The events that a mask, a slice or an array of indices picks."""
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))

    def to_frame(self) -> pd.DataFrame:
        """A row for each event, with times marked as UTC."""
        import pandas as pd

        columns = {column.name: getattr(self, column.name) for column in fields(self)}
        time = pd.to_datetime(self.time, utc=True)
        return pd.DataFrame(columns | {"id": self.id.tolist(), "time": time})
