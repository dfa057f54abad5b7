"""A smooth attenuation curve of no set form, as generalized inversions give."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats, optional_floats
from quakesource.attenuation._layers import DATA, LOG_DISTANCE, Layer, curve_basis
from quakesource.attenuation._network import Network, Terms
from quakesource.attenuation._result import SmoothCurve

_SMOOTHINGS = np.geomspace(1e-3, 1e3, 13)


def smooth_curves(network: Network, terms: Terms) -> SmoothCurve:
    distances = network.records.distance_km
    at_km = np.array(sorted({distances.min(), *network.layers[0].hinges_km, distances.max()}))
    curves = []
    for layer, path in zip(network.layers, terms.path.T, strict=True):
        curve, own = _smooth_curve(layer, at_km), distances[layer.rows]
        # The data fix no level, so it is the one at which both curves imply the same sources.
        level = np.mean(path[layer.rows] - np.interp(np.log(own), np.log(at_km), curve))
        inside = (at_km >= own.min()) & (at_km <= own.max())
        curves.append(optional_floats(np.where(inside, curve + level, np.nan)))
    return SmoothCurve(tuple(at_km.tolist()), tuple(curves))


def _smooth_curve(layer: Layer, at_km: Floats) -> Floats:
    """log10 amplitude at these distances, to within a constant.

    The curve is straight in log R between the layer's hinges. Least squares, with the event and
    site terms eliminated, is held back by a penalty on its curvature, whose weight is chosen by
    generalized cross-validation.
    """
    normal, right = layer.gram[LOG_DISTANCE:, LOG_DISTANCE:], layer.gram[LOG_DISTANCE:, DATA]
    spacing = (
        np.gradient(np.log10(layer.hinges_km))
        if layer.hinges_km.size > 1
        else np.ones(layer.hinges_km.size)
    )
    penalty = np.diag(np.append(1e-9, 0.1 / spacing))
    inverses = np.linalg.inv(normal + _SMOOTHINGS[:, None, None] * penalty)
    solutions = inverses @ right
    squares = (
        layer.gram[DATA, DATA]
        - solutions @ right * 2
        + np.einsum("si,ij,sj->s", solutions, normal, solutions)
    )
    # Counting each parameter 1.4 times guards against the criterion's liking for rough curves.
    freedom = layer.design.freedom - 1.4 * np.einsum("sij,ji->s", inverses, normal)
    best = np.argmin(np.maximum(squares, 0) / np.maximum(freedom, 1e-3) ** 2)
    return solutions[best] @ curve_basis(at_km, layer.hinges_km)[1:]
