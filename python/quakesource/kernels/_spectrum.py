"""A Fourier amplitude spectrum given as points: checking it, and reading between them."""

import numpy as np
from numpy.typing import ArrayLike

from quakesource.kernels import _checks
from quakesource.kernels._checks import Array


def checked_spectrum(frequency_hz: ArrayLike, amplitude: ArrayLike) -> tuple[Array, Array]:
    frequency_hz = _checks.bounded_vector("frequency_hz", frequency_hz, 0, 1e9)
    if frequency_hz.size < 2 or not (frequency_hz[1:] > frequency_hz[:-1]).all():
        raise ValueError("frequency_hz must hold at least two values, in rising order")
    amplitude = _checks.real_array("amplitude", amplitude)
    if amplitude.shape[-1] != frequency_hz.size:
        raise ValueError(
            f"amplitude needs one value for each of the {frequency_hz.size} in frequency_hz "
            f"on its last axis, got shape {amplitude.shape}"
        )
    _checks.bounded_vector("amplitude", amplitude.reshape(-1), 0, 1e100)
    return frequency_hz, amplitude


def read_spectrum(wanted_hz: Array, frequency_hz: Array, amplitude: Array) -> Array:
    """Straight in log-log between points, or in linear terms next to a zero; zero outside."""
    below = np.clip(np.searchsorted(frequency_hz, wanted_hz, "right") - 1, 0, frequency_hz.size - 2)
    low, high = frequency_hz[below], frequency_hz[below + 1]
    left, right = amplitude[..., below], amplitude[..., below + 1]
    with np.errstate(all="ignore"):
        curved = left * (right / left) ** (np.log(wanted_hz / low) / np.log(high / low))
    straight = left + (right - left) * np.clip((wanted_hz - low) / (high - low), 0, 1)
    values = np.where((left > 0) & (right > 0) & (low > 0), curved, straight)
    # The ends are let through even if rounding has moved them.
    inside = (wanted_hz >= frequency_hz[0] * (1 - 1e-12)) & (
        wanted_hz <= frequency_hz[-1] * (1 + 1e-12)
    )
    return np.ascontiguousarray(np.where(inside, values, 0.0))
