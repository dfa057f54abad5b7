"""Event and station terms, against NumPy's least squares on the full design."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from quakesource._inversion import _design, fit_terms, well_recorded


@pytest.fixture(params=["direct", "sparse", "iterated"])
def way(request, monkeypatch):
    if request.param != "direct":
        limit = "_DENSE_CELLS" if request.param == "sparse" else "MOST_DIRECT_STATIONS"
        monkeypatch.setattr(_design, limit, 0)
    return request.param


def network(events, stations, records, seed=0):
    rng = np.random.default_rng(seed)
    event, station = rng.integers(0, events, records), rng.integers(0, stations, records)
    sites, weights = rng.normal(0, 0.3, stations), rng.uniform(0.2, 5, records)
    values = rng.normal(14, 1, events)[event] + sites[station]
    return event, station, values + rng.normal(0, 0.1, records) / weights**0.5, weights, sites


def test_terms_and_errors_are_those_of_lstsq(way):
    event, station, values, weights, _ = network(60, 25, 700)
    anchors = np.arange(25.0) % 4
    fit = fit_terms(event, station, values, weights, anchors=anchors, robust=False)

    design = np.hstack([np.eye(60)[event], np.eye(25)[station]]) * weights[:, None] ** 0.5
    pinned = np.vstack([design, np.append(np.zeros(60), anchors)])
    terms, (squares,), *_ = np.linalg.lstsq(pinned, np.append(values * weights**0.5, 0))
    assert np.append(fit.event_terms, fit.station_terms) == pytest.approx(terms, abs=1e-9)
    assert fit.residuals == pytest.approx(values - terms[event] - terms[60 + station], abs=1e-9)
    errors = np.linalg.norm(np.linalg.pinv(pinned)[:, :-1], axis=1) * (squares / (700 - 84)) ** 0.5
    # With iteration, random probes estimate part of each variance.
    tolerance = 0.05 if way == "iterated" else 1e-9
    assert np.append(fit.event_errors, fit.station_errors) == pytest.approx(errors, rel=tolerance)


def test_outliers_are_weighed_down(way):
    event, station, values, weights, sites = network(300, 10, 2000)
    wrong = np.flatnonzero(station == 3)[::10]
    values[wrong] += 3
    plain, robust = (fit_terms(event, station, values, weights, robust=r) for r in (False, True))
    assert np.abs(plain.station_terms - sites + sites.mean()).max() > 0.2
    assert robust.station_terms == pytest.approx(sites - sites.mean(), abs=0.04)
    assert np.median(robust.robust_weights[wrong]) < 0.1 and np.median(robust.robust_weights) == 1


def test_groups_gaps_and_records_without_weight(way):
    event, station = [5, 5, 0, 0, 2, 2, 3, 0, 2], [0, 1, 1, 0, 4, 5, 6, 4, 2]
    values, weights = [1, 3, 6, 4, 7, 8, 9, 50, np.nan], [1, 1, 1, 1, 1, 1, 1, 0, 1]
    fit, nan = fit_terms(event, station, values, weights), np.nan
    assert fit.groups.tolist() == [0, 0, -1, -1, 4, 4, 6]
    np.testing.assert_allclose(fit.station_terms, [-1, 1, nan, nan, -0.5, 0.5, 0], atol=1e-9)
    np.testing.assert_allclose(fit.event_terms, [5, nan, 7.5, 9, nan, 2])
    np.testing.assert_allclose(fit.residuals, [0] * 7 + [nan] * 2, atol=1e-9)
    assert (np.isnan(fit.station_errors) == np.isnan(fit.station_terms)).all()
    assert (np.isnan(fit.event_errors) == np.isnan(fit.event_terms)).all()
    held = fit_terms(event, station, values, weights, anchors=[1, 0, 0, 0, 0, 0, 0])
    np.testing.assert_allclose(held.station_terms, [0, 2] + [nan] * 5, atol=1e-9)


def test_without_a_spare_record_there_are_no_errors():
    fit = fit_terms([0, 0], [0, 1], [1.0, 2.0])
    assert fit.station_terms == pytest.approx([-0.5, 0.5]) and np.isnan(fit.station_errors).all()


def test_the_errors_of_thousands_of_stations_match_their_scatter():
    event, station, values, weights, sites = network(3000, 4000, 60_000)
    fit = fit_terms(event, station, values, weights)
    scores = (fit.station_terms - sites + sites.mean()) / fit.station_errors
    assert scores.std() == pytest.approx(1, abs=0.1)


def test_a_chain_of_stations_is_solved():
    rng = np.random.default_rng(0)
    order, sites = rng.permutation(2000), rng.normal(size=2000)
    event, station = np.arange(1999).repeat(2), order.repeat(2)[1:-1]
    fit = fit_terms(event, station, sites[station] + event)
    assert fit.station_terms == pytest.approx(sites - sites.mean(), abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_groups_are_the_connected_components(seed):
    event, station, values, *_ = network(200, 150, 260, seed)
    links = sparse.csr_array((np.ones(260), (event, station)))
    expected = connected_components(links.T @ links, directed=False)[1][station]
    found = fit_terms(event, station, values, robust=False).groups[station]
    assert ((found[:, None] == found) == (expected[:, None] == expected)).all()


def test_pruning_goes_on_until_all_have_enough():
    event, station = np.array([[0, 0, 1, 1, 2, 2, 3, 3], [0, 1, 0, 1, 1, 2, 2, 3]])
    assert well_recorded(event, station, per_event=2, per_station=2).tolist() == [0, 1, 2, 3]
    assert well_recorded(event, station, per_event=2, per_station=3).size == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0], [0, 1], [1, 2]), "one length"),
        (([0, 0], [0, -1], [1, 2]), "zero or more"),
        (([0, 0], [0, 1], [1, 2], [1, np.nan]), "zero or more"),
        (([0, 0], [0, 1], [1, 2], [0, 0]), "no record"),
    ],
)
def test_wrong_arrays_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit_terms(*arguments)
