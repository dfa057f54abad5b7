"""miniSEED 3, ASDF, and archives within archives."""

import gzip
import io
import lzma
import shutil
import sys
import zipfile

import h5py
import numpy as np
import pytest
from obspy import UTCDateTime

from commands import run_json
from quakesource import InputError, QuakesourceWarning
from quakesource.io import index_waveforms, read_events, read_stations, read_waveforms
from quakesource.io._files import _archives

COLA = "formats/miniseed3/testdata-3channel-signal.mseed3"
ASDF = "formats/asdf/nc71126864.h5"


def peak(trace):
    return trace.data[np.abs(trace.data).argmax()]


@pytest.mark.parametrize(
    ("encoding", "channel", "rate", "count", "largest"),
    [
        ("int16", "LHZ", 1, 220, -29840),
        ("int32", "VHZ", 0.1, 500, -866584896),
        ("float32", "BHZ", 20, 500, -866584896),
        ("float64", "HHZ", 100, 500, -866584896),
        ("steim1", "LHZ", 1, 500, -866584896),
        ("steim2", "MHZ", 5, 499, -866584896),
    ],
)
def test_miniseed3_reference_records(shared, encoding, channel, rate, count, largest):
    (trace,) = read_waveforms(shared / f"formats/miniseed3/reference-sinusoid-{encoding}.mseed3")
    assert (trace.id, trace.stats.sampling_rate) == (f"XX.TEST..{channel}", rate)
    assert (len(trace), peak(trace)) == (count, largest)
    assert trace.stats.starttime.ns == UTCDateTime("2022-06-05T20:32:38").ns + 123456789


def test_miniseed3_records_join_and_are_indexed(shared):
    stream = index_waveforms(shared / COLA).read()
    assert [(trace.id, len(trace), peak(trace)) for trace in stream] == [
        ("IU.COLA.00.LH1", 4200, -1872958),
        ("IU.COLA.00.LH2", 4200, -1886795),
        ("IU.COLA.00.LHZ", 4200, -2121836),
    ]
    assert stream[0].stats.starttime == UTCDateTime("2010-02-27T06:50:00.069539")


@pytest.mark.parametrize("damage", ["flipped", "cut"])
def test_damage_in_miniseed3_is_told(shared, tmp_path, damage):
    content = bytearray((shared / COLA).read_bytes())
    content[-100:] = b"" if damage == "cut" else bytes([content[-100] ^ 1]) + content[-99:]
    (tmp_path / "a").write_bytes(content)
    with pytest.warns(QuakesourceWarning, match="damaged"):
        lengths = [len(trace) for trace in read_waveforms(tmp_path / "a")]
    assert lengths[:2] == [4200, 4200]
    assert lengths[2] < 4200


def test_asdf_records_stations_and_event(shared):
    stream = read_waveforms(shared / ASDF)
    assert [(trace.id, len(trace), trace.stats.delta, peak(trace)) for trace in stream] == [
        ("CE.79435.10.HNE", 45000, 0.01, -12703),
        ("CE.79435.10.HNN", 45000, 0.01, -13937),
        ("CE.79435.10.HNZ", 45000, 0.01, -28091),
    ]
    assert stream[0].stats.starttime == UTCDateTime("2021-12-20T20:13:10.75")
    assert read_stations(shared / ASDF)[0][0].code == "79435"
    origin = read_events(shared / ASDF)[0].origins[0]
    assert origin.time == UTCDateTime("2021-12-20T20:13:40.75")
    place = (origin.latitude, origin.longitude, origin.depth / 1000)
    assert place == pytest.approx((40.3498, -124.8993, 19.88), abs=1e-4)


def test_an_asdf_file_is_all_that_a_job_needs(shared):
    peaks = [each["pga_m_s2"] for each in run_json("response", shared / ASDF)["components"]]
    assert peaks == pytest.approx([0.00575, 0.01047, 0.01027], rel=0.02)
    (event,) = run_json("source", shared / ASDF)["events"]
    assert event["time"].startswith("2021-12-20T20:13:40.75")
    assert event["stations"][0]["station"] == "CE.79435"


def test_asdf_prefers_the_raw_tag_and_refuses_to_choose_among_others(shared, tmp_path):
    path = shutil.copyfile(shared / ASDF, tmp_path / "a.h5")
    with h5py.File(path, "r+") as file:
        station = file["Waveforms/CE.79435"]
        name = next(iter(station))
        station.copy(name, name.replace("unprocessed", "default"))
        station[name.replace("unprocessed", "default")][:] = 1
    assert [peak(trace) for trace in read_waveforms(path)] == [-12703, -13937, -28091]
    with h5py.File(path, "r+") as file:
        file["Waveforms/CE.79435"].move(name, name.replace("unprocessed", "filtered"))
    with pytest.raises(InputError, match="neither is raw"):
        read_waveforms(path)


def test_other_hdf5_and_a_missing_library_are_named(tmp_path, monkeypatch):
    h5py.File(tmp_path / "a.h5", "w").close()
    with pytest.raises(InputError, match="HDF5 but not ASDF"):
        read_waveforms(tmp_path / "a.h5")
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"quakesource\[asdf\]"):
        read_waveforms(tmp_path / "a.h5")


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, content in members.items():
            bundle.writestr(name.replace("_", "."), content)
    return file.getvalue()


def test_a_zip_for_each_station_within_one(shared):
    pairs = run_json("response", shared / "faults/zip_of_zips/download.zip")["pairs"]
    found = {pair["station"]: pair["pga_m_s2"] for pair in pairs}
    assert found == pytest.approx({"14196": 2.385, "24399": 1.350}, abs=5e-4)


def test_a_damaged_inner_archive_costs_no_other(shared, tmp_path):
    packed = lzma.compress((shared / COLA).read_bytes())
    (tmp_path / "a.zip").write_bytes(zipped(b_zip=zipped(bad_xz=packed[:500], good_xz=packed)))
    with pytest.warns(QuakesourceWarning, match=r"a\.zip \(b\.zip/bad\.xz\): cannot be unpacked"):
        assert len(read_waveforms(tmp_path / "a.zip")) == 3


def test_inner_archives_share_one_limit(shared, tmp_path, monkeypatch):
    content = (shared / COLA).read_bytes()
    monkeypatch.setattr(_archives, "MAX_UNPACKED_BYTES", 4 * len(content))
    inner = gzip.compress(content)
    (tmp_path / "one.zip").write_bytes(zipped(a_gz=inner))
    (tmp_path / "three.zip").write_bytes(zipped(a_gz=inner, b_gz=inner, c_gz=inner))
    assert len(read_waveforms(tmp_path / "one.zip")) == 3
    with pytest.raises(InputError, match=r"three\.zip: unpacks to over"):
        read_waveforms(tmp_path / "three.zip")


def test_archives_cannot_nest_without_end(tmp_path):
    content = b"0"
    for _ in range(20):
        content = zipped(a_zip=content)
    (tmp_path / "a.zip").write_bytes(content)
    with pytest.raises(InputError, match="over 8 deep"):
        read_waveforms(tmp_path / "a.zip")
