"""Real records, damaged input and the files written."""

import pickle
import subprocess
import sys

import numpy as np
import obspy
import pytest
from obspy.core.event import Magnitude

from commands import read_rows, run, run_json, waveform_set
from made_records import MODEL, made_stream
from quakesource import InputError, NoResultError, QuakesourceWarning
from quakesource._cli._options import EXAMPLES
from quakesource.spectra import measure_spectra
from synthetic import ORIGIN_TIME, make_event


def test_the_example_writes_a_flatfile_and_a_report(tmp_path):
    assert "log H/V" in run("spectra", "--example", "--out", tmp_path).stdout
    rows = read_rows(tmp_path / "flatfile.csv")
    assert len(rows) == 24
    assert {(row["units"], row["component"]) for row in rows} == {("log10 mm/s", "horizontal")}
    assert all(row["1"] and row["time"] and float(row["duration_s"]) > 0 for row in rows)
    assert {"all", "GR.FUR"} < {row["station"] for row in read_rows(tmp_path / "h_over_v.csv")}
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<img") >= 10


def test_amplitudes_match_obspys_correction_and_a_plain_transform():
    folder = EXAMPLES / "spectra"
    stream = obspy.read(folder / "waveforms.mseed").select(component="Z")
    inventory = obspy.read_inventory(folder / "stations.xml")
    event = obspy.read_events(folder / "events.xml")[1]
    result = measure_spectra(stream, inventory, event, band_hz=(1, 5), unbiased="power")
    assert (result.flatfile.component, result.h_over_v) == ("vertical", None)
    origin, errors = event.origins[0].time, []
    for record in result.to_dict()["records"]:
        (trace,) = stream.select(id=record["station"] + ".*").slice(origin - 9, origin + 300).copy()
        trace.remove_response(inventory, "ACC", water_level=None, pre_filt=(0.1, 0.2, 8, 9))
        values = trace.slice(origin + record["window_start_s"]).data
        power = np.abs(np.fft.rfft(values) * trace.stats.delta) ** 2
        frequency = np.fft.rfftfreq(values.size, trace.stats.delta)
        bins = [abs(np.log10(frequency[1:] / f)) < 0.05 for f in result.flatfile.frequency_hz]
        plain = np.sqrt([power[1:][each].mean() for each in bins])
        errors.append(np.log10(np.array(record["amplitude_m_s"], dtype=float) / plain))
    assert abs(np.nanmean(errors)) < 0.02
    assert np.nanstd(errors) < 0.03


def test_options_reach_the_result(shared):
    arguments = waveform_set(shared, "germany_5_events")
    found = run_json("spectra", *arguments, "--band", "1.26,3.16", "--component", "vertical")
    assert found["frequency_hz"] == pytest.approx(10 ** (np.arange(1, 6) / 10))
    assert found["component"] == found["settings"]["component"] == "vertical"


@pytest.mark.parametrize(
    ("option", "value", "code", "message"),
    [
        ("--band", "1.05,1.1", 2, "--band holds no bin centre"),
        ("--min-snr", "-1", 2, "--min-snr must be at least 0"),
        ("--band", "20,30", 1, "ends at 8 Hz"),
        ("--min-snr", "1e6", 1, "too noisy"),
    ],
)
def test_impossible_requests_are_explained(option, value, code, message):
    assert message in run("spectra", "--example", option, value, code=code).stderr


def test_bad_events_and_stations_cost_no_others():
    stream = made_stream(4, 50, 4, noise=1e-3)
    clipped = stream.select(station="00002", component="N")[0]
    clipped.data = clipped.data.clip(*np.array([-0.2, 0.2]) * clipped.data.max())
    for trace in stream.select(station="00003"):
        del trace.stats.coordinates
    events = [make_event(), make_event(time=ORIGIN_TIME + 86400), make_event(900), make_event()]
    events[1].resource_id, events[2].resource_id = "smi:local/late", "smi:local/deep"
    events[0].magnitudes = [Magnitude(mag=4.4, magnitude_type=kind) for kind in ("ML", "Mww")]
    with pytest.warns(QuakesourceWarning, match="3 of 4 events"):
        result = measure_spectra(stream, None, events, model=MODEL)
    assert result.flatfile.station.tolist() == ["XX.00001", "XX.00004"]
    assert result.flatfile.details["mw"].tolist() == [4.4, 4.4]
    reasons = [r.reason for r in result.events[0].rejected] + [e.reason for e in result.events[1:]]
    words = ["clipped", "no coordinates", "outside the records", "impossible depth", "same id"]
    assert all(word in reason for word, reason in zip(words, reasons, strict=True))
    with pytest.raises(InputError, match="outside the records"):
        measure_spectra(stream, None, events[1])


def test_noise_alone_gives_no_spectrum():
    with pytest.raises(NoResultError, match="too noisy"):
        measure_spectra(made_stream(4, 50, 20, noise=100), None, make_event(), model=MODEL)


def test_a_spike_and_a_second_sensor_change_nothing():
    stream = made_stream(4, 150, 1, noise=1e-3)
    clean = measure_spectra(stream, None, make_event(), model=MODEL, band_hz=(1, 20))
    slow = stream.copy()
    for trace in slow:
        trace.data, trace.stats.delta, trace.stats.location = trace.data[::4], 0.04, "10"
    stream[1].data[7500] = 300 * stream[1].data.max()
    result = measure_spectra(stream + slow, None, make_event(), model=MODEL, band_hz=(1, 20))
    assert result.flatfile.amplitude_m_s == pytest.approx(clean.flatfile.amplitude_m_s, rel=0.1)
    assert result.to_dict()["records"][0]["flags"] == ["spikes_removed"]
    assert "co-located" in result.events[0].rejected[0].reason


def test_results_pickle_and_inputs_stay_unchanged():
    stream = made_stream(4, 50, 2, noise=1e-3)
    before = stream.copy()
    result = measure_spectra(stream, None, make_event(), model=MODEL)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert len(result.to_frame()) == 2
    assert stream == before


def test_the_command_loads_nothing_heavy():
    script = (
        "import sys; from quakesource._cli import cli;"
        "cli(['spectra', '--example'], standalone_mode=False);"
        "sys.exit(bool({'scipy.signal', 'pandas', 'matplotlib'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
