import pickle
import tracemalloc

import numpy as np
import obspy
import pytest
from obspy.core.event import Magnitude
from obspy.core.inventory import Inventory, Network, Station

import synthetic
from commands import read_rows, run, run_json
from quakesource import InputError, QuakesourceWarning
from quakesource.model import load_model
from quakesource.motion import compare_motion, simulate_accelerograms, simulate_motion

F = np.geomspace(0.01, 100, 41)
GENERIC = load_model("generic")


def peaks(result):
    return result.to_frame().to_numpy()[:, 2:]


def test_a_general_two_corner_source_meets_both_of_brunes_levels():
    lines = {"spectrum": "two-corner", "log_fa": [2.181, -0.496], "log_epsilon": [0.605, -0.255]}
    model, ends = GENERIC.replace(source=lines), np.array([1e-5, 1e4])
    for magnitude in (2, 5, 7):
        found, brune = (each.source._acceleration(ends, magnitude) for each in (model, GENERIC))
        np.testing.assert_allclose(found, brune, rtol=1e-4)
    assert model.fourier_spectrum(0.2, 7, 10) < 0.9 * GENERIC.fourier_spectrum(0.2, 7, 10)


def test_a_tabulated_source_passes_through_its_table():
    table = {
        "spectrum": "table",
        "table_magnitudes": [4, 6],
        "table": [[1, 0.02, 1.0], [10, 0.3, 4.0]],
    }
    source = GENERIC.replace(source=table).source
    np.testing.assert_allclose(
        source._acceleration(np.array([1.0, 10]), [4, 6]), [[0.02, 0.3], [1, 4]]
    )
    assert np.all(np.diff(source._acceleration(F, np.arange(3, 8, 0.5)), axis=0) > 0)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"source": {"spectrum": "two-corner"}}, "source.log_fa is missing"),
        ({"source": {"log_fa": [1, 1]}}, 'source.log_fa needs spectrum = "two-corner"'),
        (
            {
                "source": {
                    "spectrum": "table",
                    "table_magnitudes": [5],
                    "table": [[1, 2], [2, 3, 4]],
                }
            },
            r"source.table\[2\] must hold 2",
        ),
        ({"site": {"kappa_s": 30}}, "site.kappa_s must be"),
        ({"site": {"stations": [{"name": "A"}]}}, r"site.stations\[1\].amplification is missing"),
    ],
)
def test_impossible_models_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        GENERIC.replace(**changes)


def test_a_station_term_scales_the_motion_and_survives_the_file(tmp_path):
    model = GENERIC.replace(site={"stations": [{"name": "WEO", "amplification": [[1, 3]]}]})
    (tmp_path / "m.toml").write_text(model.to_toml())
    soft = simulate_motion(5, 30, model=tmp_path / "m.toml", station="CN.WEO")
    np.testing.assert_allclose(peaks(soft), 3 * peaks(simulate_motion(5, 30)))
    with pytest.raises(InputError, match="'WOE' has no term"):
        simulate_motion(5, 30, model=model, station="WOE")


@pytest.mark.parametrize("window", ["saragoni-hart", "boxcar"])
@pytest.mark.parametrize("model", ["generic", "atkinson1993"])
def test_both_routes_agree(model, window):
    options = {"model": model, "periods_s": [0.1, 1], "window": window}
    trials = simulate_motion(6, 60, method="time", **options)
    np.testing.assert_allclose(peaks(trials), peaks(simulate_motion(6, 60, **options)), rtol=0.25)
    assert 0.02 < trials.scenarios[0].pga_sigma_log10 < trials.scenarios[0].psa_sigma_log10[1] < 0.2


def test_a_scenario_is_the_same_alone_and_on_any_thread_count():
    options = {"method": "time", "trials": 30, "seed": 7}
    grid = simulate_motion([4, 5], [10, 30], threads=2, **options)
    assert simulate_motion(5, 10, threads=1, **options).scenarios[0] == grid.scenarios[2]
    assert pickle.loads(pickle.dumps(grid)) == grid


def test_memory_does_not_grow_with_the_trials():
    def most_bytes(trials):
        tracemalloc.start()
        simulate_motion(4, 10, method="time", trials=trials, periods_s=[1], dt_s=0.005)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert most_bytes(6000) < 1.2 * most_bytes(2100)


def test_the_equation_has_the_misfit_that_it_states():
    result = simulate_motion([5, 5.5, 6, 7], np.geomspace(10, 500, 9), model="atkinson-boore1995")
    frame, equation = result.to_frame(), result.equations[0]
    names = {
        "M": frame["magnitude"],
        "R": frame["distance_km"],
        "log10": np.log10,
        "max": np.maximum,
    }
    terms = [eval(term.replace("^", "**"), names) for term in equation.terms]
    fitted = sum(c * term for c, term in zip(equation.coefficients, terms, strict=True))
    assert np.abs(fitted - np.log10(frame["pga_m_s2"])).max() == pytest.approx(
        equation.largest_misfit
    )
    assert equation.rms_misfit < 0.04
    assert simulate_motion(5, 10).equations == ()


def test_use_outside_the_range_warns():
    with pytest.warns(QuakesourceWarning, match="magnitude 8 lies outside"):
        simulate_motion(8, 50, model="atkinson1993")


def test_the_comparison_finds_a_known_bias():
    stream, stations, event = obspy.Stream(), [], synthetic.make_event()
    event.magnitudes = [Magnitude(mag=5.0, magnitude_type="Mww")]
    for i, distance in enumerate(np.geomspace(15, 95, 12)):
        stations.append(Station(f"S{i}", *synthetic.place(distance, 30 * i), 0))
        for trace in simulate_accelerograms(5, distance, components="NE"):
            trace.stats.station, trace.data = f"S{i}", 2 * trace.data
            trace.stats.starttime = synthetic.ORIGIN_TIME + distance / 3.5 - 4
            stream += trace
    result = compare_motion(
        stream, Inventory([Network("XX", stations)]), event, periods_s=[0.2, 1], method="time"
    )
    assert [each.bias for each in result.overall] == pytest.approx([0.3] * 4, abs=0.06)
    assert all(each.records == 12 and 0 < each.standard_error < 0.04 for each in result.overall)
    assert {(each.from_km, each.to_km) for each in result.by_distance} == {(10, 30), (30, 100)}


@pytest.mark.parametrize("file_format", ["mseed", "saf", "at2", "csv"])
def test_written_records_read_back_with_their_spectra(tmp_path, file_format):
    options = [
        "--magnitude",
        5,
        "--distance",
        20,
        "--periods",
        "0.1,1",
        "--method",
        "time",
        "--trials",
        1,
    ]
    written = ["--accelerograms", file_format, "--out", tmp_path, "--no-report"]
    scenario = run_json("simulate", *options, *written)["scenarios"][0]
    units = ["--units", "m/s2"] * (file_format == "mseed")
    read = run_json("response", tmp_path / "accelerograms", "--periods", "0.1,1", *units)[
        "components"
    ]
    assert read[len(read) // 2]["psa_m_s2"] == pytest.approx(scenario["psa_m_s2"], rel=1e-3)


def test_an_instrument_shapes_the_record_as_obspy_does():
    response = obspy.read_inventory()[1][-1][0].response
    ground = simulate_accelerograms(3, 20, dt_s=0.005)[0]
    counts = simulate_accelerograms(3, 20, dt_s=0.005, instrument=response)[0]
    counts.stats.response = response
    counts.remove_response(output="ACC", water_level=None, pre_filt=(0.1, 0.2, 70, 80))
    assert np.abs(counts.data - ground.data).max() < 0.03 * np.abs(ground.data).max()


def test_the_example_writes_its_tables_and_report(tmp_path):
    result = run_json("simulate", "--example", "--out", tmp_path)
    rows = read_rows(tmp_path / "ground_motion.csv")
    assert [float(row["psa_1s_m_s2"]) for row in rows] == pytest.approx(
        [each["psa_m_s2"][result["periods_s"].index(1)] for each in result["scenarios"]]
    )
    assert result["versus"]["model"] == "atkinson1993" and len(result["comparison"]["records"]) == 3
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<img") == 9


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--magnitude", "65"], "--magnitude must be from -5 to 10, got 65"),
        (["--distance", "0"], "--distance must be from"),
        (["--damping", "5"], "--damping must be"),
        (["--periods", "-1"], "--periods must be"),
        (["--accelerograms", "csv"], "needs --out"),
        (["--method", "time", "--dt", "1e-5", "--distance", "9000"], "does not suit"),
    ],
)
def test_wrong_options_exit_with_2(arguments, message):
    assert message in run("simulate", *arguments, code=2).stderr


@pytest.mark.parametrize("file_format", ["at2", "csv", "saf"])
def test_three_components_are_one_record_in_every_format(tmp_path, file_format):
    scenario = ("simulate", "--magnitude", 5, "--distance", 20, "--periods", 0.3, "--trials", 2)
    biases = []
    for each in ("mseed", file_format):
        saving = ("--accelerograms", each, "--components", "ZNE", "--no-report")
        run(*scenario, "--method", "time", *saving, "--out", tmp_path / each)
        records = (tmp_path / each / "accelerograms", "--units", "g" if each == "at2" else "m/s2")
        found = run_json(*scenario, "--compare", *records)["comparison"]
        assert len(found["records"]) == len(run_json("response", *records)["pairs"]) == 2
        biases.append(np.array([record["observed"] for record in found["records"]]))
    assert biases[1] == pytest.approx(biases[0], rel=1e-4)


def test_like_named_files_in_two_folders_are_two_records(tmp_path):
    scenario = ("simulate", "--magnitude", 5, "--distance", 20, "--periods", 0.3, "--trials", 2)
    saving = ("--method", "time", "--accelerograms", "csv", "--components", "ZNE", "--no-report")
    (tmp_path / "both").mkdir()
    for seed, name in enumerate("ab"):
        run(*scenario, *saving, "--seed", seed, "--out", tmp_path / name)
        (tmp_path / name / "accelerograms").rename(tmp_path / "both" / name)
    found = run_json(*scenario, "--compare", tmp_path / "both")["comparison"]
    assert (len(found["records"]), found["rejected"]) == (4, [])


def test_records_without_coordinates_are_compared_at_the_distance_given(tmp_path):
    scenario = ["simulate", "--magnitude", 5, "--distance", 20, "--periods", 0.2]
    run(*scenario, "--trials", 12, "--accelerograms", "at2", "--out", tmp_path, "--no-report")
    found = run_json(*scenario, "--compare", tmp_path / "accelerograms")["comparison"]
    assert [each["records"] for each in found["overall"]] == [12] * 3
    assert [each["bias"] for each in found["overall"]] == pytest.approx([0] * 3, abs=0.08)
    refused = run("simulate", "--distance", 20, "--compare", tmp_path / "accelerograms", code=2)
    assert "one magnitude and one distance" in refused.stderr
