"""Measures, pairing, raw records and the command's input and output."""

import pickle

import numpy as np
import pytest
from obspy import Stream, Trace

from commands import read_rows, run, run_json
from quakesource import InputError, QuakesourceWarning
from quakesource._cli._options import EXAMPLES
from quakesource._records._ground import ground_acceleration
from quakesource._records._ground_filter import velocity_from_acceleration
from quakesource.io import Metadata, load_traces, read_stations, read_waveforms
from quakesource.io._waveforms._peer import format_at2
from quakesource.motion._response import measure_response


def shaking(seed, count=1000):
    return np.diff(np.random.default_rng(seed).normal(size=count + 1)) * np.hanning(count)


def trace(values, channel, start_s=0.0, station="A"):
    header = {"delta": 0.01, "station": station, "channel": channel, "starttime": start_s}
    return Trace(np.array(values), header)


def measure(*traces):
    return measure_response(Stream(list(traces)), units="m/s2", periods_s=[0, 0.1, 1])


def at2(path, title, seed):
    path.write_text(format_at2(shaking(seed), 0.01, title))
    return path


@pytest.fixture(scope="module")
def napa():
    folder = EXAMPLES / "response"
    return read_waveforms(folder / "waveforms.mseed"), read_stations(folder / "stations.xml")


def test_measures_of_a_steady_wave_follow_the_closed_forms():
    wave = 2 * np.cos(2 * np.pi * np.arange(2001) * 0.01)
    (each,) = measure(trace(wave, "HNE")).components
    assert each.pga_m_s2 == pytest.approx(2)
    assert each.pgv_m_s == pytest.approx(1 / np.pi, rel=0.01)
    assert each.arias_m_s == pytest.approx(np.pi / (2 * 9.80665) * 2 * 20)
    assert (each.duration_5_75_s, each.duration_5_95_s) == pytest.approx((14, 18))
    assert each.sd_m[0, 2] * (2 * np.pi) ** 2 == pytest.approx(each.psa_m_s2[0, 2])
    assert each.psv_m_s[0, 2] * 2 * np.pi == pytest.approx(each.psa_m_s2[0, 2])


def test_velocity_keeps_high_frequencies():
    t = np.arange(1000) * 0.01 - 5
    omega, bell = 2 * np.pi * 25, np.exp(-(t**2))
    acceleration = bell * (omega * np.cos(omega * t) - 2 * t * np.sin(omega * t))
    assert velocity_from_acceleration(acceleration, 0.01) == pytest.approx(
        bell * np.sin(omega * t), abs=1e-6
    )


def test_horizontals_are_aligned_by_their_start_times():
    values = np.concatenate([np.zeros(50), shaking(1), np.zeros(80)])
    result = measure(trace(values[50:], "HNN", 0.5), trace(values[:-80], "HNE"))
    (pair,) = result.pairs
    assert pair.rotd100_m_s2 == pytest.approx(2**0.5 * result.components[0].psa_m_s2, rel=0.01)
    assert pair.rotd0_m_s2.max() < 1e-6


def test_two_events_at_one_station_are_two_pairs():
    traces = [trace(shaking(t + len(c)), c, t) for t in (0, 86400) for c in ("HNN", "HNE", "HNZ")]
    result = measure(*traces)
    assert len({each.name for each in result.components}) == 6
    assert [{name[-19:] for name in pair.components} for pair in result.pairs] == [
        {"1970-01-01T00:00:00"},
        {"1970-01-02T00:00:00"},
    ]


def test_files_pair_by_event_station_and_azimuth(tmp_path):
    titles = ["One, 1/1/2000, P, 067", "Two, 2/1/2000, P, 337", "One, 1/1/2000, Q, 337"]
    titles += ["One, 1/1/2000, P, UP", "One, 1/1/2000, P, N23W", "One, 1/1/2000, Q, 010"]
    for seed, title in enumerate(titles):
        at2(tmp_path / f"{seed}.AT2", title, seed)
    with pytest.warns(QuakesourceWarning, match="not at right angles"):
        result = measure_response(read_waveforms(tmp_path), periods_s=[1])
    assert [pair.components for pair in result.pairs] == [("0.AT2", "4.AT2")]


def test_two_unnamed_files_are_a_pair_unless_one_is_vertical(tmp_path):
    for seed, name in enumerate(("a.txt", "b.txt", "c_UD.txt")):
        np.savetxt(tmp_path / name, shaking(seed))
    options = ["--dt", "0.01", "--units", "gal", "--periods", "1"]
    assert "rotd50_m_s2" in run_json("response", tmp_path / "a.txt", tmp_path / "b.txt", *options)
    assert not run_json("response", tmp_path / "a.txt", tmp_path / "c_UD.txt", *options)["pairs"]


@pytest.mark.filterwarnings("ignore")
def test_raw_counts_agree_with_obspy(napa):
    stream, inventory = napa
    motions, left_out = ground_acceleration(
        load_traces(stream).recorded_channels(Metadata(inventory, None))
    )
    assert not left_out
    for motion, raw in zip(motions[:3], stream.copy(), strict=False):
        raw.remove_response(inventory, "ACC", None, pre_filt=(0.05, 0.15, 80, 90), taper=False)
        peak = np.abs(raw.data).max()
        assert np.abs(motion.acceleration_m_s2 - raw.data)[500:-500].max() < 0.02 * peak
        assert motion.band_hz[0] == 0.1


def test_one_bad_channel_costs_no_other(napa):
    stream, inventory = napa[0].copy(), napa[1]
    start = stream[0].stats.starttime
    stream += stream[0].slice(start + 21)
    stream[0].trim(endtime=start + 20)
    middle, reach = np.median(stream[1].data), np.ptp(stream[1].data) / 8
    stream[1].data = stream[1].data.clip(int(middle - reach), int(middle + reach))
    stream[2].stats.station = "ELSE"
    before = stream.copy()
    result = measure_response(stream, inventory, periods_s=[1])
    for each, reason in zip(result.rejected, ("a gap of", "clipped", "no response"), strict=True):
        assert reason in each.reason
    assert (len(result.components), len(result.pairs)) == (6, 2)
    assert stream == before
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert result.to_frame().shape == (6, 6)


def test_an_offset_is_flagged_and_a_band_removes_it():
    stream = Stream([trace(shaking(0) + 0.1, "HNZ")])
    assert "velocity_drifts" in measure_response(stream, units="g").components[0].flags
    (each,) = measure_response(stream, units="g", band_hz=(0.5, 20)).components
    assert (each.flags, each.longest_usable_period_s) == ((), 1.6)


def test_a_still_record_has_no_duration():
    (each,) = measure(trace(np.zeros(100), "HNZ")).components
    assert (each.duration_5_95_s, each.flags) == (None, ("no_motion",))


def test_units_are_never_guessed():
    with pytest.raises(InputError, match="--units"):
        measure_response(Stream([trace(shaking(0), "HNE")]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--damping", "5"], "give 0.05"),
        (["--periods", "-1"], "--periods"),
        (["--units", "gal"], "states its unit as g"),
        (["--band", "5,1"], "--band must be in rising order"),
        (["--dt", "0"], "--dt"),
        (["--example"], "its own input"),
    ],
)
def test_wrong_options(tmp_path, options, message):
    assert message in run("response", at2(tmp_path / "a.AT2", "", 0), *options, code=2).stderr


def test_example_writes_tables_and_a_report(tmp_path):
    printed = run("response", "--example", "--damping", "0.05,0.2", "--out", tmp_path).stdout
    assert "9 components and 3 horizontal pairs" in printed
    assert len(read_rows(tmp_path / "spectra.csv")) == 9 * 2 * 49
    assert len(read_rows(tmp_path / "rotd.csv")) == 3 * 2 * 49
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<img") == 4 + 9


def test_names_stay_text(tmp_path):
    records = [at2(tmp_path / f"={n}.AT2", f"E, 1/1/2000, <b>$x, {n}", n) for n in (0, 90)]
    run("response", *records, "--periods", "0,1", "--out", tmp_path / "out")
    assert "<b>$x" not in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert read_rows(tmp_path / "out" / "components.csv")[0]["name"] == "'=0.AT2"
