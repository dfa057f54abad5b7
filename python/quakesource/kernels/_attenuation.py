"""Least-absolute-misfit searches for the attenuation job.

A layer holds one frequency's columns, shape (P + 2, records): the data, P spreading terms and the
distance term. A residual is the data, plus b times the spreading terms, plus c times the last.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakesource import _core
from quakesource.kernels import _checks
from quakesource.kernels._checks import Array


def absolute_misfits(
    layers: Sequence[ArrayLike], nodes: ArrayLike, c: ArrayLike, *, threads: int | None = None
) -> Array:
    """Sums of absolute residuals, (K, L, C), for `nodes`, (K, P), and each layer's `c`, (L, C)."""
    checked = [_checks.finite_array("layer", layer) for layer in layers]
    nodes, c = np.ascontiguousarray(nodes, np.float64), _checks.finite_array("c", c)
    if c.shape[:-1] != (len(layers),) or any(nodes.shape[1] != len(x) - 2 for x in checked):
        raise ValueError(f"nodes of shape {nodes.shape} and c of {c.shape} do not fit the layers")
    sums = np.empty((len(nodes), *c.shape))
    _core.attenuation_surface(checked, nodes, c, sums, _checks.thread_count(threads))
    return sums


def least_absolute_misfit(
    layers: Sequence[tuple[Array, NDArray[np.intp]]],
    weights: Array,
    steps: tuple[float, float],
    *,
    threads: int | None = None,
) -> Array:
    """For each row of weights by event, the shared b and then each layer's c.

    Each layer comes with the bounds of its events: event i has the records from bound i up to
    bound i + 1. The search starts at zero, on grids whose step falls
    from the first of `steps` to the second.
    """
    solutions = np.zeros((len(weights), len(layers[0][0]) - 2 + len(layers)))
    checked = [(_checks.finite_array("layer", columns), bounds) for columns, bounds in layers]
    _core.attenuation_search(checked, weights, steps, solutions, _checks.thread_count(threads))
    return solutions
