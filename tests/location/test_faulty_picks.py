"""One fault in a small network must not carry the event away unnoticed."""

import numpy as np
import pandas as pd
import pytest
from made_picks import HALF_SPACE, made_picks
from obspy.geodetics import gps2dist_azimuth

from quakesource.location import locate_events

CENTRE = (45.0, 10.0)


@pytest.fixture
def locate(tmp_path):
    (tmp_path / "model.csv").write_text(HALF_SPACE)
    return lambda *given: locate_events(*given, travel_times=tmp_path / "model.csv").events


def spoil(fault, picks, inventory):
    own = picks.station == "S1"
    if fault == "longitude":
        inventory[0][1].longitude = -inventory[0][1].longitude
    elif fault == "swap":
        picks.loc[own, "phase"] = ["S", "P"]
    else:
        picks.loc[own & (picks.phase == "P"), "time"] -= pd.Timedelta(1, fault)


@pytest.mark.parametrize("fault", ["h", "min", "swap", "longitude"])
@pytest.mark.parametrize("stations", [5, 8])
@pytest.mark.parametrize("seed", range(4))
def test_one_faulty_station_is_left_out(locate, fault, stations, seed):
    picks, inventory, (truth,) = made_picks(1, stations, 0.05, CENTRE, seed)
    spoil(fault, picks, inventory)
    (event,) = locate(picks, inventory)
    assert gps2dist_azimuth(event.latitude, event.longitude, *truth[:2])[0] < 2000
    assert "S1" in {each.station for each in event.arrivals if not each.used}


def test_a_fault_that_cannot_be_pinned_down_is_a_poor_fit(locate):
    picks, inventory, _ = made_picks(1, 3, 0.05, CENTRE)
    spoil("min", picks, inventory)
    assert "poor_fit" in locate(picks, inventory)[0].flags


def test_sound_events_raise_neither_flag(locate):
    events = locate(*made_picks(40, 5, centre=CENTRE)[:2])
    assert not {"poor_fit", "stations_in_line"} & {flag for e in events for flag in e.flags}


@pytest.mark.parametrize("scatter_deg", [0, 0.004])
def test_stations_along_a_line_are_flagged(locate, scatter_deg):
    picks, inventory, _ = made_picks(1, 8, centre=CENTRE)
    rng = np.random.default_rng(0)
    for number, station in enumerate(inventory[0]):
        station.longitude = 9.8 + rng.normal(0, scatter_deg)
        km = np.hypot(gps2dist_azimuth(*CENTRE, station.latitude, station.longitude)[0] / 1e3, 8)
        seconds = km / np.array([6, 3.5]) + rng.normal(0, 0.05, 2)
        times = pd.Timestamp(2020, 1, 1) + pd.to_timedelta(seconds, "s")
        picks.loc[picks.station == f"S{number}", "time"] = times.astype(picks.time.dtype)
    assert "stations_in_line" in locate(picks, inventory)[0].flags
