"""Real files of the agencies, against the values that their headers and samples hold."""

import re

import numpy as np
import pytest
from obspy import UTCDateTime

from commands import run, run_json
from quakesource import InputError, QuakesourceWarning
from quakesource.io import read_waveforms

UP, G = "up", 9.80665
AFAD = "formats/afad/20201030115124_0905_mp_RawAcc_?.asc"
CWA, UNAM = "formats/cwa/2-EGF.dat", "formats/unam_asa/CUP50401.012"
COALINGA = "faults/csmip_local_time/CE36456.V2"
FILM = "formats/csmip_v1/LA116TH.RAW"
# The station, its place, the start, the step, the count, m/s² in a unit, and the peak by azimuth.
# fmt: off
RECORDS = {
    AFAD: ("0905", (37.85997, 27.26501), "2020-10-30T11:51:01.926024", 0.01, 10501, 0.01,
           {90: -144.564, 0: -180.164, UP: 87.161}),
    "formats/afad/with_preamble/*": (
        "4413", (38.313533, 39.039342), "2023-02-06T01:17:48.073808", 0.005, 9303, 0.01,
        {90: 10.276, 0: 13.085, UP: 17.205}),
    "formats/afad_old/*": (
        "1210", (38.75008, 40.55931), "2018-03-07T05:08:19", 0.01, 5456, 0.01,
        {0: -0.316125, 90: 0.331524, UP: -0.363887}),
    CWA: ("EGF", (23.685, 121.483), "2018-02-06T15:50:29", 0.02, 6000, 0.01,
          {UP: -7.118, 0: -4.546, 90: 5.025}),
    "formats/geonet_v1a/*": (
        "HCDS", (-39.6458, 176.8428), "2019-04-27T07:26:19.6", 0.005, 33939, 0.001,
        {320: -22.0, 230: 25.8, UP: -11.5}),
    "formats/geonet_v2a/*": (
        "WPWS", (-39.9439, 176.5844), "2018-02-12T21:15:12", 0.02, 5800, 0.001,
        {196: -41.6, 106: -194.0, UP: -27.3}),
    "formats/csmip_v1/CE89146.V1": (
        "89146", (40.941, -123.633), "2012-02-13T21:06:45", 0.005, 13200, G,
        {0: 0.079180, UP: 0.021055, 90: -0.045290}),
    FILM: ("14403", (33.929, -118.260), "1994-01-17T12:31:04.1", 0.005, None, G / 10,
           {90: -2.003, UP: 0.604, 0: -1.428}),
    "formats/usc/*": ("0017", (34.1144, -118.3797), 0, 0.005, None, G / 10,
                      {185: 1.560, UP: -1.113, 95: -1.010}),
    "formats/renadic/*": ("673", None, "2009-11-12T23:09:53", 0.01, 3500, G / 10,
                          {90: -0.506, 0: 0.838, UP: 0.352}),
    "formats/bhrc/*": ("5526", (37.734, 47.801), 0, 0.005, 9472, G / 10,
                       {50: -0.0591538, UP: -0.0650066, 140: -0.131972}),
    UNAM: ("CUP5", (19.33024, -99.181076), "2004-01-02T00:00:01", 0.004, 17502, 0.01,
           {UP: 0.470, 90: -1.189, 0: 1.216}),
}
# fmt: on
pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")


@pytest.fixture
def edited(shared, tmp_path):
    def edit(name, *pairs):
        source = sorted(shared.glob(name))[0]
        content = source.read_bytes()
        for old, new in pairs:
            assert old.encode() in content
            content = content.replace(old.encode(), new.encode())
        (path := tmp_path / source.name).write_bytes(content)
        return path

    return edit


@pytest.mark.parametrize("name", RECORDS)
def test_header_and_samples(shared, name):
    station, place, start, dt_s, count, _, peaks = RECORDS[name]
    found = {}
    for trace in read_waveforms(sorted(shared.glob(name))):
        stats = trace.stats
        assert (stats.station, stats.location, stats.delta) == (station, "", dt_s)
        assert stats.starttime == UTCDateTime(start)
        assert count in (None, stats.npts)
        if place:
            where = stats.coordinates.latitude, stats.coordinates.longitude
            assert where == pytest.approx(place, abs=5e-5)
        else:
            assert "coordinates" not in stats
        found[UP if stats.dip == -90 else stats.azimuth] = trace.data[np.abs(trace.data).argmax()]
    # Interpolation may step over the very peak of an uneven record.
    assert found == pytest.approx(peaks, rel=5e-5 if count else 0.01)


@pytest.mark.parametrize("name", RECORDS)
def test_response_needs_no_option(shared, name):
    *_, to_si, peaks = RECORDS[name]
    result = run_json("response", *sorted(shared.glob(name)))
    found = sorted(each["pga_m_s2"] for each in result["components"])
    assert found == pytest.approx(sorted(abs(peak) * to_si for peak in peaks.values()), rel=0.02)
    assert len(result["pairs"]) == 1


@pytest.mark.parametrize("name", [CWA, UNAM])
def test_a_unit_that_contradicts_the_header_is_refused(shared, name):
    assert "states its unit as gal" in run("response", shared / name, "--units", "g", code=2).output


@pytest.mark.parametrize("name", RECORDS)
def test_a_title_above_the_header_changes_nothing(shared, tmp_path, name):
    source = sorted(shared.glob(name))[0]
    (tmp_path / "a.txt").write_bytes(b"Sent by the agency\n\n" + source.read_bytes())
    for old, new in zip(read_waveforms(source), read_waveforms(tmp_path), strict=True):
        assert (old.id, old.stats.starttime) == (new.id, new.stats.starttime)
        assert np.array_equal(old.data, new.data)


@pytest.mark.parametrize("name", RECORDS)
def test_a_file_cut_short_is_refused(shared, tmp_path, name):
    lines = sorted(shared.glob(name))[0].read_bytes().splitlines(keepends=True)
    (tmp_path / "a").write_bytes(b"".join(lines[: len(lines) // 13]))
    with pytest.raises(InputError, match="header states"):
        read_waveforms(tmp_path / "a")


def test_uneven_points_keep_their_times(shared):
    (trace,) = read_waveforms(shared / "formats/usc/017m30lw.e0a")
    # The file has 0.022 at 0.004 s, -0.003 at 0.008 s and 0.024 at 0.025 s, and ends at 30.013 s.
    assert trace.data[[1, 5]] == pytest.approx([0.01575, 0.024])
    assert trace.stats.endtime.timestamp == pytest.approx(30.01)


def test_pairs_that_touch_are_parted_by_their_columns(edited):
    path = edited(FILM, ("   .005   .007   .010", "   .005-10.007   .010"), ("-.200 G", "1.001 G"))
    assert read_waveforms(path)[0].data[1] == -10.007


def test_times_that_run_backward_are_refused(edited):
    with pytest.raises(InputError, match="times do not increase"):
        read_waveforms(edited(FILM, ("   .005   .007   .010", "   .095   .007   .010")))


@pytest.mark.parametrize(
    ("name", "old", "new", "start"),
    [
        (COALINGA, "PDT", "PDT", "1983-05-02T23:42:48.2"),
        (COALINGA, "48.2 PDT", "48.2 PST", "1983-05-03T00:42:48.2"),
        (FILM, "12:31:04.1 UTC", "04:31:04.1 PST", "1994-01-17T12:31:04.1"),
        (CWA, "StartTime(GMT+08)", "StartTime(GMT+08:00)", "2018-02-06T15:50:29"),
        (CWA, "StartTime(GMT+08)", "StartTime(UTC)", "2018-02-06T23:50:29"),
        (AFAD, "01.9260240", "01.9260240 +03:00", "2020-10-30T08:51:01.926024"),
        ("formats/afad_old/*", "19.00 (GMT)", "19.00 (GMT+3)", "2018-03-07T02:08:19"),
        (UNAM, "(GMT)       : 00:00:01", "(GMT-6)     : 18:00:01", "2004-01-02T00:00:01"),
    ],
)
def test_time_zones(edited, name, old, new, start):
    assert read_waveforms(edited(name, (old, new)))[0].stats.starttime == UTCDateTime(start)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (CWA, "StartTime(GMT+08)", "StartTime", "no time zone"),
        (COALINGA, "48.2 PDT", "48.2 CST", "unknown time zone 'CST'"),
    ],
)
def test_a_zone_that_is_not_known_is_told(edited, name, old, new, words):
    with pytest.warns(QuakesourceWarning, match=words):
        assert read_waveforms(edited(name, (old, new)))[0].stats.accelerogram.clock == "doubtful"


def test_local_time_gives_the_mw_of_utc(shared, edited):
    event = ["--event", shared / "faults/csmip_local_time/event.csv"]
    in_utc = edited(COALINGA, ("16:42:48.2 PDT", "23:42:48.2 UTC"))
    local, utc = (run_json("source", p, *event)["events"][0] for p in (shared / COALINGA, in_utc))
    assert local["mw"] == utc["mw"] is not None
    assert "timed_by_arrivals" not in local["flags"]


def test_station_id_in_place_of_a_number(shared):
    for trace in read_waveforms(shared / "faults/csmip_station_id/CIWLT.V2"):
        place = trace.stats.coordinates
        assert (trace.stats.station, place.latitude, place.longitude) == ("WLT", 34.009, -117.951)


def test_esm_with_the_day_first_and_a_place_name(shared, edited):
    name = "faults/esm_start_time/20101114230825_3104_ap_RawAcc_E.asc"
    (trace,) = read_waveforms(shared / name)
    assert trace.id == "TK.3104..HNE"
    assert trace.stats.starttime == UTCDateTime("2010-11-14T23:09:19.3")
    with pytest.raises(InputError, match="start time 'Sunday 14 23:09"):
        read_waveforms(edited(name, ("14/11/2010 23", "Sunday 14 23")))


def test_smc_components_share_their_station(shared):
    result = run_json("response", shared / "faults/smc_station_code")
    peaks = [each["pga_m_s2"] for each in result["components"]]
    assert peaks == pytest.approx([1.044, 0.483, 0.704], abs=5e-4)
    assert [pair["station"] for pair in result["pairs"]] == ["SAF0"]


ROWS = "".join(f"{np.sin(i):.4f}\n" for i in range(50))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"MATLAB 5.0 MAT-file, Platform: PCWIN" + bytes(200), "a MATLAB file"),
        (b"Rar!\x1a\x07\x01\x00" + bytes(200), "a RAR archive"),
        (
            f"Origin Time  14/02/2006 00:55:23\nAbove details taken from IMD\n{ROWS}".encode(),
            "PESMOS (India) is not read",
        ),
        (f"SITE CODE= 67016\nSAMPLING RATE= 100Hz\n{ROWS}".encode(), "Japan Meteorological"),
        (
            b"Station: ABC\nLatitude: 10.5\nStart time: 12:00\nSampling rate: 200\nUnits: gal\n"
            + ROWS.encode(),
            "its header is in no format that is read",
        ),
    ],
)
def test_what_is_not_read_is_refused_by_name(tmp_path, content, words):
    (tmp_path / "a.dat").write_bytes(content)
    with pytest.raises(InputError, match=re.escape(words)):
        read_waveforms(tmp_path / "a.dat", dt_s=0.005)


def test_a_note_above_columns_is_used(tmp_path):
    (path := tmp_path / "a.txt").write_text(f"# units: gal\n# sampling rate = 200 Hz\n{ROWS}")
    (trace,) = read_waveforms(path)
    assert (trace.stats.units, trace.stats.delta) == ("gal", 0.005)
    with pytest.raises(InputError, match=r"a time step of 0\.005 s, but --dt"):
        read_waveforms(path, dt_s=0.01)
