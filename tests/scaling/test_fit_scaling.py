import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from quakesource import InputError, NoResultError, QuakesourceWarning
from quakesource.scaling import fit_scaling
from quakesource.source import estimate_source
from synthetic import make_network

pytestmark = pytest.mark.filterwarnings("error")


def brune_corner(moment, stress_mpa, velocity_m_s=3500):
    return 0.4906 * velocity_m_s * (1e6 * stress_mpa / moment) ** (1 / 3)


def made_events(rng, count=40, stress_slope=0.0, depth_slope=0.0):
    size, depth = rng.uniform(1, 5, count), rng.uniform(2, 20, count)
    mw = size + rng.normal(0, 0.15, count)
    moment = 10 ** (1.5 * mw + 9.1)
    trend = stress_slope * np.log10(moment / 1e13) + depth_slope * (depth - 11)
    return {
        "id": np.arange(count),
        "mw": mw,
        "fc_hz": brune_corner(moment, 3 * 10 ** (trend + rng.normal(0, 0.4, count))),
        "depth_km": depth,
        "catalog_magnitude": (size - 0.6) / 0.8 + rng.normal(0, 0.15, count),
    }


def made_records(rng, mw, sites, sigmas, slopes=(0, 0)):
    event, site = np.nonzero(rng.random((mw.size, sites)) < rng.uniform(0.3, 0.9, sites))
    distance = 10 ** rng.uniform(1, 2, event.size)
    logs = rng.normal(0, sigmas[0], mw.size)[event] + rng.normal(0, sigmas[1], sites)[site]
    logs += rng.normal(1.2, sigmas[2], event.size)
    logs += slopes[0] * mw[event] + slopes[1] * np.log10(distance)
    return {"event": event, "station": site, "fmax_hz": 10**logs, "distance_km": distance}


def covers(estimate, truth):
    return estimate.low <= truth <= estimate.high


def test_simulated_records_show_constant_stress_drop_and_fmax_set_by_the_site():
    rng = np.random.default_rng(1)
    site_fmax = {"S0": 24, "S1": 11, "S2": 19, "S3": 14, "S4": 28}
    results = []
    for number, moment in enumerate(np.geomspace(1e14, 3e16, 10)):
        fc = brune_corner(moment, 3 * 10 ** rng.normal(0, 0.05), 3200)
        distances = rng.uniform(20, 70, 5)
        made = [make_network(moment, fc, f, 6, distances, seed=number) for f in site_fmax.values()]
        stream, inventory, event = made[0]
        for code, (other, *_) in list(zip(site_fmax, made, strict=True))[1:]:
            for trace, its in zip(
                stream.select(station=code), other.select(station=code), strict=True
            ):
                trace.data = its.data
        found = estimate_source(stream, inventory, event, model="kumar2012", units="m/s")
        results.append(replace(found, id=str(number)))
    result = fit_scaling(results)
    assert result.exponent.value == pytest.approx(-3, abs=0.2)
    assert covers(result.exponent, -3)
    assert covers(result.stress_vs_moment.slope, 0)
    assert result.stress_drop_mpa.value == pytest.approx(3, rel=0.2)
    split = result.fmax_variance
    assert split.control == "site"
    assert split.site_share.value > 0.9
    assert split.event_share.high < 0.1
    assert {s.station: s.fmax_hz for s in split.sites} == pytest.approx(site_fmax, rel=0.12)
    assert abs(result.fmax_vs_mw.value) < 0.03


def test_intervals_of_the_lines_cover_the_truth():
    rng = np.random.default_rng(2)
    hits = []
    for _ in range(400):
        level = fit_scaling(made_events(rng))
        sloped = fit_scaling(made_events(rng, stress_slope=0.25))
        deep = fit_scaling(made_events(rng, stress_slope=0.25, depth_slope=0.03))
        hits.append(
            [
                level.exponent_p_value > 0.1,
                covers(level.stress_drop_mpa, 3),
                covers(level.mw_vs_catalog.slope, 0.8),
                covers(sloped.exponent, -4),
                covers(sloped.stress_vs_moment.slope, 0.25),
                covers(deep.stress_vs_depth.slope, 0.03),
            ]
        )
    assert np.mean(hits, axis=0) == pytest.approx(0.9, abs=0.04)


def test_intervals_of_fmax_cover_the_truth():
    rng = np.random.default_rng(3)
    hits = []
    for _ in range(40):
        events = made_events(rng, 25)
        result = fit_scaling(events, made_records(rng, events["mw"], 12, np.sqrt([2, 5, 3]) / 20))
        split = result.fmax_variance
        shares = [covers(split.event_share, 0.2), covers(split.site_share, 0.5)]
        hits.append([*shares, covers(result.fmax_vs_mw, 0), covers(result.fmax_vs_distance, 0)])
    assert np.mean(hits, axis=0).min() >= 0.85
    assert np.mean(hits) < 0.99


def test_lines_agree_with_scipy_and_the_closed_form():
    events = made_events(np.random.default_rng(4))
    result = fit_scaling(pd.DataFrame(events))
    line = stats.linregress(1.5 * events["mw"] + 9.1, np.log10(events["fc_hz"]))
    assert result.exponent.value == pytest.approx(1 / line.slope)
    assert result.exponent_p_value == pytest.approx(
        2 * stats.t.sf(abs(line.slope + 1 / 3) / line.stderr, 38)
    )
    (xx, xy), (_, yy) = np.cov(events["catalog_magnitude"], events["mw"])
    slope = (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)
    assert result.mw_vs_catalog.slope.value == pytest.approx(slope)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert result.to_frame()["mw"].tolist() == events["mw"].tolist()


def test_shares_agree_with_the_likelihood_written_out_in_full():
    rng = np.random.default_rng(5)
    events = made_events(rng, 12)
    records = made_records(rng, events["mw"], 6, (0.1, 0.15, 0.08))
    y = np.log10(records["fmax_hz"])
    same = [np.equal.outer(records[name], records[name]) for name in ("event", "station")]

    def deviance(logs):
        covariance = np.tensordot(np.exp(logs), [*same, np.eye(y.size)], 1)
        inverse = np.linalg.inv(covariance)
        rest = y - (inverse @ y).sum() / inverse.sum()
        return np.linalg.slogdet(covariance)[1] + np.log(inverse.sum()) + rest @ inverse @ rest

    variances = np.exp(optimize.minimize(deviance, [-4, -4, -4], method="Nelder-Mead").x)
    split = fit_scaling(events, records).fmax_variance
    shares = [split.event_share.value, split.site_share.value, split.rest_share]
    assert shares == pytest.approx(variances / variances.sum(), abs=1e-3)
    assert split.sigma_log10**2 == pytest.approx(variances.sum(), rel=0.01)


def test_fmax_that_falls_with_magnitude_belongs_to_the_source():
    rng = np.random.default_rng(6)
    events = made_events(rng, 200)
    records = made_records(rng, events["mw"], 20, (0.02, 0.02, 0.04), (-0.12, -0.1))
    result = fit_scaling(events, records)
    assert result.fmax_variance.control == "source"
    assert result.fmax_vs_mw.value == pytest.approx(-0.12, abs=0.01)
    assert result.fmax_vs_distance.value == pytest.approx(-0.1, abs=0.01)


@pytest.mark.parametrize(("sigmas", "control"), [((0, 0.1, 0), "site"), ((0.1, 0, 0), "source")])
def test_records_without_any_error_are_split(sigmas, control):
    rng = np.random.default_rng(7)
    events = made_events(rng)
    split = fit_scaling(events, made_records(rng, events["mw"], 8, sigmas)).fmax_variance
    assert split.control == control


def test_a_finite_band_is_warned_of_and_the_range_offered_removes_its_bias():
    events = made_events(np.random.default_rng(8), 3000)
    beyond = events["fc_hz"] > 15
    events["fc_hz"][beyond], events["fc_low_hz"] = np.nan, np.where(beyond, 15, np.nan)
    with pytest.warns(QuakesourceWarning, match="fell inside the band"):
        result = fit_scaling(events)
    assert result.corner_vs_moment.count == result.stress_vs_moment.count == (~beyond).sum()
    assert result.exponent.high < -3
    narrowed = fit_scaling(events, min_mw=result.resolved_mw_range[0])
    assert covers(narrowed.exponent, -3)
    assert "selection_may_bias" not in narrowed.flags


def test_what_is_undetermined_is_none_with_a_flag():
    few = fit_scaling(made_events(np.random.default_rng(9), 4))
    assert few.exponent is few.mw_vs_catalog is few.stress_drop_mpa is few.fmax_variance is None
    assert {"few_corners", "few_magnitudes", "few_stress_drops", "no_fmax"} <= {*few.flags}
    level = fit_scaling({"mw": [1, 2, 3, 4, 5], "fc_hz": [5, 6, 4, 6, 5]})
    assert level.exponent is None
    assert "exponent_unbounded" in level.flags
    assert level.exponent_p_value < 0.01


def test_only_the_commonest_magnitude_type_is_fitted():
    events = made_events(np.random.default_rng(10))
    result = fit_scaling(events | {"catalog_magnitude_type": ["ML", "ml", "ML", "mb"] * 10})
    assert (result.catalog_magnitude_type, result.mw_vs_catalog.count) == ("ML", 30)
    assert "mixed_magnitude_types" in result.flags


@pytest.mark.parametrize(
    ("events", "error", "message"),
    [
        ([{"mw": 3, "fc_hz": -1}], InputError, "fc_hz is -1 in row 1"),
        ([{"mw": 3, "fc_hz": "<2"}], InputError, "fc_high_hz"),
        ([{"mw": 3, "moment_n_m": 4e20}], InputError, "unit of the moment"),
        ([{"mw": 3, "id": "a"}] * 2, InputError, "more than once"),
        (3, InputError, "data frame"),
        ([], NoResultError, "no event"),
    ],
)
def test_wrong_tables_are_refused(events, error, message):
    with pytest.raises(error, match=message):
        fit_scaling(events)


def test_the_package_imports_no_heavy_library():
    code = "import sys, quakesource.scaling; sys.exit(bool({'scipy', 'pandas'} & {*sys.modules}))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_moments_in_dyne_cm_give_a_warning():
    events = made_events(np.random.default_rng(0))
    events["moment_n_m"] = 10 ** (1.5 * events.pop("mw") + 9.1)
    events["moment_n_m"][:3] *= 1e7
    with pytest.warns(QuakesourceWarning, match="3 of 40 events have an impossible stress drop"):
        fit_scaling(events)
