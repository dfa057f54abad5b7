"""The iterated mixed model of a large network, beside the exact one."""

import numpy as np
import pandas as pd
import pytest

from quakesource._inversion import CrossedModel, _random_effects
from quakesource.scaling import fit_scaling


def made(events, sites, each, reach, event_sigma=0.05):
    """Each event is recorded by some of the `reach` sites that lie nearest along a ring."""
    rng, event = np.random.default_rng(1), np.repeat(np.arange(events), each)
    site = np.concatenate(
        [rng.integers(sites) + rng.choice(reach, each, replace=False) for _ in range(events)]
    )
    site = np.unique(site % sites, return_inverse=True)[1]
    trend = rng.normal(0, 1, events)[event]
    y = rng.normal(0, event_sigma, events)[event] + rng.normal(0, 0.1, sites)[site]
    return 1.4 + y + rng.normal(0, 0.05, y.size), event, site, [trend]


@pytest.mark.parametrize(
    "layout", [(300, 200, 10, 200), (300, 200, 6, 10), (500, 150, 2, 150), (200, 200, 8, 200, 0.0)]
)
def test_iteration_agrees_with_the_factorisation_far_within_the_errors(monkeypatch, layout):
    exact = CrossedModel(*made(*layout))
    monkeypatch.setattr(_random_effects, "_MOST_FACTORED_SITES", 0)
    iterated = CrossedModel(*made(*layout))
    for of_events in (True, False):
        _, low, high = share = exact.share(of_events=of_events)
        assert iterated.share(of_events=of_events) == pytest.approx(share, abs=(high - low) / 10)
    (values, errors, sigma), found = exact.solve(), iterated.solve()
    assert (np.abs(found[0] - values) < errors / 10).all()
    assert np.sqrt(np.mean((found[1] / errors - 1) ** 2)) < 0.05
    assert found[2] == pytest.approx(sigma, rel=0.01)


def test_scaling_takes_fmax_from_thousands_of_stations(tmp_path):
    y, event, site, (trend,) = made(800, 2000, 12, 2000)
    mw = 3 + trend / 2
    columns = {"event": event, "station": [f"S{number}" for number in site], "mw": mw}
    table = pd.DataFrame(columns | {"fc_hz": 10 ** (2.2 - mw / 2), "fmax_hz": 10**y})
    table.to_csv(tmp_path / "records.csv", index=False)
    found = fit_scaling(tmp_path / "records.csv").fmax_variance
    assert found.control == "site" and len(found.sites) == site.max() + 1
    assert found.site_share.value == pytest.approx(2 / 3, abs=0.03)
    assert found.event_share.value == pytest.approx(1 / 6, abs=0.03)
