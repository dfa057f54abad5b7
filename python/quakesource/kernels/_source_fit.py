"""Least-squares fits of a source model to spectra."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakesource import _core
from quakesource.kernels import _checks
from quakesource.kernels._checks import Array

# Within these bounds (f / fmax)**n cannot overflow.
_LOWEST_HZ, _HIGHEST_HZ = 1e-6, 1e7
_LEAST_N, _GREATEST_N = 0.1, 20.0

_MOST_NODES = 2**24
_MOST_TERM_VALUES = 2**26


@dataclass(frozen=True, eq=False)
class SourceFit:
    """The best model for each spectrum.

    Every field has the shape of the batch, and is a scalar for a single spectrum. A parameter
    that equals an end of its grid is a bound, not an estimate.

    Attributes
    ----------
    omega0 : ndarray
        Low-frequency level, in the unit of the spectra.
    fc_hz, fmax_hz : ndarray
        Corner and high-cut frequency.
    n : ndarray
        Exponent of the high cut, which steepens the log-log slope by n / 2.
    misfit : ndarray
        Weighted root mean square of the residuals in log10 amplitude.
    """

    omega0: NDArray[np.float64]
    fc_hz: NDArray[np.float64]
    fmax_hz: NDArray[np.float64]
    n: NDArray[np.float64]
    misfit: NDArray[np.float64]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain numbers or nested lists."""
        return {name: values.tolist() for name, values in vars(self).items()}


def fit_source_spectra(
    frequency_hz: ArrayLike,
    displacement: ArrayLike,
    *,
    fc_hz: ArrayLike | None = None,
    fmax_hz: ArrayLike | None = None,
    n: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    refine: bool = True,
    threads: int | None = None,
) -> SourceFit:
    """Fit ``omega0 / (1 + (f/fc)**2) / sqrt(1 + (f/fmax)**n)`` by least squares in log amplitude.

    Every node of the three grids is tried, except those with fmax below fc. The level omega0 is
    solved for exactly. A grid of one value holds its parameter fixed.

    Parameters
    ----------
    frequency_hz : array_like, shape (F,)
        Frequencies, in any order; 0 is allowed.
    displacement : array_like, shape (..., F)
        Fourier amplitudes, in any unit. Leading axes are a batch.
    fc_hz : array_like, optional
        Corner frequencies to try. By default 64, evenly spaced in log from the lowest positive
        frequency to the highest.
    fmax_hz : array_like, optional
        High-cut frequencies to try. By default 48, from the lowest positive frequency to twice
        the highest, so that a spectrum without a high cut can be fitted too.
    n : array_like, optional
        Exponents to try, between 0.1 and 20. By default 2, 3, ..., 10.
    weights : array_like, optional
        Weights of the squared residuals, broadcast to `displacement`. Zero excludes a point,
        whose amplitude may then be anything but NaN.
    refine : bool
        Whether to descend from the best node to the nearest minimum, staying between the ends of
        each grid and keeping fmax at or above fc.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Returns
    -------
    SourceFit
        With `omega0`, `fc_hz`, `fmax_hz`, `n` and `misfit` for each spectrum.

    References
    ----------
    Kumar et al. (2012), equation 2.

    Examples
    --------
    >>> f = np.geomspace(0.2, 40.0, 60)
    >>> spectrum = 3e-6 / (1 + (f / 1.7) ** 2) / np.sqrt(1 + (f / 12.0) ** 6)
    >>> fit = fit_source_spectra(f, spectrum)
    >>> print(f"{fit.omega0:.2e} {fit.fc_hz:.2f} {fit.fmax_hz:.2f} {fit.n:.2f}")
    3.00e-06 1.70 12.00 6.00
    """
    frequency_hz = _checks.bounded_vector("frequency_hz", frequency_hz, 0, _HIGHEST_HZ)
    displacement = _checks.real_array("displacement", displacement)
    if displacement.shape[-1] != frequency_hz.size:
        raise ValueError(
            f"displacement needs one value for each of the {frequency_hz.size} in frequency_hz "
            f"on its last axis, got shape {displacement.shape}"
        )
    weights = _weight_rows(1.0 if weights is None else weights, displacement.shape)
    _check_amplitudes(displacement, weights)
    grids = _grids(frequency_hz, fc_hz, fmax_hz, n)
    unknowns = 1 + sum(grid.size > 1 for grid in grids)
    if (points := np.count_nonzero(weights, axis=-1).min()) < unknowns:
        raise ValueError(
            f"displacement has a spectrum with {points} points whose weights are not zero, "
            f"too few for {unknowns} unknowns"
        )

    fits = np.empty((*displacement.shape[:-1], 5))
    _core.fit_source_spectra(
        frequency_hz,
        displacement,
        weights,
        grids,
        bool(refine),
        fits,
        _checks.thread_count(threads),
    )
    return SourceFit(*np.moveaxis(fits, -1, 0).copy())


def misfit_surface(
    log_amplitude: ArrayLike,
    weights: ArrayLike,
    corner_terms: ArrayLike,
    cut_terms: ArrayLike,
    *,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Compute the misfit of every pair of a corner and a high-cut term, with the level free.

    Parameters
    ----------
    log_amplitude : array_like, shape (..., F)
        Log spectra. Values of zero weight are not read.
    weights : array_like
        Broadcast to `log_amplitude`. A spectrum without any weight gives zeros.
    corner_terms, cut_terms : array_like, shapes (C, F) and (K, F)
        The two additive parts of the log model.
    threads : int, optional
        Most threads to use; all cores by default.

    Returns
    -------
    ndarray, shape (..., C, K)
        ``sum(w * (r - mean(r))**2)``, with ``r = log_amplitude - corner_terms[c] - cut_terms[k]``
        and the mean weighted too.
    """
    log_amplitude = _checks.real_array("log_amplitude", log_amplitude)
    *batch, frequencies = log_amplitude.shape
    weights = _weight_rows(weights, log_amplitude.shape)
    if not (np.isfinite(log_amplitude) | (weights == 0)).all():
        raise ValueError("log_amplitude contains NaN or infinity where its weight is not zero")
    corners = _terms("corner_terms", corner_terms, frequencies)
    cuts = _terms("cut_terms", cut_terms, frequencies)
    shape = (*batch, len(corners), len(cuts))
    _checks.limit_size(
        "log_amplitude × corner_terms × cut_terms", math.prod(shape), _checks.MOST_VALUES
    )
    surfaces = np.empty(shape)
    _core.misfit_surface(
        log_amplitude, weights, corners, cuts, surfaces, _checks.thread_count(threads)
    )
    return surfaces


def _terms(name: str, values: ArrayLike, frequencies: int) -> Array:
    terms = _checks.finite_array(name, values)
    if terms.shape[1:] != (frequencies,):
        raise ValueError(f"{name} must have shape (terms, {frequencies}), got {terms.shape}")
    return terms


def _weight_rows(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return one row for all spectra where that will do, or else a row for each."""
    weights = _checks.finite_array("weights", values)
    if weights.min() < 0:
        raise ValueError(f"weights must not be negative, got {weights.min():g}")
    try:
        spread = np.broadcast_to(weights, shape)
    except ValueError:
        raise ValueError(
            f"weights of shape {weights.shape} do not broadcast to the spectra, of shape {shape}"
        ) from None
    if weights.size == weights.shape[-1]:
        spread = spread[(0,) * (len(shape) - 1)]
    return np.ascontiguousarray(spread)


def _check_amplitudes(displacement: Array, weights: Array) -> None:
    least = displacement.min()
    if least > 0 and displacement.max() < np.inf:
        return
    if np.isnan(least):
        raise ValueError("displacement contains NaN")
    unusable = ((displacement <= 0) | (displacement == np.inf)) & (weights > 0)
    if unusable.any():
        place = np.unravel_index(unusable.argmax(), unusable.shape)
        raise ValueError(
            f"displacement must be positive and finite, got {displacement[place]:g} at index "
            f"{[int(index) for index in place]}; give that point a weight of zero"
        )


def _grids(
    frequency_hz: Array, fc_hz: ArrayLike | None, fmax_hz: ArrayLike | None, n: ArrayLike | None
) -> tuple[Array, Array, Array]:
    """Return the three grids, ascending and without repeats."""
    highest = frequency_hz.max()
    if highest < _LOWEST_HZ:
        raise ValueError(f"frequency_hz must reach at least {_LOWEST_HZ:g}, got {highest:g}")
    lowest = frequency_hz[frequency_hz >= _LOWEST_HZ].min()
    if fc_hz is None:
        fc_hz = np.geomspace(lowest, highest, 64).clip(lowest, highest)
    if fmax_hz is None:
        fmax_hz = np.geomspace(lowest, 2 * highest, 48).clip(lowest, _HIGHEST_HZ)
    fc_hz = _grid("fc_hz", fc_hz, _LOWEST_HZ, _HIGHEST_HZ)
    fmax_hz = _grid("fmax_hz", fmax_hz, _LOWEST_HZ, _HIGHEST_HZ)
    n = _grid("n", np.arange(2.0, 11.0) if n is None else n, _LEAST_N, _GREATEST_N)
    if fmax_hz[-1] < fc_hz[0]:
        raise ValueError(
            f"fmax_hz must reach the lowest fc_hz, {fc_hz[0]:g}, but ends at {fmax_hz[-1]:g}"
        )
    cuts = fmax_hz.size * n.size
    _checks.limit_size("the grid fc_hz × fmax_hz × n", fc_hz.size * cuts, _MOST_NODES)
    _checks.limit_size(
        "the table frequency_hz × (fc_hz + fmax_hz × n)",
        frequency_hz.size * (fc_hz.size + cuts),
        _MOST_TERM_VALUES,
    )
    return fc_hz, fmax_hz, n


def _grid(name: str, values: ArrayLike, low: float, high: float) -> Array:
    grid = _checks.bounded_vector(name, values, low, high)
    _checks.limit_size(name, grid.size, _MOST_NODES)
    # np.unique would import numpy.ma, which takes longer than a fit.
    grid = np.sort(grid)
    return grid[np.append(True, grid[1:] > grid[:-1])]
