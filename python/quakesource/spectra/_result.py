"""What `measure_spectra` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from quakesource._arrays import Floats
from quakesource._flatfile import Flatfile
from quakesource._records._neighbours import SECOND_EVENT
from quakesource._records._rejection import Rejection
from quakesource.io._write import plain
from quakesource.spectra._record import Record
from quakesource.spectra._statistics import Durations, Ratio, StationRatio

if TYPE_CHECKING:
    import pandas as pd

FLAGS = {
    "noise_not_measured": "No stretch free of P precedes the S waves, so noise was neither "
    "tested for nor subtracted.",
    "noise_before_s": "The record begins too late for noise before P, so that before S was used.",
    "shaking_continues": "The shaking had not died down where the record or the search ended.",
    "shaking_missed": "Far stronger shaking lies just outside the S window.",
    "second_event": SECOND_EVENT,
    "short_window": "The record ends before the S waves are expected to.",
    "one_horizontal": "Only one horizontal could be used.",
    "component_unusable": "A component was left out.",
    "component_gain_suspect": "A component whose gain seems wrong was left out.",
    "spikes_removed": "Spikes were removed.",
    "sensitivity_only": "The response is known by its sensitivity alone.",
    "pick_ignored": "A pick far from its expected time was ignored.",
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


@dataclass(frozen=True, eq=False)
class SpectraResult:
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

    flatfile: Flatfile
    events: tuple[EventRow, ...]
    h_over_v: Ratio | None
    station_h_over_v: tuple[StationRatio, ...]
    duration: Durations
    _records: tuple[Record, ...] = field(repr=False)
    _log_ratio: Floats = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The result in JSON's types. An undefined value is None."""
        ratio = None
        if self.h_over_v is not None:
            ratio = asdict(self.h_over_v) | {"stations": list(map(asdict, self.station_h_over_v))}
        content = {
            "component": self.flatfile.component,
            "frequency_hz": self.flatfile.frequency_hz,
            "events": list(map(asdict, self.events)),
            "records": self._rows(),
            "h_over_v": ratio,
            "duration": asdict(self.duration),
        }
        return dict(plain(content))

    def to_frame(self) -> pd.DataFrame:
        """The flatfile as it is written: log10 of the amplitude in mm/s under each frequency."""
        return self.flatfile.to_frame()

    def _rows(self) -> list[dict[str, Any]]:
        table = self.flatfile
        return [
            {
                "event": event,
                "station": record.sensor.station_name,
                "channels": record.sensor.channels,
                "distance_km": record.ray.distance_km,
                "azimuth_deg": record.ray.azimuth_deg,
                **_span("window", record.window_s),
                **_span("noise_window", record.noise_window_s),
                "energy_share": record.energy_share,
                "duration_s": record.motions[table.component].duration_s,
                "flags": record.flags,
                "amplitude_m_s": amplitude,
            }
            for event, record, amplitude in zip(
                table.event.tolist(), self._records, table.amplitude_m_s, strict=True
            )
        ]


def _span(name: str, ends: tuple[float, float] | None) -> dict[str, float | None]:
    """As in `source`: a start, in seconds after the origin, and a length."""
    start, length = (ends[0], ends[1] - ends[0]) if ends else (None, None)
    return {f"{name}_start_s": start, f"{name}_s": length}
