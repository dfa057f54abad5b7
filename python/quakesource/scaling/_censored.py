"""Regression in which some values are only limits (Tobin, 1958), and errors differ."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats

# However narrow its interval, an earthquake strays from any law by itself.
_MOST_MEASURED = 0.8
# Points that lie exactly on a line would make the likelihood unbounded.
_LEAST_SIGMA = 1e-7
_REWEIGHTS, _MOST_STEPS = 3, 200


@dataclass(frozen=True)
class Regression:
    """Coefficients, their standard errors, and the scatter of an event with a typical error."""

    values: Floats
    errors: Floats
    sigma: float
    freedom: int


def regress(design: Floats, y: Floats, side: Floats, variance: Floats) -> Regression:
    """Maximum likelihood. `side` is 1 where the value lies above y, -1 below, and 0 at it.

    `variance` is the stated error of each y. The rest of the scatter is the same for all, and if
    there is less scatter than was stated, the errors count only as relative weights. Without
    limits or errors, this is least squares.
    """
    count, typical = np.count_nonzero(side == 0), float(variance.mean())
    freedom, unequal = int(count) - design.shape[1], bool(np.ptp(variance) > 1e-12)
    # In Olsen's (1978) parameters, coefficients / sigma and 1 / sigma, the likelihood is concave.
    rows, scale = np.column_stack([-design, y]), np.ones((y.size, 1))
    start = np.linalg.lstsq(design, y)[0]
    found = np.append(start, 1) / max(float(np.std(y - design @ start)), _LEAST_SIGMA)
    for turn in range(_REWEIGHTS if unequal else 1):
        if turn:
            share = min(_MOST_MEASURED, typical * found[-1] ** 2 * freedom / count)
            scale = np.sqrt(1 - share + share * variance / typical)[:, None]
        found = _maximise(found, rows / scale, side)
    _, scores, curvature = _likelihood(found, rows / scale, side)
    values, sigma = found[:-1] / found[-1], 1 / float(found[-1])
    change = sigma * np.column_stack([np.eye(values.size), -values])
    influence = np.linalg.solve(curvature, change.T)
    squares = np.diag(change @ influence)
    if unequal:
        # White's (1982) errors hold even if the stated ones rank the events wrongly.
        squares = np.maximum(squares, np.sum((scores @ influence) ** 2, axis=0))
    small_sample = math.sqrt(count / freedom)
    return Regression(values, small_sample * np.sqrt(squares), small_sample * sigma, freedom)


def _maximise(found: Floats, rows: Floats, side: Floats) -> Floats:
    """Newton's method, with steps halved until they climb."""
    height, scores, curvature = _likelihood(found, rows, side)
    step = None
    for _ in range(_MOST_STEPS):
        if step is None:
            slope = scores.sum(axis=0)
            step = np.linalg.solve(curvature, slope)
        if step @ slope < 1e-12:
            break
        trial = found + step
        if trial[-1] > 0 and (there := _likelihood(trial, rows, side))[0] >= height:
            found, (height, scores, curvature), step = trial, there, None
        else:
            step = step / 2
    return found


def _likelihood(at: Floats, rows: Floats, side: Floats) -> tuple[float, Floats, Floats]:
    """Its logarithm, each event's part of the gradient, and minus the Hessian."""
    from scipy.special import log_ndtr

    residual, exact, sharpness = rows @ at, side == 0, at[-1]
    beyond = -side[~exact] * residual[~exact]
    log_chance = log_ndtr(beyond)
    mills = np.exp(-0.5 * (beyond**2 + math.log(2 * math.pi)) - log_chance)
    pull, bend = -residual, np.ones(side.size)
    pull[~exact], bend[~exact] = -side[~exact] * mills, np.clip(mills * (mills + beyond), 0, 1)
    scores, curvature = pull[:, None] * rows, (bend * rows.T) @ rows
    count, floor = np.count_nonzero(exact), _LEAST_SIGMA**2
    scores[exact, -1] += 1 / sharpness - floor * sharpness
    curvature[-1, -1] += count * (1 / sharpness**2 + floor)
    of_values = count * (math.log(sharpness) - floor * sharpness**2 / 2)
    height = of_values - np.sum(residual[exact] ** 2) / 2 + log_chance.sum()
    return float(height), scores, curvature
