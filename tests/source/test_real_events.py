import numpy as np
import pytest
from obspy.io.quakeml.core import _validate

from commands import read_rows, run, run_json, waveform_set

KUMAR = [
    ("preston_2019", 3.00089, 0.148, 4.69468),
    ("napa_2014", 6.44152, 0.16511, 0.23076),
    ("missouri_2021", 4.41292, 0.20719, 4.43881),
    ("ahar_2012", 6.67346, 0.16433, 0.19613),
    ("pazarcik_2023", 7.77732, 0.15117, 0.07706),
]


@pytest.fixture(scope="module")
def referenced(shared):
    """Each set's reference Mw, and our event."""
    rows = [row for top in ("waveforms", "corpus") for row in read_rows(shared / top / "index.csv")]
    return {
        row["name"]: (
            float(row["reference_mw"]),
            run_json("source", *waveform_set(shared, row["name"]))["events"][0],
        )
        for row in rows
        if row["reference_mw"]
    }


def test_magnitudes_agree_with_independent_ones(referenced):
    references, events = (
        np.array([mw for mw, _ in referenced.values()]),
        [e for _, e in referenced.values()],
    )
    errors = np.array([event["mw"] for event in events]) - references
    several = np.array([len(event["stations"]) >= 3 for event in events])
    assert errors.size == 51
    for chosen, most in ((slice(None), 0.22), (several, 0.20), (slice(16), 0.17)):
        assert np.sqrt(np.mean(errors[chosen] ** 2)) <= most
    for chosen in (references < 4, (references >= 4) & (references <= 6.5), references > 6.5):
        assert abs(errors[chosen].mean()) <= 0.12
    assert np.abs(errors[:16]).max() <= 0.4
    for error, event in zip(errors, events, strict=True):
        assert abs(error) <= 0.5 or any("unresolved" not in flag for flag in event["flags"])


def test_the_interval_covers_and_is_narrow(referenced):
    assert np.mean([e["mw_low"] <= mw <= e["mw_high"] for mw, e in referenced.values()]) >= 0.85
    assert np.median([event["mw_sigma"] for _, event in referenced.values()]) <= 0.22


def test_no_sound_set_is_said_to_have_false_long_periods_or_a_disputed_response(referenced):
    doubts = {"long_period_excess", "response_from_sensitivity", "response_from_stages"}
    flagged = {name for name, (_, event) in referenced.items() if doubts & set(event["flags"])}
    assert flagged == {"zagreb_2020", "magna_2020"}


@pytest.mark.parametrize(("name", "mw", "sigma", "fc_hz"), KUMAR)
def test_kumars_method_gives_what_the_first_release_gave(shared, name, mw, sigma, fc_hz):
    event = run_json("source", *waveform_set(shared, name), "--method", "kumar2012")["events"][0]
    assert [event[key] for key in ("mw", "mw_sigma", "fc_hz")] == pytest.approx(
        [mw, sigma, fc_hz], abs=1e-4
    )


def test_only_saturated_sensors_are_called_clipped(referenced):
    clipped = {
        (row["station"], row["channels"])
        for _, event in list(referenced.values())[:16]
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
