"""A Fourier amplitude spectrum given as points: checking it, and reading between them."""

import numpy as np
from numpy.typing import ArrayLike

from quakesource import _core
from quakesource.kernels import _checks
from quakesource.kernels._checks import Array


def checked_spectrum(frequency_hz: ArrayLike, amplitude: ArrayLike) -> tuple[Array, Array]:
    """Check all but the amplitudes' values, which `check_amplitudes` does."""
    frequency_hz = _checks.bounded_vector("frequency_hz", frequency_hz, 0, 1e9)
    if frequency_hz.size < 2 or not (frequency_hz[1:] > frequency_hz[:-1]).all():
        raise ValueError("frequency_hz must hold at least two values, in rising order")
    amplitude = _checks.real_array("amplitude", amplitude)
    if amplitude.shape[-1] != frequency_hz.size:
        raise ValueError(
            f"amplitude needs one value for each of the {frequency_hz.size} in frequency_hz "
            f"on its last axis, got shape {amplitude.shape}"
        )
    return frequency_hz, amplitude


def check_amplitudes(amplitude: Array) -> None:
    _checks.bounded_vector("amplitude", amplitude.reshape(-1), 0, 1e100)


def read_spectrum(
    wanted_hz: Array, frequency_hz: Array, amplitude: Array, threads: int = 1
) -> Array:
    """Straight in log-log between points, or in linear terms next to a zero; zero outside.

    Both sets of frequencies rise.
    """
    values = np.empty((*amplitude.shape[:-1], wanted_hz.size))
    _core.read_spectra(wanted_hz, frequency_hz, amplitude, values, threads)
    return values
