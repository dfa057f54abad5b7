"""A record without a usable clock is timed by its own arrivals, and says so."""

import pytest
from obspy import UTCDateTime

from commands import run, run_json
from quakesource.io import read_waveforms
from quakesource.source import estimate_source

FLAG = "timed_by_arrivals"
NORTHRIDGE = "1994-01-17T12:30:55.4,34.213,-118.537,18"
FILM = "formats/csmip_v1/LA116TH.RAW"


def test_a_blank_start_gives_mw_with_a_flag(shared):
    folder = shared / "faults/esm_start_time"
    arguments = (folder / "HL.DLFA..HNN.ASC", "--event", folder / "event_greece.csv")
    (event,) = run_json("source", *arguments)["events"]
    assert event["mw"] == pytest.approx(4.01, abs=0.15)
    assert FLAG in event["flags"]
    assert FLAG in run("spectra", *arguments, "--json").stdout


def test_records_with_and_without_a_clock_join(shared):
    paths = (shared / "formats/usc", shared / FILM)
    (event,) = run_json("source", *paths, "--event", NORTHRIDGE)["events"]
    flagged = {each["station"]: FLAG in each["flags"] for each in event["stations"]}
    assert flagged == {"0017": True, "14403": False}


def test_film_without_a_clock_gives_the_mw_of_northridge(shared):
    result = estimate_source(shared / "formats/usc", None, NORTHRIDGE)
    assert result.mw == pytest.approx(6.7, abs=0.3)
    assert result.stations[0].band_low_hz >= 0.1


@pytest.mark.parametrize(
    ("clock", "error_s"), [("none", None), ("doubtful", 14_000), ("doubtful", 25), ("doubtful", 0)]
)
def test_own_arrivals_give_the_mw_of_the_true_clock(shared, clock, error_s):
    stream = read_waveforms(shared / FILM)
    true = estimate_source(stream, None, NORTHRIDGE)
    for stats in (trace.stats for trace in stream):
        stats.accelerogram.clock = clock
        stats.starttime = UTCDateTime(0) if error_s is None else stats.starttime + error_s
    given = stream.copy()
    result = estimate_source(stream, None, NORTHRIDGE)
    assert result.mw == pytest.approx(true.mw, abs=0.1)
    assert (FLAG in result.stations[0].flags) == (error_s != 0)
    assert stream == given


def test_a_catalogue_cannot_tell_whose_they_are(shared, tmp_path):
    rows = ["time,latitude,longitude,depth_km", NORTHRIDGE, NORTHRIDGE.replace("T12", "T15")]
    (tmp_path / "events.csv").write_text("\n".join(rows))
    paths = (shared / "formats/usc", shared / FILM)
    output = run("source", *paths, "--event", tmp_path / "events.csv").stderr
    assert "records without a start time are left out" in output
