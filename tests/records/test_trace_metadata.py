import numpy as np
import pytest
from obspy import Trace

from quakesource._domain._station import Place
from quakesource.io._stations._metadata import Metadata


@pytest.mark.parametrize("option", [None, "m/s"])
def test_a_trace_may_state_its_own_unit_place_and_direction(option):
    place = {"latitude": 35.0, "longitude": -120.0, "elevation": 80.0}
    header = {"units": "cm/s2", "coordinates": place, "azimuth": 230, "dip": 0}
    trace = Trace(np.arange(100), header)
    metadata, time = Metadata(None, option), trace.stats.starttime
    instrument = metadata.instrument(trace, time)
    assert (instrument.order, instrument.gain) == (2, 100)
    assert metadata.place(trace, time) == Place(35, -120, 80)
    assert metadata.orientation(trace, time) == (230, 0)
