"""`--method ratios` against the corners that published studies found."""

import pytest

from corner_sets import corner_scores, ridgecrest_reference, run_set


def ridgecrest_scores(shared, **options):
    found = run_set(shared, "ridgecrest_56", method="ratios", **options)
    return corner_scores(found, ridgecrest_reference(shared))


def test_ridgecrest_follows_the_consensus(shared):
    scores = ridgecrest_scores(shared)
    assert scores["corners"] >= 50 and scores["correlation"] >= 0.6
    assert abs(scores["mean"]) <= 0.12 and scores["sd"] <= 0.12
    assert scores["held"] >= 0.8 and scores["span"] < 2.5


@pytest.mark.parametrize(
    "options", [{"exclude": "CLC,SLA,MPM"}, {"exclude": "SRT,CCC,JRC2"}, {"wave": "p"}], ids=str
)
def test_ridgecrest_with_fewer_stations_or_p_waves(shared, options):
    scores = ridgecrest_scores(shared, **options)
    assert scores["corners"] >= 50 and scores["correlation"] >= 0.55


def test_parkfield_repeaters_have_the_corners_of_other_ratio_studies(shared):
    found = run_set(shared, "parkfield_repeaters", method="ratios")
    # The catalogue gives a magnitude for the repeaters alone.
    corners = [event.fc_hz for event in found if event.catalog_magnitude]
    assert len(corners) == 5 and all(17 <= each <= 33 for each in corners)
