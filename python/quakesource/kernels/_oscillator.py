"""Response spectra of accelerograms."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakesource import _core
from quakesource.kernels import _checks
from quakesource.kernels._choices import RESAMPLINGS

_LONGEST_RECORD = 2**26
_MOST_PERIODS = 2**20
_MOST_PERCENTILES = 2**10
_LARGEST_SAMPLE = 1e100
#: Of a period over the sampling interval, and of its inverse.
_LARGEST_RATIO = 1e12


def response_spectrum(
    acceleration: ArrayLike,
    dt_s: float,
    periods_s: ArrayLike,
    *,
    damping: float = 0.05,
    resample: str = "band-limited",
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Compute the pseudo-spectral acceleration of accelerograms.

    It is ``(2 pi / T)**2`` times the peak relative displacement of a damped oscillator of
    period T that starts at rest.

    Parameters
    ----------
    acceleration : array_like, shape (..., N)
        Ground acceleration, in any unit. Leading axes are a batch. No mean or trend is removed.
    dt_s : float
        Sampling interval, in seconds.
    periods_s : array_like, shape (P,)
        Undamped periods in seconds, in any order. A period of 0 gives the largest absolute sample.
    damping : float
        Fraction of critical damping, at least 0 and below 1.
    resample : {"band-limited", "linear", "none"}
        "band-limited" takes the record as the sinc interpolant of its samples, with zeros before
        and after, and finds the peak at any time, in the free vibration after the end too.
        The others join the samples by straight lines and stop at the last, as data centres do:
        "none" reads the response at the samples, and "linear" ``ceil(10 dt / T)`` times as often.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Returns
    -------
    ndarray, shape (..., P)
        In the unit of `acceleration`.

    Examples
    --------
    At resonance, 5% damping amplifies a steady sine tenfold.

    >>> sine = np.sin(2 * np.pi * 5.0 * 0.01 * np.arange(2000))
    >>> response_spectrum(sine, 0.01, [0.0, 0.2]).round(2).tolist()
    [1.0, 10.0]
    """
    records = _records("acceleration", acceleration)
    settings = _settings(dt_s, periods_s, damping, resample)
    spectra = _empty_spectra(records, settings[1].size)
    _core.response_spectrum(_rows(records), settings, spectra, _checks.thread_count(threads))
    return spectra


def rotd_spectrum(
    first: ArrayLike,
    second: ArrayLike,
    dt_s: float,
    periods_s: ArrayLike,
    *,
    percentile: ArrayLike = 50,
    damping: float = 0.05,
    resample: str = "band-limited",
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Compute a percentile of the pseudo-spectral acceleration over all horizontal directions.

    The directions are the 180 whole degrees from `first` towards `second`. Percentiles are
    interpolated between their ranked peaks, as by `numpy.percentile`.

    Parameters
    ----------
    first, second : array_like, shape (..., N)
        Two horizontal components at right angles, sampled at the same times and in the same unit.
    dt_s : float
        Sampling interval, in seconds.
    periods_s : array_like, shape (P,)
        Undamped periods, in seconds. A period of 0 gives the percentile of the peak of the samples
        themselves: of PGA for accelerations, and of PGV for velocities.
    percentile : float or array_like, shape (Q,)
        From 0 to 100; 50 gives RotD50. Several share one pass.
    damping, resample, threads
        As in `response_spectrum`.

    Returns
    -------
    ndarray, shape (..., P), or (..., Q, P) for a sequence of percentiles
        In the unit of the components.

    Examples
    --------
    >>> sine = np.sin(2 * np.pi * 5.0 * 0.01 * np.arange(2000))
    >>> rotd_spectrum(sine, 0 * sine, 0.01, [0.2], percentile=[0, 50, 100]).round(1).tolist()
    [[0.0], [7.1], [10.0]]
    """
    first, second = _records("first", first), _records("second", second)
    if first.shape != second.shape:
        raise ValueError(
            f"first has shape {first.shape} but second has {second.shape}; "
            "cut both to the same span of time"
        )
    settings = _settings(dt_s, periods_s, damping, resample)
    percentiles = _checks.bounded_vector("percentile", percentile, 0, 100)
    _checks.limit_size("percentile", percentiles.size, _MOST_PERCENTILES)
    spectra = _empty_spectra(first, *np.shape(percentile), settings[1].size)
    pairs = _rows(first), _rows(second)
    _core.rotd_spectrum(pairs, settings, percentiles, spectra, _checks.thread_count(threads))
    return spectra


def _records(name: str, values: ArrayLike) -> _checks.Array:
    records = _checks.real_array(name, values)
    _checks.limit_size(f"a record of {name}", records.shape[-1], _LONGEST_RECORD)
    if not -_LARGEST_SAMPLE <= records.min() <= records.max() <= _LARGEST_SAMPLE:
        if _checks.all_finite(records):
            raise ValueError(f"{name} has values beyond {_LARGEST_SAMPLE:g}; rescale them")
        raise ValueError(f"{name} contains NaN or infinity")
    return records


def _rows(records: _checks.Array) -> _checks.Array:
    return records.reshape(-1, records.shape[-1])


def _empty_spectra(records: _checks.Array, *axes: int) -> _checks.Array:
    shape = (*records.shape[:-1], *axes)
    _checks.limit_size("the result", math.prod(shape), _checks.MOST_VALUES)
    return np.empty(shape)


def _settings(
    dt_s: float, periods_s: ArrayLike, damping: float, resample: str
) -> tuple[float, _checks.Array, float, str]:
    dt_s = _checks.real_number("dt_s", dt_s)
    if not 1e-30 <= dt_s <= 1e30:
        raise ValueError(f"dt_s must be positive, between 1e-30 and 1e30, got {dt_s}")
    periods_s = _checks.bounded_vector("periods_s", periods_s, 0, _LARGEST_RATIO * dt_s)
    _checks.limit_size("periods_s", periods_s.size, _MOST_PERIODS)
    shortest_s = periods_s.min(where=periods_s > 0, initial=np.inf)
    if shortest_s < dt_s / _LARGEST_RATIO:
        raise ValueError(
            f"periods_s must be 0 or at least {dt_s / _LARGEST_RATIO:g}, got {shortest_s:g}"
        )
    damping = _checks.real_number("damping", damping)
    if not 0 <= damping < 1:
        raise ValueError(f"damping must be at least 0 and below 1 (0.05 is 5%), got {damping}")
    if not isinstance(resample, str) or resample not in RESAMPLINGS:
        raise ValueError(f"resample must be one of {', '.join(RESAMPLINGS)}, got {resample!r}")
    return dt_s, periods_s, damping, resample
