import numpy as np
import pytest

import synthetic
from made_results import made_results
from quakesource import NoResultError
from quakesource.model import load_model
from quakesource.source import estimate_source
from quakesource.source._learning import with_station_corrections

MODEL = load_model("kumar2012")
TERMS = np.array([0.4, 0.2, 0.0, -0.1, -0.2, -0.3])


def corrections(events):
    rows = with_station_corrections(MODEL, events)[1]
    return np.array([(row["correction_log10"], row["standard_error_log10"]) for row in rows]).T


def test_a_changing_network_and_wild_records_leave_the_terms_alone():
    events = list(made_results(300, TERMS, seen=lambda e, s: s < 4 if e < 150 else s > 1))
    for event in events[:100:20]:
        event["stations"][0]["moment_n_m"] *= 1e3
    found, _ = corrections(events)
    assert found - found.mean() == pytest.approx(TERMS, abs=0.03)


def test_standard_errors_match_the_errors():
    runs = np.array([corrections(made_results(12, TERMS, seed=seed)) for seed in range(60)])
    assert np.std((runs[:, 0] - TERMS) / runs[:, 1]) == pytest.approx(1, abs=0.15)


def test_separate_networks_average_zero_each():
    found, _ = corrections(made_results(20, TERMS, scatter=0, seen=lambda e, s: e % 2 == s // 3))
    assert found == pytest.approx([0.2, 0, -0.2, 0.1, 0, -0.1], abs=1e-6)


def test_terms_multiply_those_given_and_rare_stations_get_none():
    model = MODEL.replace(site={"stations": [{"name": "S0", "amplification": [[1, 2], [9, 4]]}]})
    events = made_results(9, [0.3, -0.3, 1], scatter=0, seen=lambda e, s: s < 2 or e < 2)
    model, rows = with_station_corrections(model, events)
    assert [(row["station"], row["events"]) for row in rows] == [("XX.S0", 9), ("XX.S1", 9)]
    assert model.site._station_gain("XX.S0", [1, 9]) == pytest.approx([4, 8], rel=0.01)
    assert model.site._station_gain("YY.S0", [1, 9]) == pytest.approx([2, 4])


@pytest.mark.parametrize(("count", "stations"), [(0, 3), (2, 3), (9, 1)])
def test_too_few_events_are_no_result(count, stations):
    with pytest.raises(NoResultError, match="3 events"):
        corrections(made_results(count, TERMS[:stations]))


def station_magnitudes(model):
    """Sites of known gain, whose H/V ratios say something else."""
    results = []
    for seed, (moment, fc) in enumerate([(1e14, 5), (1e15, 3), (4e15, 2), (3e14, 4)]):
        stream, inventory, event = synthetic.make_network(moment, fc, seed=seed)
        for i, h_over_v in enumerate([4, 1.5, 3, 2, 2.5]):
            vertical, north, east = stream.select(station=f"S{i}")
            north.data, east.data = north.data * 10 ** TERMS[i], east.data * 10 ** TERMS[i]
            turn = np.radians(25 + 70 * i)
            vertical.data = (east.data * np.cos(turn) - north.data * np.sin(turn)) / h_over_v / 1.4
        results.append(estimate_source(stream, inventory, event, model=model, units="m/s"))
    residuals = np.array([[s.mw - result.mw for s in result.stations] for result in results])
    return [r.to_dict() for r in results], residuals, np.mean([r.mw for r in results])


@pytest.mark.parametrize("h_over_v", [None, [[1, 1.4]]])
def test_a_second_pass_has_no_residuals_and_the_same_scale(tmp_path, h_over_v):
    model = MODEL.replace(site={"h_over_v": h_over_v})
    events, before, mw = station_magnitudes(model)
    corrected, rows = with_station_corrections(model, events)
    (tmp_path / "model.toml").write_text(corrected.to_toml(), encoding="utf-8")
    _, after, mw_after = station_magnitudes(tmp_path / "model.toml")
    assert np.abs(after.mean(axis=0)).max() < 0.01
    assert after.std() < before.std() / 5
    assert mw_after == pytest.approx(mw, abs=0.01)
    if h_over_v is None:
        found = np.array([row["correction_log10"] for row in rows])
        assert found - found.mean() == pytest.approx(TERMS[:5] - TERMS[:5].mean(), abs=0.03)
