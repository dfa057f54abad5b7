"""What one event's spectra may say of its corner, its fall-off and its stress drop."""

import csv

import numpy as np
import pytest

import synthetic
from corner_sets import corner_scores, ridgecrest_reference, run_set
from made_clusters import write_cluster
from quakesource import InputError
from quakesource.source import estimate_source, estimate_sources
from quakesource.source._methods._corner import Trial, judge_corner

CORNERS = 10 ** np.arange(-1, 2.5, 0.05)
IN_BAND = (CORNERS > 0.3) & (CORNERS < 40)


def trial(*bends_hz, scatter=0.4, cut_hz=np.inf):
    """A misfit with an equally good minimum at each bend."""
    misfit = np.min([(np.log10(CORNERS / each) / 0.05) ** 2 for each in bends_hz], axis=0)
    return [Trial(misfit, 0 * CORNERS, cut_hz < CORNERS, scatter, 2.0)]


def judged(*forms):
    return judge_corner(CORNERS, list(forms), IN_BAND, (0.2, 50), None)


def estimate(made, **options):
    return estimate_source(*made, model="kumar2012", units="m/s", **options)


def test_readings_that_agree_give_their_mean_and_the_models_error():
    corner = judged(trial(4), trial(5))
    assert corner.resolved and not corner.vague
    assert corner.best_hz == pytest.approx(20**0.5, rel=0.01)
    spread = 1.645 * np.hypot.reduce([0.05, 0.15, np.log10(5 / 4) / 2])
    assert np.log10(corner.bounds_hz / np.sqrt(20)) == pytest.approx([-spread, spread], abs=0.01)


@pytest.mark.parametrize(
    "forms", [(trial(3), trial(9)), (trial(3, 9, cut_hz=5), trial(3))], ids=["form", "order"]
)
def test_readings_that_disagree_give_no_corner_but_span_them(forms):
    corner = judged(*forms)
    assert corner.ambiguous and not corner.resolved
    assert corner.bounds_hz[0] < 3 and corner.bounds_hz[1] > 9


def test_a_form_that_fits_far_worse_has_no_say():
    assert judged(trial(3, scatter=0.2), trial(9, scatter=1.0)).best_hz == pytest.approx(3, 0.01)


def test_the_other_form_of_the_high_cut_does_not_move_a_clean_corner():
    made = synthetic.make_network(fc=1.5, fmax=1e4, spectrum=lambda f: np.exp(-np.pi * 0.04 * f))
    assert estimate(made).fc_hz == pytest.approx(1.5, rel=0.1)


@pytest.mark.parametrize("falloff", [1.6, 2.7])
def test_a_falloff_may_be_given_or_found(falloff):
    made = synthetic.make_network(1e16, 1, 25, 8, spectrum=lambda f: (1 + f**2) / (1 + f**falloff))
    given, found = estimate(made, falloff=falloff), estimate(made, falloff="free")
    assert (given.falloff, given.falloff_sigma) == (falloff, None)
    assert found.falloff == pytest.approx(falloff, abs=0.1)
    assert (given.fc_hz, found.fc_hz) == pytest.approx((1, 1), rel=0.1)


def test_boatwrights_corner_comes_back():
    made = synthetic.make_network(1e16, 1, 25, 8, spectrum=lambda f: (1 + f**2) / np.hypot(1, f**2))
    sharp, blunt = estimate(made, spectrum="boatwright"), estimate(made)
    assert (sharp.fc_hz, sharp.moment_n_m) == pytest.approx((1, 1e16), rel=0.06)
    assert sharp.stations[0].misfit < blunt.stations[0].misfit


@pytest.mark.parametrize(
    ("given", "k"), [("brune", 0.3724), ("madariaga", 0.21), ("kaneko-shearer", 0.26), (0.3, 0.3)]
)
def test_the_radius_constant_sets_the_stress_drop_and_its_interval(given, k):
    result = estimate(synthetic.make_network(), radius_constant=given)
    assert result.radius_constant == pytest.approx(k, abs=1e-3)
    assert result.radius_m == pytest.approx(k * 3200 / 3, rel=0.1)
    stress = 7 / 16 * result.moment_n_m / result.radius_m**3 / 1e6
    assert result.stress_drop_mpa == pytest.approx(stress)
    assert result.stress_drop_low_mpa < stress * (result.fc_low_hz / result.fc_hz) ** 3
    assert result.stress_drop_high_mpa > stress * (result.fc_high_hz / result.fc_hz) ** 3


@pytest.mark.parametrize(
    "options",
    [{"falloff": "steep"}, {"radius_constant": "sato"}, {"method": "kumar2012", "wave": "p"}],
)
def test_impossible_options_are_named(options):
    with pytest.raises(InputError, match=list(options)[-1]):
        estimate(synthetic.make_network(), **options)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    return write_cluster(folder, 6, magnitudes=(3.2, 4.0), stress_mpa=1.0)


def test_t_star_is_the_paths_and_the_sites_together():
    made = synthetic.make_network(fc=1.5, fmax=1e4, spectrum=lambda f: np.exp(-np.pi * 0.04 * f))
    # A Q that grows as the frequency takes the same share of all, so the path adds nothing.
    assert [each.t_star_s for each in estimate(made).stations] == pytest.approx([0.04] * 5, rel=0.1)


def test_p_waves_give_the_moment_of_s_and_end_before_it(cluster):
    s, p, both = (
        estimate_sources(*cluster.inputs, picks=cluster.picks, wave=wave)
        for wave in ("s", "p", "both")
    )
    assert np.abs(p.to_frame().mw - s.to_frame().mw).mean() < 0.2
    for by_s, by_p, joined in zip(s, p, both, strict=True):
        assert all(e.window_start_s + e.window_s <= e.s_time_s for e in by_p.stations)
        assert min(by_s.mw, by_p.mw) <= joined.mw <= max(by_s.mw, by_p.mw)
        assert (joined.fc_hz, joined.fc_p_hz) == (by_s.fc_hz, by_p.fc_hz)
        assert by_p.radius_constant > by_s.radius_constant


def test_with_both_waves_the_review_lists_each_sensor_once_and_concerns_s(cluster, tmp_path):
    options = {"picks": cluster.picks, "wave": "both", "event_id": ["e0"]}
    before = estimate_sources(*cluster.inputs, **options)
    before.write(tmp_path, report=False)
    with (tmp_path / "review.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == len(cluster.sites)
    (tmp_path / "mine.csv").write_text("station,window_s\nXX.S7,9\n")
    (after,) = estimate_sources(*cluster.inputs, review=tmp_path / "mine.csv", **options)
    windows = {each.wave: each.window_s for each in after.stations if each.station == "XX.S7"}
    assert windows["S"] == pytest.approx(9, abs=0.02)
    assert windows["P"] < 6


def test_ridgecrests_intervals_hold_the_consensus(shared):
    scores = corner_scores(run_set(shared, "ridgecrest_56"), ridgecrest_reference(shared))
    assert scores["held"] >= 0.8
    assert scores["two_sided"] >= 25
    assert scores["span"] <= 5


def test_parkfield_has_no_unflagged_corner_that_is_the_sites(shared):
    found = run_set(shared, "parkfield_repeaters")
    assert len(found) == 9
    for event in found:
        assert any(flag.startswith("fc_") for flag in event.flags) or 17 < event.fc_hz < 33
