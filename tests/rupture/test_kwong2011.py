"""Kwong's methods, against the thesis's Appendix B and cases that can be worked on paper."""

import re

import numpy as np
import pytest
from made_sequences import sequence

from quakesource._rupture_geometry import turn_deg
from quakesource.io import read_catalog
from quakesource.rupture import estimate_rupture

SEQUENCES = {
    "YU": "yushu2010",
    "HA": "haiti2010",
    "SS": "padang2009",
    "ES": "wenchuan2008",
    "PA": "kashmir2005",
    "IO": "sumatra2004",
    "GU": "bhuj2001",
    "NI": "nias2005",
    "TO": "tohoku2011",
}
MINUTES = (30, 60, 90, 120, 180, 240, 300)


@pytest.mark.parametrize(
    ("method", "first_row", "lengths", "strikes"),
    [("min-length", 1, 57, 55), ("largest-bin", 0, 46, 37)],
)
def test_appendix_b_comes_back(shared, method, first_row, lengths, strikes):
    thesis = (shared.parent / "papers" / "kwong2011-aftershock-rupture.txt").read_text("utf-8")
    printed = re.findall(r"^([A-Z]{2})\t(\d+)\t([\d.]+)\t(\d+)\t\(", thesis, re.MULTILINE)
    found = {}
    for code, name in SEQUENCES.items():
        events = read_catalog(shared / "aftershocks" / "sequences" / f"{name}.csv")
        for each in estimate_rupture(events, minutes=300, method=method).evolution:
            found[code, each.minutes] = each
    pairs = [
        (found[code, int(minutes)], float(length), float(strike))
        for code, minutes, length, strike in printed[first_row::2]
        if code in SEQUENCES and int(minutes) in MINUTES and length != "5"
    ]
    assert len(pairs) == 62
    assert sum(abs(e.length_km / length - 1) < 0.1001 for e, length, _ in pairs) >= lengths
    turns = [turn_deg(e.strike_deg, strike) for e, _, strike in pairs if e.strike_deg is not None]
    assert sum(turn < 10.01 for turn in turns) >= strikes


@pytest.mark.parametrize("method", ["min-length", "largest-bin"])
def test_ties_average_across_north(method):
    result = estimate_rupture(sequence([-10, -5, 5, 10], 0), method=method)
    assert (result.strike_deg, result.length_km, result.directivity) == (0, 25, "bilateral")
    assert result.length_interval_km is result.strike_interval_deg is None


def test_ties_that_cancel_give_no_strike():
    result = estimate_rupture(sequence([0.5, 1, -1]), method="min-length")
    assert result.strike_deg is result.directivity is result.plane is None
    assert "round_cloud" in result.flags


def test_the_length_holds_nine_tenths_and_outliers_go():
    events = sequence([*range(5, 100, 5), -110])
    result = estimate_rupture(events, method="min-length")
    assert (result.aftershocks, result.length_km, result.elongation) == (19, 90, 18)
    assert estimate_rupture(events, method="min-length", contained_share=1).length_km == 100
    assert estimate_rupture(events, method="min-length", neighbour_share=0).aftershocks == 20


def test_the_box_doubles_for_a_long_rupture():
    events = sequence(np.arange(-45, 46, 5), 90, magnitude=6.2)  # half the box is 33 km
    options = {"method": "min-length", "contained_share": 1}
    assert estimate_rupture(events, **options).length_km == 95
    assert estimate_rupture(events, doubling_lengths=10, **options).length_km == 65
