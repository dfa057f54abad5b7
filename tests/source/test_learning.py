"""A catalogue teaches the model its sites and paths, and single events are then fitted with it."""

import numpy as np
import pandas as pd
import pytest

from corner_sets import corner_scores, ridgecrest_reference, run_set
from made_clusters import site_gain, write_cluster
from quakesource.model import RegionalModel, load_model
from quakesource.source import estimate_sources

# The made records' own crust and Q, so that what is learnt can be checked against the truth.
BARE = RegionalModel.from_dict(
    {"name": "bare", "source": {"velocity_km_s": 3.5, "density_g_cm3": 2.8}, "path": {"q0": 300}}
)


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    """A cluster whose shallow events lose more, and what its first thirty events teach."""
    folder = tmp_path_factory.mktemp("taught")
    made = write_cluster(folder, 50, t_star_per_km=0.002, seed=1)
    first = made.events.id[:30].tolist()
    options = {"picks": made.picks, "model": BARE, "event_id": first}
    catalog = estimate_sources(*made.inputs, station_corrections=True, **options)
    catalog.write(folder / "out", report=False)
    return made, folder / "out"


def test_resonances_and_kappa_come_back(taught):
    made, out = taught
    model, frequency = load_model(out / "model.toml"), np.geomspace(1, 25, 30)
    for site in made.sites.itertuples():
        t_star = model.path._added_t_star_s(np.hypot(np.hypot(site.north_km, site.east_km), 7), 11)
        learnt = model.site._station_gain(f"XX.{site.code}", frequency)
        ratio = learnt * np.exp(-np.pi * t_star * frequency) / site_gain(site, frequency)
        assert np.log10(ratio).std() < 0.06
    kappas = pd.read_csv(out / "corrections.csv").kappa_s
    assert np.corrcoef(kappas, made.sites.kappa_s)[0, 1] > 0.85


def test_the_loss_of_shallow_sources_goes_to_the_path(taught):
    depths, t_stars = np.array(load_model(taught[1] / "model.toml").path.t_star_by_depth).T
    assert np.polyfit(depths, t_stars, 1)[0] == pytest.approx(-0.002, abs=0.0005)


def test_later_events_get_their_corners_without_a_trend_with_depth(taught):
    made, out = taught
    later = made.events[30:]
    options = {"picks": made.picks, "model": out / "model.toml", "event_id": later.id.tolist()}
    found = estimate_sources(*made.inputs, **options).to_frame()
    errors = np.log10(found.fc_hz.to_numpy(float) / later.fc_hz.to_numpy())
    assert np.median(np.abs(errors)) < np.log10(1.1)
    assert abs(np.polyfit(later.depth_km, errors, 1)[0]) < 0.01
    assert np.abs(found.mw.to_numpy() - later.mw).mean() < 0.3


def test_taught_sites_are_drawn_and_do_not_make_the_scale_of_mw_surer(tmp_path):
    made = write_cluster(tmp_path, 16, 4)
    before = estimate_sources(*made.inputs, picks=made.picks)
    after = estimate_sources(*made.inputs, picks=made.picks, station_corrections=True)
    sites = [
        [term.sigma for event in each for term in event.error_terms if term.cause == "sites"]
        for each in (before, after)
    ]
    assert sites[1] == pytest.approx(sites[0], abs=0.03)
    after.write(tmp_path / "out")
    assert "own spectrum" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_too_few_events_give_flat_corrections_and_say_so(tmp_path):
    made = write_cluster(tmp_path, 5, 4)
    with pytest.warns(UserWarning, match="same at all frequencies"):
        catalog = estimate_sources(*made.inputs, picks=made.picks, station_corrections=True)
    assert [row["kappa_s"] for row in catalog.station_corrections] == [None] * 4
    assert all(len(term.amplification) == 1 for term in catalog.model.site.stations)


def test_a_stations_kappa_replaces_the_reference_sites_in_simulations():
    term = {"name": "A", "amplification": [[1, 2]], "kappa_s": 0.01}
    site = load_model("generic").replace(site={"stations": [term]}).site
    frequency = np.array([1.0, 10.0])
    whole = site._station_gain("XX.A", frequency) * site._high_cut(frequency)
    assert whole == pytest.approx(2 * np.exp(-np.pi * 0.01 * frequency))


def test_half_of_ridgecrest_teaches_the_corners_of_the_other(shared):
    reference = ridgecrest_reference(shared)
    halves, found = [reference.index[0::2].tolist(), reference.index[1::2].tolist()], []
    for teachers, pupils in (halves, halves[::-1]):
        model = run_set(shared, "ridgecrest_56", event_id=teachers, station_corrections=True).model
        found += run_set(shared, "ridgecrest_56", event_id=pupils, model=model)
    scores = corner_scores(found, reference)
    assert scores["corners"] >= 40
    assert scores["correlation"] >= 0.5
    assert scores["held"] >= 0.8
