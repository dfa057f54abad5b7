"""The text formats of accelerograms."""

import numpy as np
import pytest

from quakesource import InputError
from quakesource._domain._unit import motion_unit
from quakesource.io import read_waveforms
from quakesource.io._waveforms._accelerogram import direction
from quakesource.io._waveforms._peer import format_at2

SMC = "formats_only/0111a.smc"
ESM = "formats_only/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC"
KNET = "formats_only/CHB0031412312349.EW"
COSMOS = "formats_only/Cosmos12TimeSeriesTest.v1"
V2C = "formats_only/us1000hyfh_akbmrp_AKBMR--n.1000hyfh.BNZ.--.acc.V2c"
AT2 = "formats_only/RSN763_LOMAP_GIL067.AT2"
V2 = "cesmd/CE89146.V2"
ITACA = "itaca/16840_H1.cor.acc"


def read(tmp_path, text, name="record.txt", **options):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return read_waveforms(tmp_path / name, **options)


@pytest.mark.parametrize(
    ("name", "station", "dt_s", "peak_m_s2", "azimuth", "start", "latitude"),
    [
        (SMC, "SAF0", 0.005, 1.044078, 0, "1989-10-18T00:04:00.0", 37.728),
        (ESM, "DLFA", 0.005, 0.00227973, 90, "2019-07-28T16:09:05.7", 38.47836),
        (COSMOS, "J2236", 0.01, 1.61962, 340, "2005-06-16T20:53:04.4", 34.046),
        (V2C, "BMR", 0.005, 0.06851512, 0, "2018-11-30T17:29:39.1", 60.9677),
        (V2, "89146", 0.005, 0.7728, 0, "2012-02-13T21:06:45.0", 40.941),
        (ITACA, "3623", 0.005, 0.010022, 0, "1970", None),
    ],
)
def test_headers(shared, name, station, dt_s, peak_m_s2, azimuth, start, latitude):
    trace = read_waveforms(shared / "accelerograms" / name)[0]
    stats = trace.stats
    assert (stats.station, stats.delta, stats.azimuth) == (station, dt_s, azimuth)
    assert str(stats.starttime).startswith(start)
    assert stats.get("coordinates", {}).get("latitude") == latitude
    assert abs(trace.max()) * motion_unit(stats.units).to_si == pytest.approx(peak_m_s2, rel=1e-4)


@pytest.mark.parametrize("name", [SMC, ESM, KNET, COSMOS, AT2, V2, ITACA])
def test_a_file_cut_short_is_refused(shared, tmp_path, name):
    lines = (shared / "accelerograms" / name).read_text().splitlines()
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, "\n".join(lines[:300]))
    with pytest.raises(InputError):
        read(tmp_path, "\n".join(lines[:3]))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (SMC, "0.1044078E+03", "0.1044078E+04", "peak"),
        (ESM, "-0.227973\nTIME", "-0.327973\nTIME", "peak"),
        (KNET, "(gal)   8.000", "(gal)   9.000", "peak"),
        (COSMOS, "-161.962000", "-261.962000", "peak"),
        (V2, "77.280 ", "87.280 ", "peak"),
        (ITACA, ": 1.0022000E-02", ": 1.0022000E+00", "peak"),
        (AT2, "NPTS=   7999", "NPTS=1000000000", "over the limit"),
        (AT2, "DT=   .0050", "DT=   .0000", "time step"),
        (AT2, "-.8013834E-03", "NaN", "line 6"),
        (AT2, "UNITS OF G", "UNITS OF CM/S", "not the quantity's"),
    ],
)
def test_a_header_must_agree_with_its_samples(shared, tmp_path, name, old, new, message):
    text = (shared / "accelerograms" / name).read_text()
    with pytest.raises(InputError, match=message):
        read(tmp_path, text.replace(old, new, 1))


@pytest.mark.parametrize("name", [SMC, ESM, COSMOS, AT2, ITACA])
def test_windows_text_reads_the_same(shared, tmp_path, name):
    original = shared / "accelerograms" / name
    (tmp_path / "copy").write_text(original.read_text(), encoding="utf-16", newline="\r\n")
    assert np.array_equal(read_waveforms(tmp_path)[0].data, read_waveforms(original)[0].data)


def test_old_peer_header_and_numbers_that_touch(tmp_path):
    (trace,) = read(
        tmp_path,
        "PEER STRONG MOTION DATABASE RECORD\nQUAKE 10/15/79 2316, ARRAY #4, 140 (USGS 955)\n"
        "VELOCITY TIME HISTORY IN UNITS OF CM/SEC. FILTER POINTS: HP=0.1 Hz LP=40.0 Hz\n"
        "   3   0.00500   NPTS, DT\n .1E+01-.2D+01-.3E-01 .0E+00 .0E+00\n",
    )
    assert trace.data.tolist() == [1, -2, -0.03]
    assert (trace.stats.station, trace.stats.azimuth, trace.stats.units) == (
        "ARRAY #4",
        140,
        "cm/sec",
    )
    assert trace.stats.accelerogram.band_hz == (0.1, 40)


def test_written_at2_reads_back(tmp_path):
    values = np.append(np.random.default_rng(0).normal(size=12), 1e-200)
    (trace,) = read(tmp_path, format_at2(values, 1 / 300, "two\nlines"))
    assert trace.data * 9.80665 == pytest.approx(values, rel=1e-7)
    assert trace.stats.delta == pytest.approx(1 / 300, rel=1e-10)


@pytest.mark.parametrize(
    ("label", "azimuth"), [("N76W", 284), ("S30E", 150), ("S30W", 210), ("360 Deg", 0), ("?", None)]
)
def test_directions(label, azimuth):
    assert direction(label).azimuth_deg == azimuth


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("time_s,acceleration_m_s2\n0,1.5\n0.01,-2\n0.02,0.25\n", "m/s2"),
        ("Station X\n\nTime (s);Acc [cm/s²]\n0;1,5\n0,01;-2\n0,02;0,25\n", "gal"),
        ("t (ms)\taccel_g\n0\t1.5\n10\t-2\n20\t0.25\n", "g"),
        ("time,acc\ns,m/s2\n0,1.5\n0.01,-2\n0.02,0.25\n", "m/s2"),
        ("# time acc(g)\n0 1.5\n0.01 -2\n0.02 0.25\n", "g"),
        (",time,value\n0,0,1.5\n1,0.01,-2\n2,0.02,0.25\n", None),
        ("0,1.5\n0.01,-2\n0.02,0.25\n", None),
        ("Time history of a test\n0 1,5\n0,01 -2\n0,02 0,25\n", None),
        ("1,5\n-2\n0,25\n", None),
        ("acceleration (gal)\n1.5\n-2\n0.25\n", "gal"),
    ],
)
def test_columns(tmp_path, text, unit):
    (trace,) = read(tmp_path, text, "record.csv", dt_s=0.01)
    assert (trace.data.tolist(), trace.stats.delta) == ([1.5, -2, 0.25], 0.01)
    assert motion_unit(trace.stats.get("units")) == motion_unit(unit)


def test_columns_name_their_directions_and_times_may_be_rounded(tmp_path):
    rows = "".join(f"{index / 128:.3f},1,2,3\n" for index in range(1281))
    stream = read(tmp_path, f"time,NS (g),EW (g),UD (g)\n{rows}", "record.csv")
    assert [trace.stats.channel[-1] for trace in stream] == ["N", "E", "Z"]
    assert stream[0].stats.sampling_rate == 128


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,acc_g\n0,1\n0.01,2\n0.03,1\n0.04,1\n", "line 4: the times are uneven"),
        ("time,acc_g\n0,1\n0.01,\n0.02,1\n", "line 3: a sample is missing"),
        ("time,acc_g\n0,1\n0.01,2\n0.02,x\n", "line 4: 'x' is not a number"),
        ("time,acc (cm/s)\n0,1\n0.01,2\n", "not its quantity's"),
        ("1.5\n2.5\n", "--dt"),
        ("0.1 0.2 0.3\n0.4 0.5 0.6\n0.7\n", "line 3"),
        ("period_s,psa_g\n0.1,1\n0.2,2\n", "holds spectra"),
    ],
)
def test_doubtful_columns_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, "record.csv")
