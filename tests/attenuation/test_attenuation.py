import pickle
from dataclasses import replace

import numpy as np
import pytest
from made_flatfiles import made_flatfile

from quakesource import InputError, NoResultError, QuakesourceWarning
from quakesource._inversion import _design
from quakesource.attenuation import fit_attenuation
from quakesource.kernels._attenuation import absolute_misfits
from quakesource.kernels._vector_paths import forced_path, vector_paths

HINGES = {"hinges_km": [70, 130]}


def coefficients(result):
    return [*result.spreading, result.q0, result.q_exponent]


def test_the_kernel_sums_absolute_residuals_on_every_path():
    rng = np.random.default_rng(0)
    layers = [rng.normal(size=(4, records)) for records in (2051, 5)]
    nodes, c = rng.normal(size=(30, 2)), rng.normal(size=(2, 19))
    expected = [
        np.abs((layer[0] + nodes @ layer[1:3])[:, None] + own[:, None] * layer[3]).sum(axis=-1)
        for layer, own in zip(layers, c, strict=True)
    ]
    for path in vector_paths():
        with forced_path(path):
            found = absolute_misfits(layers, nodes, c)
        np.testing.assert_allclose(found, np.stack(expected, axis=1), rtol=1e-12)


@pytest.mark.filterwarnings("ignore:the distances leave b3")
@pytest.mark.parametrize("options", [HINGES, {}, HINGES | {"spreading": [None, 0.1, None]}])
def test_noise_free_data_return_their_coefficients(options):
    flatfile, sites = made_flatfile()
    flatfile.amplitude_m_s[np.random.default_rng(1).random(flatfile.amplitude_m_s.shape) < 0.1] = (
        np.nan
    )
    result = fit_attenuation(flatfile, frequency_dependent=True, **options)
    assert coefficients(result) == pytest.approx([1.2, 0.1, 0.5, 600, 0.4], rel=1e-8)
    assert result.hinges_km == (70, 130) and result.mean_abs_residual < 1e-10
    np.testing.assert_allclose([site.log_amplification for site in result.sites], sites, atol=1e-9)
    assert result.frequencies[2].own_spreading == pytest.approx((1.2, 0.1, 0.5))


def test_the_smooth_curve_follows_a_hinged_one_through_scatter():
    result = fit_attenuation(made_flatfile(400, scatter=0.15)[0], form="linear", bootstrap=0)
    distance, curve = (
        np.array(result.smooth_curve.distance_km),
        np.array(result.smooth_curve.log_amplitude[0]),
    )
    truth = -np.interp(
        np.log10(distance), np.log10([10, 70, 130, 1300]), np.cumsum([0, 1.014, 0.027, 0.5])
    )
    assert np.std(curve - truth + np.pi * np.log10(np.e) * distance / (600 * 3.8)) < 0.03


@pytest.mark.filterwarnings("ignore:residuals step")
def test_wild_records_hardly_move_the_curve():
    flatfile, _ = made_flatfile(100, 30, 25, scatter=0.05)
    flatfile.amplitude_m_s[np.flatnonzero(flatfile.distance_km < 20)[::12]] *= 100
    assert fit_attenuation(flatfile, **HINGES).spreading[0] == pytest.approx(1.2, abs=0.06)


def test_intervals_cover_the_truth_at_their_stated_rate():
    covered = []
    for seed in range(60):
        flatfile, _ = made_flatfile(scatter=0.2, frequency=(1, 3, 9), seed=seed)
        result = fit_attenuation(flatfile, bootstrap=100, **HINGES)
        intervals = [
            *result.spreading_intervals[:2],
            result.q0_interval,
            result.q_exponent_interval,
        ]
        covered.append(
            [
                low <= truth <= high
                for (low, high), truth in zip(intervals, [1.2, 0.1, 600, 0.4], strict=True)
            ]
        )
    assert 0.84 <= np.mean(covered) <= 0.96
    assert np.mean(covered, axis=0).min() >= 0.78


@pytest.mark.parametrize(
    ("spreading", "told_apart"), [((1.2, -0.3, 0.5), True), ((1.2, 0.5, 0.5), False)]
)
def test_monte_carlo_tells_forms_apart_only_if_they_differ(spreading, told_apart):
    flatfile, _ = made_flatfile(120, scatter=0.15, spreading=spreading, frequency=(1, 3, 9))
    test = fit_attenuation(flatfile, monte_carlo=24, bootstrap=0, **HINGES).form_test
    assert test.simpler_form == "bilinear" and (test.p_value <= 0.05) == told_apart


def test_rows_threads_frames_and_sparse_algebra_change_nothing(monkeypatch):
    flatfile, _ = made_flatfile(scatter=0.2)
    plain = fit_attenuation(flatfile, threads=1)
    assert pickle.loads(pickle.dumps(plain)) == plain == fit_attenuation(flatfile, threads=2)
    monkeypatch.setattr(_design, "_DENSE_CELLS", 0)
    shuffled = fit_attenuation(flatfile.to_frame().sample(frac=1, random_state=0))
    assert coefficients(shuffled) == pytest.approx(coefficients(plain), rel=1e-6)


def test_reference_stations_average_zero():
    flatfile, sites = made_flatfile()
    for options, rock in (
        ({"reference": ["S00001", "s00002"]}, [1, 2]),
        ({"soil": "S00000"}, slice(1, None)),
    ):
        found = [
            site.log_amplification for site in fit_attenuation(flatfile, **options, **HINGES).sites
        ]
        np.testing.assert_allclose(found, sites - sites[rock].mean(axis=0), atol=1e-9)


def test_a_change_of_gain_is_found_and_no_other():
    flatfile, _ = made_flatfile(scatter=0.15)
    assert fit_attenuation(flatfile, **HINGES).steps == ()
    flatfile.amplitude_m_s[(flatfile.station == "S00003") & (flatfile.event >= "E00040")] *= 5
    with pytest.warns(QuakesourceWarning, match="S00003 by"):
        (step,) = fit_attenuation(flatfile, **HINGES).steps
    assert step.size == pytest.approx(0.6, abs=0.12) and "E00040" <= step.first_event <= "E00043"


def test_unconnected_groups_get_no_invented_terms():
    flatfile, _ = made_flatfile()
    apart = np.where(
        flatfile.event >= "E00045", np.strings.add("X", flatfile.station), flatfile.station
    )
    with pytest.warns(QuakesourceWarning, match="unconnected groups"):
        result = fit_attenuation(replace(flatfile, station=apart), **HINGES)
    assert result.spreading[0] == pytest.approx(1.2)
    assert all(
        (site.log_amplification[0] is None) == site.station.startswith("X") for site in result.sites
    )
    assert all((event.mw is None) == (event.id >= "E00045") for event in result.events)


@pytest.mark.parametrize(
    ("distances", "segment"), [((150, 600), "from 0 to 70 km"), ((10, 60), "from 70 to 130 km")]
)
def test_a_segment_without_records_is_named(distances, segment):
    with pytest.raises(NoResultError, match=f"cannot constrain the spreading {segment}"):
        fit_attenuation(made_flatfile(distances_km=distances, scatter=0.1)[0], **HINGES)


def test_a_local_network_gets_a_linear_curve_and_no_invented_q():
    flatfile, _ = made_flatfile(distances_km=(3, 15), scatter=0.2)
    with pytest.warns(QuakesourceWarning) as warned:
        result = fit_attenuation(flatfile)
    assert (result.form, result.q0, result.model.path.q0) == ("linear", None, None)
    assert "to show Q" in " ".join(str(each.message) for each in warned)


def test_events_in_one_place_give_no_curve():
    flatfile, _ = made_flatfile(scatter=0.1)
    distance = 20.0 + 30 * np.array([int(name[1:]) for name in flatfile.station])
    with pytest.raises(NoResultError, match="same distance"):
        fit_attenuation(replace(flatfile, distance_km=distance))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"form": "bilinear", **HINGES}, "hinges_km makes 3 segments, but the form has 2"),
        ({"hinges_km": [130, 70]}, "rising order"),
        ({"bootstrap": 1}, "must be 0, or 20 or more"),
        ({"soil": ["NOPE"]}, "names NOPE"),
        ({"velocity_km_s": 3800}, "velocity_km_s must be"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        fit_attenuation(made_flatfile()[0], **options)


def warned_of(flatfile, **options):
    with pytest.warns(QuakesourceWarning) as warned:
        result = fit_attenuation(flatfile, **options)
    return result, " ".join(str(each.message) for each in warned)


def test_a_few_records_get_no_hinges_that_they_cannot_show():
    result, warnings = warned_of(made_flatfile(5, 4, 4, scatter=0.2)[0])
    assert result.form != "trilinear" and "with only 5 events" in warnings


@pytest.mark.parametrize(
    ("made", "gain", "options", "message"),
    [
        ({}, 1e6, {}, "check the units"),
        ({}, 1e-3, {}, "check the units"),
        ({"distances_km": (200, 900)}, 1, {}, "the nearest record is at 200 km"),
        ({"distances_km": (300, 900)}, 1, {}, "leave b1 uncertain"),
        ({"spreading": (-0.5, 0, 0.5)}, 1, {}, "hardly fall"),
        ({}, 1, {"hinges_km": [5000]}, "5000 km lies outside"),
    ],
)
def test_doubtful_fits_say_so(made, gain, options, message):
    flatfile, _ = made_flatfile(scatter=0.1, **made)
    scaled = replace(flatfile, amplitude_m_s=gain * flatfile.amplitude_m_s)
    assert message in warned_of(scaled, bootstrap=0, **options)[1]


def test_one_frequency_gives_spreading_but_no_q_law_or_kappa():
    result, _ = warned_of(made_flatfile(frequency=[2])[0], **HINGES)
    assert result.spreading == pytest.approx((1.2, 0.1, 0.5))
    assert (result.q0, result.kappa_s, result.stress_drop_mpa) == (None, None, None)


def test_a_slipped_decimal_point_in_one_distance_does_not_set_q():
    flatfile = made_flatfile(scatter=0.1)[0]
    clean, distances = fit_attenuation(flatfile, **HINGES), flatfile.distance_km.copy()
    distances[distances.argmax()] *= 10
    with pytest.warns(QuakesourceWarning, match="left out 1 of the records"):
        found = fit_attenuation(replace(flatfile, distance_km=distances), **HINGES)
    assert coefficients(found) == pytest.approx(coefficients(clean), rel=0.03, abs=0.02)


@pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")
def test_distances_in_degrees_give_a_warning():
    flatfile = made_flatfile(scatter=0.1, distances_km=(130, 900))[0]
    with pytest.warns(QuakesourceWarning, match="are the distances in km"):
        fit_attenuation(replace(flatfile, distance_km=flatfile.distance_km / 111))
