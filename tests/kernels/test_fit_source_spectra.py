import dataclasses
import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize

from quakesource.kernels import fit_source_spectra
from quakesource.kernels._source_fit import misfit_surface
from quakesource.kernels._vector_paths import forced_path, vector_paths

FREQUENCY_HZ = np.geomspace(0.2, 40, 50)


def model(fc_hz, fmax_hz, n, f=FREQUENCY_HZ):
    fc_hz, fmax_hz, n = (np.asarray(value)[..., None] for value in (fc_hz, fmax_hz, n))
    return 1 / (1 + (f / fc_hz) ** 2) / np.sqrt(1 + (f / fmax_hz) ** n)


def noisy_spectra(rng, count, scatter=0.2):
    shapes = model(
        rng.uniform(0.3, 12, count), rng.uniform(4, 50, count), rng.uniform(2, 10, count)
    )
    return 1e-5 * shapes * rng.lognormal(0, scatter, shapes.shape)


def variance(residuals, weights):
    mean = np.average(residuals, -1, weights, keepdims=True)
    return np.average((residuals - mean) ** 2, -1, weights)


def parameters(fit):
    return np.array(dataclasses.astuple(fit))


@pytest.mark.parametrize("path", vector_paths())
@pytest.mark.parametrize("seed", range(8))
def test_the_search_agrees_with_brute_force(path, seed):
    rng = np.random.default_rng(seed)
    spectra = noisy_spectra(rng, 7)
    grids = {
        "fc_hz": rng.uniform(0.2, 20, rng.integers(3, 40)),
        "fmax_hz": rng.uniform(2, 50, rng.integers(3, 20)),
        "n": rng.uniform(2, 10, rng.integers(1, 6)),
    }
    weights = rng.uniform(-0.5, 2, spectra.shape if seed % 2 else 50).clip(0)
    with forced_path(path):
        fit = fit_source_spectra(FREQUENCY_HZ, spectra, weights=weights, refine=False, **grids)

    nodes = np.reshape(np.meshgrid(*grids.values()), (3, -1))
    nodes = nodes[:, nodes[1] >= nodes[0]]
    for i, row in enumerate(np.broadcast_to(weights, spectra.shape)):
        residuals = np.log10(spectra[i] / model(*nodes))
        best = variance(residuals, row).argmin()
        level = 10 ** np.average(residuals[best], weights=row)
        expected = [level, *nodes[:, best], np.sqrt(variance(residuals[best], row))]
        assert_allclose(parameters(fit)[:, i], expected, rtol=1e-10)


@pytest.mark.parametrize("path", vector_paths())
def test_each_path_agrees_with_the_plain_one(path):
    spectra = noisy_spectra(np.random.default_rng(0), 30)
    with forced_path("plain"):
        expected = fit_source_spectra(FREQUENCY_HZ, spectra)
    with forced_path(path):
        assert_allclose(parameters(fit_source_spectra(FREQUENCY_HZ, spectra)), parameters(expected))


def test_refinement_recovers_exact_models():
    rng = np.random.default_rng(2)
    truth = rng.uniform(0.5, 4, 200), rng.uniform(10, 30, 200), rng.uniform(2, 10, 200)
    fit = fit_source_spectra(FREQUENCY_HZ, 2e-7 * model(*truth))
    assert_allclose([fit.fc_hz, fit.fmax_hz, fit.n], truth, rtol=1e-6)
    assert_allclose(fit.omega0, 2e-7, rtol=1e-6)
    assert fit.misfit.max() < 1e-8


def test_scipy_cannot_improve_on_a_refined_fit():
    spectra = noisy_spectra(np.random.default_rng(3), 60, scatter=0.4)
    coarse = fit_source_spectra(FREQUENCY_HZ, spectra, refine=False)
    fit = fit_source_spectra(FREQUENCY_HZ, spectra)
    bounds = np.array([(0.2, 40), (0.2, 80), (2, 10)])
    assert (fit.misfit <= coarse.misfit + 1e-14).all()
    assert (fit.fmax_hz >= fit.fc_hz).all()
    for spectrum, (_, *shape, misfit) in zip(spectra, parameters(fit).T, strict=True):
        assert ((bounds[:, 0] <= shape) & (shape <= bounds[:, 1])).all()
        polished = minimize(
            lambda x, spectrum=spectrum: np.log10(spectrum / model(*x)).std(),
            shape,
            method="SLSQP",
            bounds=bounds,
            constraints={"type": "ineq", "fun": lambda x: x[1] - x[0]},
            tol=1e-13,
        )
        assert polished.fun == pytest.approx(misfit, rel=1e-7)


def test_a_grid_of_one_value_holds_its_parameter():
    fit = fit_source_spectra(FREQUENCY_HZ, model(1.3, 14, 5), fmax_hz=17.3, n=[6])
    assert (fit.fmax_hz, fit.n) == (17.3, 6)
    assert fit.fc_hz == pytest.approx(1.3, rel=0.2)
    fit = fit_source_spectra(FREQUENCY_HZ, 4 * model(1.3, 14, 5), fc_hz=1.3, fmax_hz=14, n=5)
    assert_allclose(parameters(fit), [4, 1.3, 14, 5, 0], atol=1e-12)


def test_a_parameter_beyond_its_grid_equals_the_bound():
    assert fit_source_spectra(FREQUENCY_HZ, model(0.5, 14, 5), fc_hz=[1.1, 3, 7]).fc_hz == 1.1


@pytest.mark.parametrize("value", [0, -1, np.inf, 1e300])
def test_a_zero_weight_excludes_its_point(value):
    spectrum, weights = model(2, 15, 6), np.ones(50)
    spectrum[[0, 20, 49]], weights[[0, 20, 49]] = value, 0
    fit = fit_source_spectra(FREQUENCY_HZ, spectrum, weights=weights)
    assert_allclose(parameters(fit), [1, 2, 15, 6, 0], atol=1e-6)


def test_frequencies_may_include_zero_and_come_in_any_order():
    f = np.random.default_rng(4).permutation(np.linspace(0, 50, 129))
    assert_allclose(
        parameters(fit_source_spectra(f, model(2, 15, 6, f))), [1, 2, 15, 6, 0], atol=1e-6
    )


def test_units_of_amplitude_and_weight_do_not_matter():
    spectra = noisy_spectra(np.random.default_rng(5), 10)
    expected = parameters(fit_source_spectra(FREQUENCY_HZ, spectra, refine=False))
    scaled = fit_source_spectra(FREQUENCY_HZ, 1e200 * spectra, weights=1e308, refine=False)
    expected[0] *= 1e200
    assert_allclose(parameters(scaled), expected, rtol=1e-9)


def test_a_spectrum_does_not_depend_on_its_batch():
    rng = np.random.default_rng(6)
    spectra = noisy_spectra(rng, 6).reshape(2, 3, 50)
    for weights in (rng.random(50), rng.random((3, 50)), rng.random((2, 1, 1))):
        batch = parameters(fit_source_spectra(FREQUENCY_HZ, spectra, weights=weights))
        row = np.broadcast_to(weights, spectra.shape)[1, 2]
        alone = fit_source_spectra(FREQUENCY_HZ, spectra[1, 2], weights=row)
        assert_array_equal(batch[:, 1, 2], parameters(alone))


def test_the_result_is_frozen_and_travels():
    fit = fit_source_spectra(FREQUENCY_HZ, model(2, 15, 6))
    assert isinstance(fit.fc_hz, float)
    assert pickle.loads(pickle.dumps(fit)).to_dict() == json.loads(json.dumps(fit.to_dict()))
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.n = 3


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("frequency_hz", v) for v in ([], -FREQUENCY_HZ, [FREQUENCY_HZ], np.zeros(50), [np.nan])],
        *[("displacement", np.full(50, value)) for value in (0, -1, np.nan, np.inf)],
        ("displacement", np.ones(49)),
        ("displacement", np.ma.masked_less(model(2, 15, 6), 0.1)),
        *[("fc_hz", value) for value in ([], 0, np.nan, [[1, 2]], 500, np.linspace(1, 2, 10**5))],
        *[("fmax_hz", value) for value in (-1, np.inf, 0.1)],
        *[("n", value) for value in (0, 1000, np.nan)],
        *[("weights", v) for v in (0, -1, np.nan, np.ones(3), np.ones((2, 50)), np.arange(50) < 3)],
        ("threads", 0),
    ],
)
def test_errors_name_the_argument(name, value):
    arguments = {"frequency_hz": FREQUENCY_HZ, "displacement": model(2, 15, 6), name: value}
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        fit_source_spectra(**arguments)


@pytest.mark.parametrize("path", vector_paths())
@pytest.mark.parametrize(("corners", "cuts"), [(1, 1), (5, 16), (18, 37)])
def test_the_misfit_surface_follows_its_definition(path, corners, cuts):
    rng = np.random.default_rng(7)
    logs, weights = rng.normal(-20, 3, (2, 3, 30)), rng.uniform(-0.5, 2, (2, 3, 30)).clip(0)
    weights[0, :, :4] = weights[0, :, -9:] = 0
    corner_terms, cut_terms = rng.normal(size=(corners, 30)), rng.normal(size=(cuts, 30))
    with forced_path(path):
        blanked = np.where(weights > 0, logs, -np.inf)
        surfaces = misfit_surface(blanked, weights, corner_terms, cut_terms)
    for i in np.ndindex(2, 3):
        residuals = logs[i] - corner_terms[:, None] - cut_terms
        assert_allclose(surfaces[i], weights[i].sum() * variance(residuals, weights[i]), rtol=1e-11)


def test_the_misfit_surface_of_a_spectrum_without_weight_is_zero():
    assert_array_equal(misfit_surface(np.ones(4), 0, np.eye(4), np.eye(4)), np.zeros((4, 4)))
