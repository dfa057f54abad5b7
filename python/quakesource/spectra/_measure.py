"""The steps from a network's records to its flatfile."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor

from obspy import Inventory, Stream
from obspy.core.event import Event

from quakesource._records._archive import Archive, as_records, listed_events
from quakesource._records._metadata import Metadata
from quakesource._units import require_unit
from quakesource.io import WaveformIndex
from quakesource.model import load_model
from quakesource.model._files import ModelLike
from quakesource.spectra._combine import combine_events
from quakesource.spectra._event import SpectraJob
from quakesource.spectra._result import SpectraResult
from quakesource.spectra._settings import Settings


def measure_spectra(
    waveforms: Stream | WaveformIndex,
    inventory: Inventory | None = None,
    events: Event | Iterable[Event] | None = None,
    *,
    executor: Executor | None = None,
    model: ModelLike = "generic",
    units: str | None = None,
    band_hz: tuple[float, float] | None = None,
    component: str | None = None,
    min_snr: float = 2.0,
    smoothing: str = "bins",
    noise: str = "before-p",
    unbiased: str = "log",
) -> SpectraResult:
    """Measure the Fourier acceleration of the S waves in each record of many earthquakes.

    Parameters
    ----------
    waveforms : obspy.Stream or WaveformIndex
        The records, as raw counts unless `units` or their headers say otherwise; or an archive
        as indexed by `quakesource.io.index_waveforms`.
    inventory : obspy.Inventory, optional
        Coordinates and responses. SAC and K-NET headers stand in for what it lacks.
    events : obspy.Catalog, or one or several Event, optional
        The origins, with any P and S picks. By default, the events in the headers.
    executor : concurrent.futures.Executor, optional
        Where the events run: a process pool, or a Dask client's `get_executor()`.
    model : str, path or RegionalModel
        Only times the windows. No amplitude is corrected for path or site.
    units : str, optional
        The unit of records that are already corrected, such as "m/s" or "gal".
    band_hz : (float, float), optional
        Limits on the bin centres, 10**(k/10) Hz. By default, what the records allow from 0.1 Hz.
    component : {"horizontal", "vertical"}, optional
        The flatfile's motion; by default horizontal if most stations record it. Horizontal is
        the root mean square of the two.
    min_snr : float
        The ratio of signal to noise amplitude below which a bin is undefined.
    smoothing : {"bins", "konno-ohmachi"}
        Mean power over 0.1 in log frequency, or under Konno and Ohmachi's window with b = 40.
    noise : {"before-p", "before-s"}
        Where noise is measured. Before S, as in the thesis, it is not measured within 100 km.
    unbiased : {"log", "power"}
        Whether the mean logarithm or the mean square of random motion's amplitudes is true.

    Returns
    -------
    SpectraResult
        The flatfile, in m/s, with H/V, durations and all that was left out.

    Raises
    ------
    InputError
        If an option is impossible, or no event has records with metadata.
    NoResultError
        If every record is rejected. The message gives the commonest reasons.

    References
    ----------
    Atkinson (1993), chapter 2.

    Examples
    --------
    >>> import obspy
    >>> from obspy.core.event import Event, Origin
    >>> origin = Origin(time="2009-08-24T00:20:06", latitude=47.69, longitude=12.80, depth=4e3)
    >>> event = Event(origins=[origin])
    >>> result = measure_spectra(obspy.read(), obspy.read_inventory(), event, band_hz=(5, 10))
    >>> result.flatfile.station.tolist(), result.flatfile.frequency_hz.round(1).tolist()
    (['BW.RJOB'], [5.0, 6.3, 7.9, 10.0])
    """
    settings = Settings(
        units=units,
        band_hz=band_hz,
        component=component,
        min_snr=min_snr,
        smoothing=smoothing,
        noise=noise,
        unbiased=unbiased,
    )
    waveforms = as_records(waveforms)
    job = SpectraJob(Metadata(inventory, require_unit(units)), load_model(model), settings)
    archive = Archive(waveforms, inventory, listed_events(events, waveforms))
    return combine_events(archive.run(job, executor), settings)
