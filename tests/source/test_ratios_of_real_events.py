"""`--method ratios` against the corners that published studies found."""

import numpy as np
import pandas as pd
import pytest

from quakesource.source import estimate_sources

pytestmark = pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")


def beside_reference(folder, **options):
    inputs = [folder / name for name in ("waveforms", "stations", "event.csv")]
    found = estimate_sources(*inputs, picks=folder / "picks.csv", method="ratios", **options)
    reference = pd.read_csv(folder / "reference.csv", dtype={"id": str})
    return found.to_frame().merge(reference, on="id")


def agreement(table):
    """The log10 differences of the corners, and their correlation without the trend in Mw."""
    table = table.dropna(subset="fc_hz")
    corners = np.log10(table[["fc_hz", "consensus_fc_hz"]].to_numpy(float))
    slopes, levels = np.polyfit(table.consensus_mw, corners, 1)
    left = corners - levels - np.outer(table.consensus_mw, slopes)
    return corners[:, 0] - corners[:, 1], np.corrcoef(left.T)[0, 1]


def test_ridgecrest_follows_the_consensus(shared):
    table = beside_reference(shared / "stress_drop/ridgecrest_56")
    difference, correlation = agreement(table)
    assert difference.size >= 50 and correlation >= 0.6
    assert abs(difference.mean()) <= 0.12 and difference.std() <= 0.12
    missed = (table.fc_low_hz > table.consensus_fc_hz) | (table.fc_high_hz < table.consensus_fc_hz)
    assert missed.mean() <= 0.2


@pytest.mark.parametrize(
    "options", [{"exclude": "CLC,SLA,MPM"}, {"exclude": "SRT,CCC,JRC2"}, {"wave": "p"}], ids=str
)
def test_ridgecrest_with_fewer_stations_or_p_waves(shared, options):
    table = beside_reference(shared / "stress_drop/ridgecrest_56", **options)
    difference, correlation = agreement(table)
    assert difference.size >= 50 and correlation >= 0.55


def test_parkfield_repeaters_have_the_corners_of_other_ratio_studies(shared):
    table = beside_reference(shared / "stress_drop/parkfield_repeaters")
    assert table.fc_hz[table.role == "repeater"].between(17, 33).tolist() == [True] * 5
