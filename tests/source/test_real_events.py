import numpy as np
import pytest
from obspy.io.quakeml.core import _validate

from commands import read_rows, run, run_json, waveform_set


@pytest.fixture(scope="module")
def referenced(shared):
    """Each set's reference Mw, and our event."""
    rows = [row for row in read_rows(shared / "waveforms" / "index.csv") if row["reference_mw"]]
    return {
        row["name"]: (
            float(row["reference_mw"]),
            run_json("source", *waveform_set(shared, row["name"]))["events"][0],
        )
        for row in rows
    }


def test_magnitudes_agree_with_independent_ones(referenced):
    errors, sigmas = np.array([(e["mw"] - mw, e["mw_sigma"]) for mw, e in referenced.values()]).T
    assert errors.size == 16
    assert np.sqrt(np.mean(errors**2)) <= 0.20
    assert np.abs(errors).max() <= 0.4
    assert np.sum(np.abs(errors) <= 1.645 * sigmas) >= 12


def test_only_saturated_sensors_are_called_clipped(referenced):
    clipped = {
        (row["station"], row["channels"])
        for _, event in referenced.values()
        for row in event["rejected"]
        if "clipped" in row["reason"]
    }
    assert clipped == {("LV.L001", "HH?"), ("BK.BRIB", "01.BH?"), ("BK.BRIB", "01.HH?")}


def test_one_code_in_two_networks_is_two_sites(referenced):
    stations = [station["station"] for station in referenced["ridgecrest_2019"][1]["stations"]]
    assert {"CI.PSD", "PG.PSD"} <= set(stations)
    assert len(stations) == len(set(stations))


def test_hawaii_is_clipped_throughout(shared):
    event = run_json("source", *waveform_set(shared, "hawaii_2019"), code=1)["events"][0]
    assert event["mw"] is None
    assert [row["reason"][:7] for row in event["rejected"]] == ["clipped"] * 6
    assert sum(row["reason"].count("HH") for row in event["rejected"]) == 17


@pytest.mark.parametrize(
    ("name", "mw"),
    [
        ("antilles_2010", 3.58),
        ("chile_2007", 4.76),
        ("odd_gaps", 4.6),
        ("odd_missing_components", 4.7),
        ("odd_channels_123", 4.15),
        ("odd_epochs", 3.23),
    ],
)
def test_awkward_sets_give_sensible_results_and_valid_quakeml(shared, tmp_path, name, mw):
    arguments = [*waveform_set(shared, name), "--out", tmp_path, "--no-report"]
    event = run_json("source", *arguments)["events"][0]
    assert abs(event["mw"] - mw) < 2 * event["mw_sigma"]
    assert _validate(str(tmp_path / "events.xml"))


def test_k_net_headers_suffice(shared, referenced):
    event = run_json("source", shared / "waveforms/yonaguni_2015/waveforms")["events"][0]
    assert event["mw"] == pytest.approx(referenced["yonaguni_2015"][1]["mw"], abs=0.1)


def test_corrected_records_without_their_unit_are_refused(shared):
    arguments = waveform_set(shared, "anchorage_2009")[:-2]
    assert "--units" in run("source", *arguments, code=2).stderr
