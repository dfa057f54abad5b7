"""Binary headers can hold any number. Whole commands must still end, with a result or a reason."""

import math
import struct

import numpy as np
import obspy
import pytest
from obspy.io.sac import SACTrace, header

from commands import run, run_json

UNITS = ("--units", "m/s2")


@pytest.fixture
def folder(tmp_path):
    """One station's three SAC files, which also name the event."""
    time = np.arange(3000) * 0.01
    envelope = 1e-5 + 1e-3 * (time > 11) * np.exp(-abs(time - 14) / 2)
    records = envelope * np.random.default_rng(0).standard_normal((3, time.size))
    known = {"nzyear": 2020, "nzjday": 3, "delta": 0.01, "b": -8, "o": 0, "kstnm": "A"}
    known |= {"stla": 1, "stlo": 1, "evla": 1.15, "evlo": 1, "evdp": 5}
    for code, samples in zip("ENZ", records.astype("f4"), strict=True):
        SACTrace(data=samples, kcmpnm=f"HN{code}", **known).write(str(tmp_path / code))
    return tmp_path


def overwrite(folder, name, value):
    kind = "f" if name in header.FLOATHDRS else "i"
    for path in folder.iterdir():
        content = bytearray(path.read_bytes())
        struct.pack_into(kind, content, 4 * (header.FLOATHDRS + header.INTHDRS).index(name), value)
        path.write_bytes(content)


@pytest.mark.parametrize("command", ["source", "spectra", "response"])
@pytest.mark.parametrize(("name", "value"), [("b", 1e13), ("b", -1e18), ("delta", 1e12)])
def test_a_record_outside_the_calendar_is_named(folder, command, name, value):
    overwrite(folder, name, value)
    assert "outside the calendar" in run(command, folder / "Z", *UNITS, code=2).stderr


@pytest.mark.parametrize(
    ("name", "value"), [("stlo", math.inf), ("stlo", 1e30), ("stlo", math.nan), ("stla", 91)]
)
def test_an_impossible_place_is_named(folder, name, value):
    overwrite(folder, name, value)
    assert f"itude {value:g}" in run("source", folder, *UNITS, code=2).stderr


@pytest.mark.parametrize("name", ["cmpaz", "cmpinc"])
@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_an_angle_that_is_no_number_counts_as_unstated(folder, name, value):
    clean = run_json("source", folder, *UNITS)["events"]
    overwrite(folder, name, value)
    assert run_json("source", folder, *UNITS)["events"] == clean


def test_an_impossible_clock_dates_the_event_as_it_does_the_record(folder):
    clean = run_json("source", folder, *UNITS)["events"][0]
    overwrite(folder, "nzhour", 2**31 - 1)
    found = run_json("source", folder, *UNITS)["events"][0]
    assert found["time"].startswith("1970") and found["mw"] == pytest.approx(clean["mw"], abs=0.01)


def test_a_miniseed_file_with_an_impossible_rate_costs_no_other(folder):
    stream, events = obspy.read(folder / "*"), folder / "events.csv"
    clean = run_json("source", folder, *UNITS)["events"][0]
    stream[0].stats.station = "B"
    stream[0].write(folder / "b.mseed", byteorder=">")
    content = bytearray((folder / "b.mseed").read_bytes())
    content[32:36] = b"\x80\0\x80\0"
    (folder / "b.mseed").write_bytes(content)
    events.write_text("time,latitude,longitude,depth_km\n2020-01-03T00:00:00,1.15,1,5\n")
    arguments = ["source", *(folder / name for name in (*"ENZ", "b.mseed")), "--event", events]
    assert "b.mseed: the header's start time" in run(*arguments, *UNITS).stderr
    assert run_json(*arguments, *UNITS)["events"][0]["mw"] == pytest.approx(clean["mw"], abs=0.01)


@pytest.mark.parametrize("time", ["0001-01-01T00:00:00", "9999-12-31T23:59:59"])
def test_the_dates_that_databases_write_for_unknown_are_named(folder, time):
    events = folder / "events.csv"
    events.write_text(f"time,latitude,longitude,depth_km,mw\n{time},1.15,1,5,4\n")
    for command in (["simulate", "--compare"], ["source"]):
        said = run(*command, folder / "Z", "--event", events, *UNITS, code=2).stderr
        assert "outside the years" in said
