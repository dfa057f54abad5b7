import gzip
import io
import subprocess
import sys
import zipfile

import numpy as np
import obspy
import pytest
from obspy import UTCDateTime

from quakesource import InputError, QuakesourceWarning
from quakesource.io import (
    event_id,
    events_from_headers,
    picks_from_headers,
    read_events,
    read_stations,
    read_waveforms,
    stations_in_waveform_files,
)

START = UTCDateTime(2023, 2, 16)
EVENTS = """id,time,lat,lon,depth
a,2023-02-16T23:59:40,1,2,3
b,2023-02-16T23:59:50,1,2,3
"""
POLE_ZERO = "ZEROS 3\nPOLES 2\n-4.44 4.44\n-4.44 -4.44\nCONSTANT 4e8\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def record(**sac):
    header = {"station": "ABC", "channel": "HHZ", "starttime": START, "sac": sac}
    return obspy.Trace(np.arange(100, dtype=np.float32), header)


def amplitude(inventory, frequency_hz, output):
    response = inventory[0][0][0].response
    return abs(response.get_evalresp_response_for_frequencies([frequency_hz], output)[0])


def test_folders_are_searched_and_strays_reported(tmp_path, write):
    (tmp_path / "deep").mkdir()
    record().write(str(tmp_path / "deep" / "a[1].mseed"), "MSEED")
    record().write(str(tmp_path / "b.txt"), "TSPAIR")
    notes = write("notes.txt", "field notes")
    with pytest.warns(QuakesourceWarning, match="notes.txt"):
        assert len(read_waveforms([tmp_path, tmp_path / "deep" / "a[1].mseed"])) == 2
    with pytest.raises(InputError, match="not a waveform"):
        read_waveforms(notes)
    with pytest.raises(InputError, match="no such file"):
        read_waveforms(tmp_path / "*.txt")


def test_pickles_are_refused(tmp_path):
    record().write(str(tmp_path / "a.pickle"), "PICKLE")
    with pytest.raises(InputError, match="not a waveform"):
        read_waveforms(tmp_path / "a.pickle")


def test_archives_are_unpacked(tmp_path):
    file = io.BytesIO()
    record().write(file, "MSEED")
    (tmp_path / "a.gz").write_bytes(gzip.compress(file.getvalue()))
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as bundle:
        bundle.writestr("day/b.mseed", file.getvalue())
    assert len(read_waveforms(tmp_path)) == 2


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("SACPZ.NM.ABC.00.HHZ", "NM.ABC.00.HHZ"),
        ("SACPZ.NM.ABC.--.HHZ", "NM.ABC..HHZ"),
        ("SAC_PZs_NM_ABC_HHZ___2006.001.00.00.00.0000_2599.365.23.59.59.9", "NM.ABC..HHZ"),
        ("SAC_PZs_NM_ABC_HHZ_10_2006.001.00.00.00.0000_2599.365.23.59.59.9", "NM.ABC.10.HHZ"),
        ("ABC.HHZ.pz", ".ABC.*.HHZ"),
        ("ABC.pz", ".ABC.*.*"),
    ],
)
def test_bare_pole_zero_files_are_known_by_name(write, name, codes):
    inventory = read_stations(write(name, POLE_ZERO))
    assert inventory.get_contents()["channels"] == [codes]
    assert inventory[0][0][0].start_date == (UTCDateTime(2006, 1, 1) if "2006" in name else None)
    assert amplitude(inventory, 50.0, "VEL") == pytest.approx(4e8, rel=1e-3)


def test_pole_zero_epochs_written_by_obspy(tmp_path):
    source = obspy.read_inventory().select(station="RJOB", channel="EHZ")
    source.write(str(tmp_path / "all.pz"), "SACPZ")
    channels = [channel for net in read_stations(tmp_path) for sta in net for channel in sta]
    expected = [channel for station in source[0] for channel in station]
    assert [(c.start_date, c.end_date, c.dip) for c in channels] == [
        (c.start_date, c.end_date, c.dip) for c in expected
    ]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("gain,unit,poles,zeros", "4e8,m/s,-4.44+4.44j -4.44-4.44j,0 0"),
        ("gain (counts/(nm/s)),poles,zeros", '0.4,"(-4.44,4.44) (-4.44,-4.44)","0,0"'),
        ("gain,unit,A0,poles (Hz),zeros (Hz)", "2e6,cm/s,2,-.7066 + .7066i; -.7066 - .7066i,0;0"),
    ],
)
def test_a_table_gives_a_response(write, headings, cells):
    inventory = read_stations(write("s.csv", f"sta,lat,lon,{headings}\nNA,1,2,{cells}\n"))
    assert inventory.get_contents()["channels"] == [".NA.*.*"]
    assert amplitude(inventory, 50.0, "VEL") == pytest.approx(4e8, rel=2e-3)
    assert amplitude(inventory, 1.0, "VEL") == pytest.approx(4e8 / 2**0.5, rel=2e-3)


def test_one_bad_station_costs_no_other(write):
    path = write("s.csv", "station,lat,lon,elev (km),gain\nXX.001,1,2,1.5,\nB,1,2,0,400\n")
    with pytest.warns(QuakesourceWarning, match="line 3.*input unit is missing"):
        ((station,),) = inventory = read_stations(path)
    assert (inventory[0].code, station.code, station.elevation) == ("XX", "001", 1500)
    assert not station.channels


@pytest.mark.parametrize("name", ["007", "a b/c", "<é> & ~41 %", "=1+1", "地震"])
def test_any_id_survives_valid_quakeml(write, tmp_path, name):
    events = write("e.csv", f"id,time,lat,lon,depth,ML\n{name},2023-02-16T01:00:00,1,2,3,4\n")
    picks = write("p.csv", "station,phase,time\nNA,p,2023-02-16T01:00:03\n")
    read_events(events, picks=picks).write(str(tmp_path / "e.xml"), "QUAKEML", validate=True)
    (event,) = read_events(tmp_path / "e.xml")
    assert event_id(event) == name
    assert event.preferred_origin().depth == 3000
    assert event.preferred_magnitude().magnitude_type == "ML"
    assert event.picks[0].phase_hint == "P"


@pytest.mark.parametrize(
    "text",
    [
        "sta,phase,date,time\nX,P,2023-02-16,23:59:45\nX,S,2023-02-16,23:59:51\n"
        "X,P,2023-02-16,23:59:55\nX,S,2023-02-16,24:00:01\n",
        "sta,date,P,S\nX,2023-02-16,23:59:45,23:59:51\nX,2023-02-16,23:59:55,00:00:01\n",
        "event,sta,P time,S time\nb,X,2023-02-16T23:59:55,2023-02-17T00:00:01\n"
        "a,X,2023-02-16T23:59:45,2023-02-16T23:59:51\n",
    ],
)
def test_picks_find_their_event(write, text):
    for event in read_events(write("e.csv", EVENTS), picks=write("p.csv", text)):
        delays = [(pick.phase_hint, pick.time - event.origins[0].time) for pick in event.picks]
        assert delays == [("P", 5), ("S", 11)]


def test_picks_in_the_wrong_time_zone_are_an_error(write):
    picks = write("p.csv", "station,phase,time\nX,P,2023-02-17T08:59:45\n")
    with pytest.raises(InputError, match="time zones"):
        read_events(write("e.csv", EVENTS), picks=picks)


def test_unused_picks_are_marked(write):
    picks = write("p.csv", "station,phase,time,used\nX,P,2023-02-16T23:59:45,no\n")
    event = read_events(write("e.csv", EVENTS), picks=picks)[0]
    assert event.picks[0].evaluation_status == "rejected"


def test_sac_headers():
    trace = record(b=0, o=2, evla=1, evlo=200, evdp=12000, a=5, ka="IPU0", t0=6, kt0="pP", t1=7)
    trace.stats.sac.update({"t2": 8, "kt2": "Sg"})
    (event,) = events_from_headers(obspy.Stream([trace, trace.copy()]))
    origin = event.preferred_origin()
    assert (origin.time, origin.longitude, origin.depth) == (START + 2, -160, 12000)
    assert [(pick.phase_hint, pick.time - START) for pick in event.picks] == [("P", 5), ("Sg", 8)]
    assert len(picks_from_headers(obspy.Stream([record(a=1, t0=2)]))) == 2
    assert not events_from_headers(obspy.Stream([record(a=1)]))


def test_knet_origin_time_is_estimated_within_its_minute(shared):
    folder = shared / "waveforms" / "yonaguni_2015"
    with pytest.warns(QuakesourceWarning, match="origin time"):
        (event,) = events_from_headers(read_waveforms(folder / "waveforms"))
    assert abs(event.origins[0].time - read_events(folder / "event.csv")[0].origins[0].time) < 3


def test_owners_spreadsheets(shared):
    folder = shared / "waveforms" / "micro_2024"
    event = read_events(folder / "event.xlsx", picks=folder / "picks.xlsx")[0]
    assert (event_id(event), event.origins[0].depth) == ("1001", 1252.26)
    assert event.origins[0].time == UTCDateTime("2024-05-11T15:30:35.91")
    assert event.picks[1].time == UTCDateTime("2024-05-11T15:30:37.180698")
    assert read_stations(folder / "stations" / "station.xlsx")[0][0].elevation == 1120


@pytest.mark.filterwarnings("ignore:the headers give no exact origin time")
def test_every_shared_set_reads(shared):
    for folder in sorted(path for path in (shared / "waveforms").iterdir() if path.is_dir()):
        stream = read_waveforms(folder / "waveforms")
        if (folder / "stations").is_dir():
            assert read_stations(folder / "stations").networks
        volumes = stations_in_waveform_files(folder / "waveforms")
        assert bool(volumes.networks) == (folder.name == "mt_carmel_2008")
        if path := next(folder.glob("event.*"), None):
            catalog = read_events(path, picks=next(folder.glob("picks.*"), None))
        else:
            catalog = events_from_headers(stream)
        assert catalog[0].preferred_origin().depth > 0
        assert all(pick.phase_hint for pick in catalog[0].picks), folder.name


def test_usual_formats_load_nothing_heavy(tmp_path, write):
    record().write(str(tmp_path / "a.mseed"), "MSEED")
    record().write(str(tmp_path / "a.sac"), "SAC")
    obspy.read_inventory().write(str(tmp_path / "s.xml"), "STATIONXML")
    read_events(write("e.csv", EVENTS)).write(str(tmp_path / "e.xml"), "QUAKEML")
    script = """
import sys
from quakesource.io import *
read_waveforms(["a.mseed", "a.sac"]), read_stations("s.xml")
read_events("e.csv"), read_events("e.xml")
assert not {"pandas", "scipy.signal", "matplotlib", "obspy.signal"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
