"""`--method ratios` on made clusters, whose sources are known."""

import json
import logging
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import obspy
import pandas as pd
import pytest

from commands import run
from made_clusters import write_cluster
from quakesource import QuakesourceWarning, io
from quakesource.model import load_model
from quakesource.source import estimate_source, estimate_sources
from quakesource.source._ratios._pairs import MOST_PARTNERS, choose_pairs, positions_km
from quakesource.source._report._catalog import catalog_page
from quakesource.source._report._event import event_page


def by_ratios(made, events=None, **options):
    waveforms, stations, listed = made.inputs
    options = {"method": "ratios", "picks": made.picks} | options
    return estimate_sources(waveforms, stations, events or listed, **options)


def errors(made, catalog, name="fc_hz"):
    return np.log10(catalog.to_frame()[name].astype(float) / made.events.fc_hz)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return write_cluster(tmp_path_factory.mktemp("cluster"), 24, 6, depths_km=(4, 9))


@pytest.fixture(scope="module")
def catalog(made):
    return by_ratios(made)


@pytest.fixture(scope="module")
def alone(made):
    return by_ratios(made, method="joint")


@pytest.fixture
def with_a_stray(made, tmp_path):
    """The catalogue with its last event listed far deeper than the rest."""
    table = pd.read_csv(made.inputs[2])
    table.loc[23, "depth_km"] = 17.0
    table.to_csv(tmp_path / "events.csv", index=False)
    return tmp_path / "events.csv"


@pytest.mark.parametrize(
    "options", [{}, {"t_star_per_km": 0.001}, {"stress_per_km": 0.08}], ids=str
)
def test_corners_come_back_with_no_false_trend_in_depth(tmp_path, options):
    made = write_cluster(tmp_path, 60, 8, seed=11, **options)
    error = errors(made, by_ratios(made)).dropna()
    assert error.size >= 55 and 10 ** error.abs().median() < 1.1
    # Under a factor of 1.4 in stress drop over the 8 km, where the real trend is one of 4.4.
    assert abs(np.polyfit(made.events.depth_km[error.index], error, 1)[0]) < 0.006


@pytest.mark.parametrize("stations", [3, 8])
def test_the_intervals_hold_nine_corners_in_ten(tmp_path, stations):
    held = []
    for seed in range(20, 28):
        made = write_cluster(tmp_path / str(seed), 25, stations, seed=seed)
        found = by_ratios(made)
        low, high = (errors(made, found, name) for name in ("fc_low_hz", "fc_high_hz"))
        held += list(~(low > 0) & ~(high < 0))
    assert 0.83 <= np.mean(held) <= 0.97


def test_the_stress_of_the_model_does_not_set_the_corners(made):
    low, high = (
        errors(made, by_ratios(made, model=load_model().replace(source={"stress_drop_mpa": mpa})))
        for mpa in (1, 100)
    )
    assert abs((high - low).median()) < 0.03


def test_moments_keep_their_ratios_and_the_level_of_single_events(made, catalog, alone):
    mw = catalog.to_frame().mw
    assert (mw - alone.to_frame().mw).mean() == pytest.approx(0, abs=0.01)
    assert (mw - made.events.mw).std() < 0.06


def test_all_values_agree_with_the_corner_and_the_moment(catalog):
    for event in catalog:
        assert event.cluster == 1 and event.partners >= 5
        assert event.fc_low_hz < event.fc_hz < event.fc_high_hz
        assert event.mw_low < event.mw < event.mw_high
        assert event.mw == pytest.approx((np.log10(event.moment_n_m) - 9.1) / 1.5)
        assert event.radius_m == pytest.approx(372.4 * event.velocity_km_s / event.fc_hz, rel=1e-3)
        stress = 7 / 16e6 * event.moment_n_m / event.radius_m**3
        assert event.stress_drop_low_mpa < stress < event.stress_drop_high_mpa
        assert event.stress_drop_mpa == pytest.approx(stress)
        assert {each.fc_hz for each in event.stations} == {event.fc_hz}
        assert sum(each.weight * each.mw for each in event.stations) == pytest.approx(event.mw)
    # Brune's source radiates an apparent stress of 0.23 times its stress drop.
    table = catalog.to_frame()
    assert (table.apparent_stress_mpa / table.stress_drop_mpa).median() == pytest.approx(0.24, 0.2)


def test_a_corner_above_the_band_has_only_a_lower_limit(made):
    found = by_ratios(made, band_hz=(0.3, 9))
    beyond = [(e, fc) for e, fc in zip(found, made.events.fc_hz, strict=True) if fc > 13]
    assert len(beyond) >= 3
    for event, fc_hz in beyond:
        assert "fc_unresolved" in event.flags and 3 < event.fc_low_hz < fc_hz
        assert event.fc_hz is event.fc_high_hz is event.stress_drop_mpa is None
        assert event.radiated_energy_j is event.stations[0].fc_hz is None


def test_corners_that_all_lie_above_the_band_are_not_guessed(tmp_path):
    made = write_cluster(tmp_path, 12, 6, magnitudes=(2, 2.8), stress_mpa=300, depths_km=(5, 7))
    for event, fc_hz in zip(by_ratios(made, band_hz=(0.5, 10)), made.events.fc_hz, strict=True):
        assert event.fc_hz is None and (event.fc_low_hz or 0) < fc_hz < (event.fc_high_hz or np.inf)


def test_events_of_one_size_are_fitted_alone(tmp_path):
    made = write_cluster(tmp_path, 5, 4, magnitudes=(3, 3.1))
    with pytest.warns(QuakesourceWarning, match="differ by 0.5 in Mw"):
        assert all("no_neighbours" in event.flags for event in by_ratios(made))


def test_an_event_without_neighbours_keeps_the_default_result(made, with_a_stray):
    found, default = (by_ratios(made, with_a_stray, method=each) for each in ("ratios", "joint"))
    assert [e.id for e in found if "no_neighbours" in e.flags] == ["e23"]
    expected = default[23].to_dict()
    assert found[23].to_dict() == expected | {"flags": [*expected["flags"], "no_neighbours"]}
    assert by_ratios(made, with_a_stray, pair_depth_km=12)[23].cluster == 1


def test_one_event_is_fitted_alone_with_a_warning(made):
    waveforms, stations, _ = made.inputs
    origin = "{time},{latitude},{longitude},{depth_km}".format(**made.events.iloc[0])
    with pytest.warns(QuakesourceWarning, match="no neighbour"):
        result = estimate_source(waveforms, stations, origin, method="ratios")
    assert "no_neighbours" in result.flags
    assert result.mw == estimate_source(waveforms, stations, origin).mw


def test_chosen_events_have_the_results_of_the_whole_catalogue(made, catalog):
    assert by_ratios(made, event_id=["e3", "e7"]) == [catalog[3], catalog[7]]
    (one,) = by_ratios(made, event_id=["e5"])
    page = event_page(one)
    assert one == catalog[5] and "Spectral ratios" in page and "Records and spectra" in page


def test_workers_disk_and_resuming_change_nothing(made, catalog, tmp_path, caplog):
    with ProcessPoolExecutor(2) as pool:
        assert list(by_ratios(made, executor=pool, on_disk=True)) == catalog
    by_ratios(made, method="joint", resume=tmp_path, pair_distance_km=3)
    with caplog.at_level(logging.INFO, "quakesource"):
        assert by_ratios(made, resume=tmp_path) == catalog
    assert caplog.messages == ["24 of 24 events are kept from an earlier run."]


def test_the_command_writes_what_the_function_returns(made, catalog, tmp_path):
    run("source", *made.arguments, "--method", "ratios", "--out", tmp_path, "--no-report")
    assert json.loads((tmp_path / "result.json").read_text())["settings"]["method"] == "ratios"
    back = io.read_result(tmp_path)
    assert back == catalog and "Median stress (MPa)" in catalog_page(back)


def test_the_report_draws_the_ratios_or_suggests_them(catalog, alone):
    page = catalog_page(catalog)
    assert page.count("neighbour (Mw") >= 6 and "Add --method ratios" not in page
    assert "24 lie in clusters. Add --method ratios" in catalog_page(alone)
    for event in catalog:
        (ratio,) = event._ratios
        left = np.log10(ratio.observed / ratio.fitted)[ratio.frequency_hz > 1]
        assert np.median(np.abs(left)) < 0.07


def test_p_waves_give_their_own_corners(made, catalog):
    both, p = by_ratios(made, wave="both"), by_ratios(made, wave="p")
    assert (errors(made, both) - errors(made, catalog)).abs().max() < 0.01
    for error in (errors(made, both, "fc_p_hz"), errors(made, p)):
        assert error.count() >= 18 and 10 ** error.median() == pytest.approx(1.5, rel=0.1)
    for each in both[0].stations:
        assert each.fc_hz == (both[0].fc_hz if each.wave == "S" else both[0].fc_p_hz)


def test_another_shape_is_fitted_and_its_falloff_found(tmp_path):
    made = write_cluster(tmp_path, 24, 8, falloff=2.5, sharpness=2, depths_km=(5, 8))
    found = by_ratios(made, falloff="free", spectrum="boatwright")
    ((falloff, sigma),) = {(event.falloff, event.falloff_sigma) for event in found}
    assert abs(falloff - 2.5) < 1.645 * sigma < 0.3
    assert 10 ** errors(made, found).abs().median() < 1.1


def test_a_sensor_that_changed_is_outvoted(made, catalog):
    stream = obspy.Stream()
    for number in range(24):
        records = obspy.read(made.inputs[0] / f"e{number}.mseed")
        if number % 3 == 0:
            records.select(station="S2").filter("lowpass", freq=4, corners=1)
        stream += records
    found = estimate_sources(stream, *made.inputs[1:], picks=made.picks, method="ratios")
    assert (errors(made, found) - errors(made, catalog)).abs().median() < 0.02


@pytest.mark.parametrize("spread_deg", [0, 0.02])
def test_pairs_are_bounded_and_reach_the_few_large_events(spread_deg):
    rng = np.random.default_rng(0)
    magnitudes = 1 + rng.exponential(1 / np.log(10), 3000)
    north, east = rng.normal(0, spread_deg, (2, 3000))
    # The cluster lies astride the date line.
    positions = positions_km(north, (east + 360) % 360 - 180, 5 + 30 * east)
    pairs = choose_pairs(positions, magnitudes, (15, 2.5))
    assert len(pairs) <= MOST_PARTNERS * 3000
    contrasted = pairs[np.ptp(magnitudes[pairs], axis=1) > 1]
    assert np.unique(contrasted).size == 3000
    assert np.median(np.bincount(pairs.ravel())[magnitudes > 2]) > MOST_PARTNERS
