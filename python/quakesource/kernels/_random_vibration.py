"""Peak motion from a Fourier spectrum and a duration, by random vibration theory."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakesource import _core
from quakesource.kernels import _checks
from quakesource.kernels._checks import Array
from quakesource.kernels._choices import RVT_METHODS
from quakesource.kernels._spectrum import check_amplitudes, checked_spectrum, read_spectrum

_TECTONICS = ("active", "stable")
_MOST_TABLE_VALUES = 2**27
# Spectra that need more frequencies are refined in parts of this size, which bounds memory.
_REFINED_VALUES = 2**19


def rvt_spectrum(
    frequency_hz: ArrayLike,
    amplitude: ArrayLike,
    duration_s: ArrayLike,
    periods_s: ArrayLike,
    *,
    damping: float = 0.05,
    method: str = "bj84",
    magnitude: ArrayLike | None = None,
    distance_km: ArrayLike | None = None,
    tectonics: str = "active",
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Estimate the expected pseudo-spectral acceleration by random vibration theory.

    Parameters
    ----------
    frequency_hz : array_like, shape (F,)
        Rising frequencies. The spectrum is taken as zero outside them.
    amplitude : array_like, shape (..., F)
        Fourier amplitude of acceleration: m/s gives a result in m/s².
    duration_s : array_like
        Duration of shaking, broadcast to the batch.
    periods_s : array_like, shape (P,)
        Natural periods. Zero gives the peak of the motion itself: PGA or, from a spectrum of
        velocity, PGV.
    damping : float
        Fraction of critical damping, from 0.001 to 1.
    method : {"bj84", "cl56", "bt15"}
        Cartwright and Longuet-Higgins's peak factor, with Boore and Joyner's (1984) longer
        duration for oscillators or without it; or Vanmarcke's with Boore and Thompson's (2015).
    magnitude, distance_km : array_like, optional
        Needed by "bt15", and broadcast to the batch. Its table spans magnitudes 2 to 8 and
        2 to 1262 km; beyond, the nearest edge applies.
    tectonics : {"active", "stable"}
        Which of the two tables of "bt15" applies.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Returns
    -------
    ndarray, shape (..., P)

    Examples
    --------
    >>> f = np.geomspace(0.05, 50, 200)
    >>> rvt_spectrum(f, 0.1 * f**2 / (1 + f**2) * np.exp(-0.1 * f), 5.0, [0, 1]).round(2).tolist()
    [0.37, 0.21]
    """
    frequency_hz, amplitude = checked_spectrum(frequency_hz, amplitude)
    periods_s = _checks.bounded_vector("periods_s", periods_s, 0, 1e6)
    if not 1e-3 <= _checks.real_number("damping", damping) <= 1:
        raise ValueError(f"damping must be a fraction from 0.001 to 1, got {damping}")
    if method not in RVT_METHODS:
        raise ValueError(f"method must be one of {', '.join(RVT_METHODS)}, got {method!r}")
    batch = amplitude.shape[:-1]
    duration_s = _for_each("duration_s", duration_s, batch, 1e-6, 1e6)
    coefficients = np.empty((duration_s.size, 0))
    if method == "bt15":
        if magnitude is None or distance_km is None:
            raise ValueError("method bt15 needs magnitude and distance_km")
        magnitudes = _for_each("magnitude", magnitude, batch, -5, 10)
        distances = _for_each("distance_km", distance_km, batch, 0, 1e5)
        coefficients = boore_thompson(magnitudes, distances, tectonics)[..., :8].copy()
    finer_hz = _resolve_resonance(frequency_hz, damping)
    _checks.limit_size("frequencies × periods", finer_hz.size * periods_s.size, _MOST_TABLE_VALUES)
    _checks.limit_size("the result", duration_s.size * periods_s.size, _checks.MOST_VALUES)

    spectra, count = amplitude.reshape(duration_s.size, -1), _checks.thread_count(threads)
    peaks = np.empty((len(spectra), periods_s.size))
    refined = finer_hz is not frequency_hz
    step = max(8, _REFINED_VALUES // finer_hz.size) if refined else len(spectra)
    for first in range(0, len(spectra), step):
        rows = slice(first, first + step)
        part = spectra[rows]
        if refined:
            check_amplitudes(part)
            part = read_spectrum(finer_hz, frequency_hz, part, count)
        arrays = (finer_hz, part, duration_s[rows], periods_s, coefficients[rows])
        _core.rvt_spectrum(arrays, damping, method, peaks[rows], count)
    # The core checks the amplitudes as it reads them.
    if np.isnan(peaks[:, 0]).any():
        check_amplitudes(amplitude)
    return peaks.reshape(*batch, -1)


def _for_each(
    name: str, values: ArrayLike, batch: tuple[int, ...], low: float, high: float
) -> Array:
    flat = _checks.bounded_vector(name, _checks.real_array(name, values).ravel(), low, high)
    try:
        return np.broadcast_to(
            flat.reshape(np.shape(values) if flat.size > 1 else ()), batch
        ).flatten()
    except ValueError:
        raise ValueError(
            f"{name} has shape {np.shape(values)}, but the batch has {batch}"
        ) from None


def _resolve_resonance(frequency_hz: Array, damping: float) -> Array:
    """Add frequencies wherever a resonance could fall between two."""
    logs = np.log(np.maximum(frequency_hz, frequency_hz[1] * 1e-3))
    steps = (logs[1:] - logs[:-1]) / min(0.8 * damping, 0.1)
    if steps.max() <= 1:
        return frequency_hz
    parts = np.ceil(steps).astype(int).clip(1)
    return np.exp(np.interp(np.arange(parts.sum() + 1), np.append(0, np.cumsum(parts)), logs))


@cache
def _tables() -> Array:
    path = Path(__file__).parent / "data" / "boore_thompson2015.csv"
    return np.loadtxt(path, delimiter=",").reshape(len(_TECTONICS), 13, 15, -1)


def boore_thompson(magnitude: Array, distance_km: Array, tectonics: str) -> Array:
    """The four nodes around each scenario: a weight, c1 to c7, and factors for PGA and PGV.

    What the coefficients give is interpolated, in its logarithm, not the coefficients.
    """
    if tectonics not in _TECTONICS:
        raise ValueError(f"tectonics must be active or stable, got {tectonics!r}")
    table = _tables()[_TECTONICS.index(tectonics)]

    def locate(values: Array, nodes: Array) -> tuple[NDArray[np.intp], Array]:
        place = np.interp(values, nodes, np.arange(nodes.size))
        index = np.minimum(place.astype(np.intp), nodes.size - 2)
        return index, place - index

    i, up = locate(magnitude, table[:, 0, 0])
    j, out = locate(np.log(np.maximum(distance_km, 1.0)), np.log(table[0, :, 1]))
    nodes = [
        np.column_stack([across * along, table[row, column, 2:]])
        for row, across in ((i, 1 - up), (i + 1, up))
        for column, along in ((j, 1 - out), (j + 1, out))
    ]
    return np.stack(nodes, axis=1)
