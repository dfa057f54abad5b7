"""What `measure_spectra` returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from quakesource._base import Floats
from quakesource._domain import RECORD_FLAGS, Flatfile, Rejection
from quakesource._run import Result
from quakesource.io import plain
from quakesource.spectra._record import Record
from quakesource.spectra._statistics import Durations, Ratio, StationRatio

if TYPE_CHECKING:
    import pandas as pd

FLAGS = {
    **RECORD_FLAGS,
    "noise_not_measured": "No stretch free of P precedes the S waves, so noise was neither "
    "tested for nor subtracted.",
    "noise_before_s": "The record begins too late for noise before P, so that before S was used.",
    "shaking_continues": "The shaking had not died down where the record or the search ended.",
}


@dataclass(frozen=True, kw_only=True)
class EventRow:
    """An event, its number of records, the sensors left out, and the reason if it has none."""

    id: str
    time: str | None
    depth_km: float | None
    catalog_mw: float | None
    records: int
    reason: str | None
    rejected: tuple[Rejection, ...]


@dataclass(frozen=True, kw_only=True)
class RecordRow:
    """As in `source`, a window has a start, in seconds after the origin, and a length."""

    event: str
    station: str
    channels: str
    distance_km: float
    azimuth_deg: float
    window_start_s: float
    window_s: float
    noise_window_start_s: float | None
    noise_window_s: float | None
    energy_share: float
    duration_s: float
    flags: tuple[str, ...]


def flatfile_of(
    events: Sequence[EventRow],
    rows: Sequence[RecordRow],
    frequency_hz: Floats,
    amplitude_m_s: Floats,
    component: str,
) -> Flatfile:
    owners = [event for event in events for _ in range(event.records)]
    details = {
        "time": np.array([str(event.time).removesuffix("Z") for event in owners], "datetime64[us]"),
        "depth_km": np.array([event.depth_km for event in owners], dtype=np.float64),
        "mw": np.array([event.catalog_mw for event in owners], dtype=np.float64),
        "duration_s": np.array([row.duration_s for row in rows]),
    }
    if np.isnan(details["mw"]).all():
        del details["mw"]
    return Flatfile(
        event=np.array([row.event for row in rows]),
        station=np.array([row.station for row in rows]),
        distance_km=np.array([row.distance_km for row in rows]),
        frequency_hz=frequency_hz,
        amplitude_m_s=amplitude_m_s,
        component=component,
        details=details,
    )


@dataclass(frozen=True, eq=False)
class SpectraResult(Result):
    """A network's S-wave spectra, and what they say of H/V and duration.

    Attributes
    ----------
    flatfile : Flatfile
        Fourier acceleration in m/s for each record and frequency; the input of `attenuation`.
    events : tuple
        Every event given, with the sensors left out and why.
    h_over_v, station_h_over_v
        log10 H/V at the flatfile's frequencies, for the network and for each station. None and
        empty without three-component records.
    duration
        The rms duration against distance.
    """

    _COMMAND = "spectra"

    flatfile: Flatfile
    events: tuple[EventRow, ...]
    h_over_v: Ratio | None
    station_h_over_v: tuple[StationRatio, ...]
    duration: Durations
    _rows: tuple[RecordRow, ...] = field(repr=False)
    # Only the report needs these, and a result read back lacks them.
    _traces: tuple[tuple[str, Record], ...] = field(default=(), repr=False)
    _log_ratio: Floats | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The result in JSON's types. An undefined value is None."""
        ratio = None
        if self.h_over_v is not None:
            ratio = asdict(self.h_over_v) | {"stations": list(map(asdict, self.station_h_over_v))}
        content = {
            "component": self.flatfile.component,
            "frequency_hz": self.flatfile.frequency_hz,
            "events": list(map(asdict, self.events)),
            "records": [
                vars(row) | {"amplitude_m_s": amplitude}
                for row, amplitude in zip(self._rows, self.flatfile.amplitude_m_s, strict=True)
            ],
            "h_over_v": ratio,
            "duration": asdict(self.duration),
        }
        return dict(plain(content))

    def to_frame(self) -> pd.DataFrame:
        """The flatfile as it is written: log10 of the amplitude in mm/s under each frequency."""
        return self.flatfile.to_frame()
