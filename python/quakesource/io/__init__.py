"""Files to objects: waveforms, station metadata, events, picks, catalogues and flatfiles.

Wrong input raises `quakesource.InputError`. What is passed over, such as a stray file or one bad
row, gives a `quakesource.QuakesourceWarning` with the reason.
"""

from typing import TYPE_CHECKING

from quakesource._lazy import on_first_use

__all__ = [
    "Flatfile",
    "Picks",
    "Seismicity",
    "WaveformIndex",
    "index_waveforms",
    "read_catalog",
    "read_events",
    "read_flatfile",
    "read_picks",
    "read_stations",
    "read_waveforms",
]

if TYPE_CHECKING:
    from quakesource._catalog import Seismicity
    from quakesource._flatfile import Flatfile
    from quakesource._picks import Picks
    from quakesource.io._events import read_events
    from quakesource.io._headers import events_from_headers as events_from_headers
    from quakesource.io._headers import picks_from_headers as picks_from_headers
    from quakesource.io._identity import event_id as event_id
    from quakesource.io._phase_files import read_picks
    from quakesource.io._read_flatfile import read_flatfile
    from quakesource.io._seismicity import read_catalog
    from quakesource.io._stations import read_stations
    from quakesource.io._stations import stations_in_waveform_files as stations_in_waveform_files
    from quakesource.io._waveform_index import WaveformIndex, index_waveforms
    from quakesource.io._waveforms import read_waveforms
else:
    # Names load on first use, so that a job that reads only tables never waits for ObsPy.
    _HOMES = {
        "Flatfile": "_read_flatfile",
        "Picks": "_phase_files",
        "Seismicity": "_seismicity",
        "WaveformIndex": "_waveform_index",
        "event_id": "_identity",
        "events_from_headers": "_headers",
        "index_waveforms": "_waveform_index",
        "picks_from_headers": "_headers",
        "read_catalog": "_seismicity",
        "read_events": "_events",
        "read_flatfile": "_read_flatfile",
        "read_picks": "_phase_files",
        "read_stations": "_stations",
        "read_waveforms": "_waveforms",
        "stations_in_waveform_files": "_stations",
    }
    __getattr__, __dir__ = on_first_use(globals(), _HOMES)
