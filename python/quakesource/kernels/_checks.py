"""Checks of arguments, whose errors name the argument and the value."""

import math
import os
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

#: 32 GiB of float64 in one array.
MOST_VALUES = 2**32


def real_array(name: str, values: ArrayLike) -> Array:
    """Return aligned float64 in C order, with at least one axis. Copy only where needed."""
    try:
        masked = _has_masked(values)
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of real numbers") from error
    if masked:
        raise ValueError(f"{name} has masked values; fill them or leave them out")
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, got dtype {array.dtype}")
    if array.size == 0:
        raise ValueError(f"{name} is empty, with shape {array.shape}")
    limit_size(name, array.size, MOST_VALUES)
    array = np.ascontiguousarray(array, np.float64)
    return array if array.flags.aligned else array.copy()


def _has_masked(values: object) -> bool:
    # Looking for the attribute spares the import of numpy.ma.
    if isinstance(values, list | tuple):
        return bool(values) and hasattr(values[0], "__len__") and any(map(_has_masked, values))
    return isinstance(values, np.ndarray) and bool(getattr(values, "mask", np.False_).any())


def all_finite(array: Array) -> bool:
    """Test without a temporary array: the extremes carry any NaN or infinity."""
    return math.isfinite(array.min()) and math.isfinite(array.max())


def finite_array(name: str, values: ArrayLike) -> Array:
    array = real_array(name, values)
    if not all_finite(array):
        raise ValueError(f"{name} contains NaN or infinity")
    return array


def bounded_vector(name: str, values: ArrayLike, low: float, high: float) -> Array:
    array = real_array(name, values)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one axis, got shape {array.shape}")
    for extreme in (array.min(), array.max()):
        if not low <= extreme <= high:
            raise ValueError(f"{name} must lie between {low:g} and {high:g}, got {extreme:g}")
    return array


def real_number(name: str, value: object) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, got {value!r}")
    return float(value)


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be an integer of at least {least}, got {value!r}")
    return int(value)


def limit_size(what: str, size: int, most: int) -> None:
    if size > most:
        raise ValueError(f"{what} is too large: {size:,} values, and the limit is {most:,}")


def thread_count(threads: int | None) -> int:
    """Return the threads to use: as many as asked, but no more than this process has cores."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return cores if threads is None else min(whole_number("threads", threads, 1), cores)
