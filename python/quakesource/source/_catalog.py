"""Source parameters for a whole catalogue."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from obspy import Inventory, Stream, UTCDateTime
from obspy.core.event import Event

from quakesource._errors import InputError
from quakesource._records._archive import Archive, Share, as_records, listed_events
from quakesource._records._metadata import Metadata
from quakesource._records._neighbours import intrudes
from quakesource._units import require_unit
from quakesource.io import WaveformIndex
from quakesource.model import RegionalModel, load_model
from quakesource.model._files import ModelLike
from quakesource.source._estimate import estimate_event
from quakesource.source._result import SourceResult
from quakesource.source._settings import Settings
from quakesource.source._summary import describe_event

if TYPE_CHECKING:
    from concurrent.futures import Executor


def estimate_sources(
    waveforms: Stream | WaveformIndex,
    inventory: Inventory | None = None,
    events: Event | Iterable[Event] | None = None,
    *,
    executor: Executor | None = None,
    model: ModelLike = "generic",
    method: str = "joint",
    units: str | None = None,
    high_cut: str = "fmax",
    window_s: float | None = None,
    band_hz: tuple[float, float] | None = None,
    min_snr: float = 3.0,
) -> list[SourceResult]:
    """Estimate the source parameters of each event of a catalogue.

    Parameters
    ----------
    waveforms : obspy.Stream or WaveformIndex
        The records, or an archive as indexed by `quakesource.io.index_waveforms`.
    inventory : obspy.Inventory, optional
    events : obspy.Catalog or iterable of Event, optional
        By default, the events in the headers.
    executor : concurrent.futures.Executor, optional
        Where the events run: a process pool, or a Dask client's `get_executor()`.
    model, method, units, high_cut, window_s, band_hz, min_snr
        As for `estimate_source`.

    Returns
    -------
    list of SourceResult
        In the order of `events`. One that failed has a `reason`, and costs no other.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from quakesource import io
    >>> folder = files("quakesource") / "_examples/spectra"
    >>> archive = io.index_waveforms(folder / "waveforms.mseed")
    >>> stations = io.read_stations(folder / "stations.xml")
    >>> events = io.read_events(folder / "events.xml")
    >>> len(estimate_sources(archive, stations, events)) == len(events)
    True
    """
    settings = Settings(
        method=method,
        high_cut=high_cut,
        units=units,
        window_s=window_s,
        band_hz=band_hz,
        min_snr=min_snr,
    )
    job = SourceJob(Metadata(inventory, require_unit(units)), load_model(model), settings)
    waveforms = as_records(waveforms)
    archive = Archive(waveforms, inventory, listed_events(events, waveforms))
    return archive.run(job, executor, window_s)


@dataclass(frozen=True)
class SourceJob:
    metadata: Metadata
    model: RegionalModel
    settings: Settings

    def __call__(self, share: Share) -> SourceResult:
        """The result without what only its report draws, which is many times its size."""
        try:
            result = self.in_full(share)
        except InputError as error:
            return self.failure(share, str(error))
        return replace(result, stations=tuple(replace(s, _evidence=None) for s in result.stations))

    def in_full(self, share: Share) -> SourceResult:
        result = estimate_event(share.read(), self.metadata, share.event, self.model, self.settings)
        if not (share.quake and share.neighbours and result.stations):
            return result
        stations, origin_time = list(result.stations), UTCDateTime(result.time).timestamp
        for i, each in enumerate(stations):
            start, place = origin_time + each.window_start_s, (each.latitude, each.longitude)
            if intrudes(share.quake, share.neighbours, place, (start, start + each.window_s)):
                stations[i] = replace(each, flags=(*each.flags, "second_event"))
        if any("second_event" in each.flags for each in stations):
            return replace(result, stations=tuple(stations), flags=(*result.flags, "second_event"))
        return result

    @staticmethod
    def failure(share: Share, reason: str | None) -> SourceResult:
        return replace(describe_event(share.event), reason=reason)
