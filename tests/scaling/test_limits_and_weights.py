import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from commands import run, run_json
from quakesource import QuakesourceWarning, io
from quakesource.scaling import fit_scaling
from quakesource.source import estimate_sources

pytestmark = pytest.mark.filterwarnings("error")


def made(rng, count=120, *, size=0.0, depth=0.0, mw_error="own", edges=0.0, caution=1.0, stated=1):
    """Events of 3 MPa seen from 0.7 to 12 Hz. The deeper are smaller, and so more often lost.

    `edges` is the scatter of the band's top in log10, and a limit lies `caution` times inside it.
    The intervals are `stated` times as wide as the errors.
    """
    mw = rng.uniform(2, 5, count)
    depth_km = rng.uniform(2, 14, count) + (5 - mw)
    log_moment = 1.5 * mw + 9.1
    trend = size * (log_moment - 14.35) + depth * (depth_km - 9.5)
    stress_pa = 3e6 * 10 ** (trend + rng.normal(0, 0.3, count))
    fc_sigma, mw_sigma = rng.uniform(0.02, 0.2, count), rng.uniform(0.08, 0.2, count)
    fc = 0.4906 * 3500 * np.cbrt(stress_pa / 10**log_moment) * 10 ** rng.normal(0, fc_sigma)
    top, reach = 12 * 10 ** rng.normal(0, edges, count), 10 ** (1.645 * stated * fc_sigma)
    above, below = fc > top, fc < 0.7
    seen = np.where(above | below, np.nan, fc)
    return {
        "mw": mw + (rng.normal(0, mw_sigma) if mw_error == "own" else 0),
        "mw_sigma": mw_sigma,
        "depth_km": depth_km,
        "fc_hz": seen,
        "fc_low_hz": np.where(above, top / caution, seen / reach),
        "fc_high_hz": np.where(below, 0.7 * caution, seen * reach),
    }


def covers(estimate, truth):
    return estimate.low <= truth <= estimate.high


CASES = {
    "own errors of Mw": {},
    "shared errors of Mw": {"mw_error": "shared"},
    "few events": {"count": 30},
    "many events": {"count": 1000},
    "edges that differ": {"edges": 0.15},
    "cautious limits": {"caution": 1.6},
    "overstated errors": {"stated": 2.5},
    "trend with size": {"size": 0.25},
    "trend with depth": {"depth": 0.06},
}


@pytest.mark.parametrize("name", CASES)
def test_intervals_cover_and_only_true_trends_survive(name):
    case, rng = CASES[name], np.random.default_rng(list(CASES).index(name))
    size, depth = case.get("size", 0), case.get("depth", 0)
    # Depth goes with size here, so a trend with depth is one with size too.
    marginal = size - depth / 1.5
    results = [fit_scaling(made(rng, **case)) for _ in range(200)]
    hits = [
        [
            covers(each.stress_vs_moment.slope, marginal),
            covers(each.corner_vs_moment.slope, (marginal - 1) / 3),
            covers(each.stress_vs_depth.slope, depth),
            covers(each.stress_drop_mpa, 3),
        ]
        for each in results
    ]
    # Two standard errors of 200 trials below 90%.
    assert np.mean(hits, axis=0).min() >= 0.86
    for truth, key in ((marginal, "size_trend"), (depth, "depth_trend")):
        survived = np.mean([getattr(each, key).verdict == "survives" for each in results])
        if truth == 0:
            assert survived <= 0.08
        elif truth > 0:
            assert survived > 0.9


def test_a_trend_that_the_band_fakes_is_named_everywhere(tmp_path):
    pd.DataFrame(made(np.random.default_rng(20), 600)).to_csv(tmp_path / "own.csv")
    printed = run("scaling", tmp_path / "own.csv", "--out", tmp_path / "out").stdout
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for text in (printed, page):
        assert "with size, but it does not survive the band limits" in text
        assert "No trend of stress drop with depth" in text
    found = run_json("scaling", tmp_path / "own.csv")
    trend = found["size_trend"]
    assert (trend["verdict"], found["weighted"]) == ("does_not_survive", True)
    assert trend["resolved_only"]["slope"]["low"] > 0.1
    assert trend["with_limits"] == found["stress_vs_moment"]
    assert (trend["with_limits"]["count"], trend["limit_count"]) == (600, found["unresolved_count"])
    assert found["exponent_p_value"] == pytest.approx(trend["p_value"], abs=1e-4)
    assert io.read_result(tmp_path / "out").to_dict()["size_trend"] == trend


def only_limits(events):
    unresolved = np.isnan(events["fc_hz"])
    ends = {
        name: np.where(unresolved, events[name], np.nan) for name in ("fc_low_hz", "fc_high_hz")
    }
    return {name: events[name] for name in ("mw", "fc_hz", "depth_km")} | ends


def test_limits_alone_leave_the_lines_and_give_the_likelihood_written_out():
    events = only_limits(made(np.random.default_rng(21)))
    with pytest.warns(QuakesourceWarning, match="fell inside the band"):
        result = fit_scaling(events)
    assert not result.weighted
    assert result.stress_vs_moment == result.size_trend.resolved_only
    x = 1.5 * (events["mw"] - 3.5)
    fc, low, high = (np.log10(events[name]) for name in ("fc_hz", "fc_low_hz", "fc_high_hz"))

    def deviance(p):
        law = stats.norm(p[0] + p[1] * x, np.exp(p[2]))
        return -np.nansum([law.logpdf(fc), law.logsf(low), law.logcdf(high)])

    best = optimize.minimize(deviance, [0.5, -0.3, -2], method="Nelder-Mead", tol=1e-9).x
    assert result.size_trend.with_limits.slope.value == pytest.approx(1 + 3 * best[1], abs=1e-5)


def test_without_limits_or_errors_the_trend_is_least_squares():
    events = pd.DataFrame(made(np.random.default_rng(22), size=0.3)).dropna()
    result = fit_scaling(events[["mw", "fc_hz", "depth_km"]])
    for trend in (result.size_trend, result.depth_trend):
        assert vars(trend.with_limits.slope) == pytest.approx(vars(trend.resolved_only.slope))
        assert trend.with_limits.intercept == pytest.approx(trend.resolved_only.intercept)
    assert "left out of the table beforehand" in str(result)


def test_events_without_even_a_limit_leave_the_trend_undetermined():
    events = made(np.random.default_rng(23), 600)
    for name in ("fc_low_hz", "fc_high_hz"):
        events[name][np.isnan(events["fc_hz"])] = np.nan
    with pytest.warns(QuakesourceWarning, match="fell inside the band"):
        assert fit_scaling(events).size_trend.verdict == "undetermined"


def test_a_trend_that_only_a_majority_of_limits_shows_is_undetermined():
    mw = np.linspace(2, 5, 60)
    fc, small = 10 ** (2.3 - mw / 2 + np.resize([0.1, -0.1], 60)), mw < 3.7
    ends = {"fc_low_hz": np.where(small, 3 * fc, fc / 1.3), "fc_high_hz": 1.3 * fc}
    ends["fc_high_hz"][small] = fc[small] = np.nan
    result = fit_scaling({"mw": mw, "fc_hz": fc} | ends)
    assert result.stress_vs_moment.slope.high < 0
    assert result.size_trend.verdict == "undetermined"
    assert "mostly_limits" in result.flags


def test_a_wide_interval_counts_for_less():
    mw = np.linspace(2, 5, 20)
    fc, reach = 10 ** (2.3 - mw / 2 + np.resize([0.02, -0.02], 20)), np.full(20, 1.1)
    fc[-1], reach[-1] = 5 * fc[-1], 10
    events = {"mw": mw, "fc_hz": fc}
    assert fit_scaling(events).exponent.value < -3.3
    weighted = fit_scaling(events | {"fc_low_hz": fc / reach, "fc_high_hz": fc * reach})
    assert weighted.exponent.value == pytest.approx(-3, abs=0.08)
    with pytest.warns(QuakesourceWarning, match="fc_low_hz exceeds fc_high_hz for 20"):
        swapped = fit_scaling(events | {"fc_low_hz": fc * reach, "fc_high_hz": fc / reach})
    assert swapped == fit_scaling(events)


def test_a_radius_constant_scales_values_and_limits_alike():
    events = made(np.random.default_rng(24))
    brune = fit_scaling(events)
    other = fit_scaling(events | {"radius_constant": np.full(120, 0.21)})
    factor = (0.3724 / 0.21) ** 3
    assert other.stress_drop_mpa.value == pytest.approx(factor * brune.stress_drop_mpa.value, 1e-3)
    assert vars(other.stress_vs_moment.slope) == pytest.approx(vars(brune.stress_vs_moment.slope))
    mixed = fit_scaling(events | {"radius_constant": np.resize([0.21, np.nan], 120)})
    assert "mixed_radius_constants" in set(mixed.flags) - set(other.flags)


def test_the_interval_of_a_stress_drop_is_not_a_limit():
    rng = np.random.default_rng(25)
    stress = 3 * 10 ** rng.normal(0, 0.3, 50)
    ends = {"stress_drop_low_mpa": stress / 2, "stress_drop_high_mpa": stress * 2}
    result = fit_scaling({"mw": rng.uniform(2, 5, 50), "stress_drop_mpa": stress} | ends)
    assert (result.weighted, result.size_trend.limit_count) == (True, 0)
    assert result.stress_drop_mpa.value == pytest.approx(stats.gmean(stress))


@pytest.mark.filterwarnings("ignore:Many corners")
@pytest.mark.parametrize("options", [{"wave": "both"}, {"method": "ratios"}])
def test_results_of_source_with_another_constant_in_every_form(shared, tmp_path, options):
    folder = shared / "stress_drop" / "ridgecrest_56"
    inputs = (folder / name for name in ("waveforms", "stations", "event.csv"))
    options = options | {"radius_constant": "madariaga"}
    catalog = estimate_sources(*inputs, picks=folder / "picks.csv", **options)
    catalog.write(tmp_path, report=False)
    result = fit_scaling(catalog)
    limited = [e for e in catalog if bool(e.fc_low_hz) != bool(e.fc_high_hz)]
    assert result.size_trend.limit_count == len(limited)
    by_s = [s for event in catalog for s in event.stations if s.wave == "S" and s.fmax_hz]
    assert sum(site.records for site in result.fmax_variance.sites) == len(by_s)
    for given in (tmp_path, tmp_path / "result.json"):
        again = fit_scaling(given)
        assert vars(again.stress_drop_mpa) == pytest.approx(vars(result.stress_drop_mpa), 1e-5)
        assert again.mw_vs_catalog.slope.value == pytest.approx(result.mw_vs_catalog.slope.value)
        assert again.fmax_variance.mean_hz == pytest.approx(result.fmax_variance.mean_hz, 1e-4)
