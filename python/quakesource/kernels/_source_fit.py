"""Least-squares fits of a source model to spectra."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def misfit_surface(
    log_amplitude: ArrayLike,
    weights: ArrayLike,
    corner_terms: ArrayLike,
    cut_terms: ArrayLike,
    *,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Weighted sum of squared residuals about their mean, shape (..., C, K)."""
    w = np.asarray(weights, np.float64)[..., None, :]
    total = np.maximum(w.sum(-1, keepdims=True), 1e-300)
    a = np.where(w > 0, np.asarray(log_amplitude)[..., None, :], 0) - np.asarray(corner_terms)
    a = a - (w * a).sum(-1, keepdims=True) / total
    b = np.asarray(cut_terms, np.float64)
    b = b - (w * b).sum(-1, keepdims=True) / total
    squares = (w * a * a).sum(-1)[..., None] + (w * b * b).sum(-1)[..., None, :]
    return np.maximum(squares - 2 * (w * a) @ b.swapaxes(-1, -2), 0)
