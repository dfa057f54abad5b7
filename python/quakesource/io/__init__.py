"""Files to ObsPy objects: waveforms, station metadata, events and picks.

Wrong input raises `quakesource.InputError`. What is passed over, such as a stray file or one bad
row, gives a `quakesource.QuakesourceWarning` with the reason.
"""

from quakesource.io._events import read_events
from quakesource.io._headers import events_from_headers as events_from_headers
from quakesource.io._headers import picks_from_headers as picks_from_headers
from quakesource.io._identity import event_id as event_id
from quakesource.io._stations import read_stations
from quakesource.io._stations import stations_in_waveform_files as stations_in_waveform_files
from quakesource.io._waveforms import read_waveforms

__all__ = ["read_events", "read_stations", "read_waveforms"]
