import numpy as np
import pandas as pd
import pytest

from quakesource import QuakesourceWarning, scaling
from quakesource.scaling import RELATIONS

pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")

OTHER_ARGUMENTS = {
    "duration_s": {"fc_hz": 2.0},
    "stress_from_level_mpa": {"level_m_s": 1.0},
    "two_corner_spectrum_m_s": {"frequency_hz": 3.0},
}


@pytest.fixture
def table(shared):
    return lambda name: pd.read_csv(shared / "ectn" / f"{name}.csv")


def log_mm_s(level_m_s):
    return np.log10(1e3 * level_m_s)


def assert_fits(name, x, observed, predicted, *, degree=1, within):
    """The relation lies near a fresh fit to the data, which scatter about it as stated."""
    refit = np.polyval(np.polyfit(x, observed, degree), x)
    assert np.abs(refit - predicted).max() < within
    assert np.std(observed - predicted, ddof=1) == pytest.approx(RELATIONS[name].sigma, abs=0.03)


def test_felt_areas_give_equation_5_1(table):
    rows = table("felt_areas").dropna(subset="log_a_hf")
    predicted = log_mm_s(scaling.level_from_felt_area_m_s(10**rows.log_area_felt))
    assert_fits(
        "level_from_felt_area_m_s", rows.log_area_felt, rows.log_a_hf, predicted, within=0.04
    )


def test_mainshock_levels_roughly_give_equation_5_2(table):
    rows = table("source_levels").dropna(subset="log_a_hf").query("aftershock == 0")
    predicted = log_mm_s(scaling.high_frequency_level_m_s(rows.moment_magnitude))
    name = "high_frequency_level_m_s"
    assert_fits(name, rows.moment_magnitude, rows.log_a_hf, predicted, within=0.1)


def test_one_hz_levels_give_equation_5_3(table):
    rows = table("source_levels").query("event != 351101")  # the thesis leaves Timiskaming out
    level = rows.log_a_1hz.where(rows.flag != "repeated_1.60", rows.log_a_1hz_table_5_2).dropna()
    magnitude = rows.moment_magnitude[level.index]
    predicted = log_mm_s(scaling.one_hz_level_m_s(magnitude))
    assert_fits("one_hz_level_m_s", magnitude, level, predicted, degree=2, within=0.1)


def test_catalogue_magnitudes_give_equation_5_8(table):
    small = table("events").query("magnitude_type == 'MN' and moment_magnitude < 4")
    both = pd.concat([small.rename(columns={"magnitude": "mn"}), table("source_levels")])
    rows = both.dropna(subset=["mn", "moment_magnitude"]).query("3 <= mn <= 6.5")
    predicted = scaling.magnitude_from_mn(rows.mn)
    assert_fits("magnitude_from_mn", rows.mn, rows.moment_magnitude, predicted, within=0.1)


def test_levels_give_the_stresses_of_table_5_1(table):
    rows = table("source_levels").dropna(subset="stress_bars")
    level_m_s = 1e-3 * 10**rows.log_a_hf
    stress_mpa = scaling.stress_from_level_mpa(level_m_s, magnitude=rows.moment_magnitude)
    errors = np.log10(10 * stress_mpa / rows.stress_bars)
    # The printed stresses are all 8% above what the printed constants give.
    assert errors.median() == pytest.approx(-0.035, abs=0.005)
    assert errors.std() < 0.015


def test_corners_follow_table_5_3(table):
    rows = table("corner_frequencies").query("moment_magnitude > 4")
    corners = scaling.two_corner_parameters(rows.moment_magnitude)
    assert abs(np.log10(rows.fa_hz / corners.fa_hz).mean()) < 0.06
    # The thesis fitted the upper corner only loosely.
    assert abs(np.log10(rows.fb_hz / corners.fb_hz).mean()) < 0.35


def test_the_horizontal_spectrum_meets_the_vertical_levels_it_was_built_on():
    magnitude = np.linspace(4.5, 7, 6)
    for frequency_hz, level, hv in (
        (1, scaling.one_hz_level_m_s, scaling.h_over_v(1)),
        (100, scaling.high_frequency_level_m_s, scaling.h_over_v(10)),
    ):
        vertical = scaling.two_corner_spectrum_m_s(frequency_hz, magnitude=magnitude) / hv
        assert np.abs(np.log10(vertical / level(magnitude))).max() < 0.12


def test_small_events_have_one_corner_and_a_positive_spectrum():
    with pytest.warns(QuakesourceWarning):
        fa, fb, epsilon = scaling.two_corner_parameters(2.0)
        spectrum = scaling.two_corner_spectrum_m_s(np.geomspace(0.1, 100), magnitude=2.0)
    assert (fa, epsilon) == (fb, 1)
    assert (spectrum > 0).all()


def test_hv_and_duration_are_as_the_thesis_quotes():
    assert np.log10(scaling.h_over_v([1, 10])).round(2).tolist() == [0.05, 0.17]
    assert scaling.duration_s([10, 1000], fc_hz=2).tolist() == [1.0, 50.5]


@pytest.mark.parametrize("name", RELATIONS)
def test_a_relation_warns_only_outside_its_range(name):
    relation = RELATIONS[name]

    def call(value):
        return getattr(scaling, name)(**{relation.argument: value}, **OTHER_ARGUMENTS.get(name, {}))

    low, high = relation.range
    assert np.isfinite(call([low, high])).all()
    for value in (0.99 * low, [low, 1.01 * high]):
        with pytest.warns(QuakesourceWarning, match=f"{name} holds for") as caught:
            call(value)
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(ValueError, match=relation.argument):
        call(np.nan)


def test_brune_relations_invert_one_another():
    magnitude, stress_mpa = np.random.default_rng(0).uniform([[-1], [0.1]], [[9], [90]], (2, 50))
    moment = scaling.seismic_moment_n_m(magnitude)
    fc_hz = scaling.corner_frequency_hz(moment, stress_mpa, velocity_km_s=3.5)
    radius_m = scaling.source_radius_m(fc_hz, velocity_km_s=3.5)
    assert scaling.stress_drop_mpa(moment, radius_m) == pytest.approx(stress_mpa)
    assert scaling.moment_magnitude(moment) == pytest.approx(magnitude)
