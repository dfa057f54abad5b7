"""Straight lines with intervals: by least squares, and by orthogonal regression."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats

CONFIDENCE = 0.9
SIGNIFICANCE = 0.05
FEWEST_EVENTS = 5


@dataclass(frozen=True)
class Estimate:
    """A value and its 90% interval. An end is None where the data set no bound."""

    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Line:
    """y = intercept + slope x. `sigma` is the scatter of y about the fit."""

    slope: Estimate
    standard_error: float
    intercept: float
    sigma: float
    count: int


def interval(value: float, error: float, freedom: int) -> Estimate:
    from scipy.special import stdtrit

    reach = float(stdtrit(freedom, (1 + CONFIDENCE) / 2) * error)
    return Estimate(float(value), float(value) - reach, float(value) + reach)


def p_value(line: Line, slope: float) -> float:
    """The two-sided t test of a simple regression against a slope."""
    return two_sided_p(line.slope.value - slope, line.standard_error, line.count - 2)


def two_sided_p(difference: float, error: float, freedom: int) -> float:
    from scipy.special import stdtr

    # The floor keeps rounding from rejecting points that lie exactly on the line.
    return float(2 * stdtr(freedom, -abs(difference) / max(error, 1e-9)))


def varies(values: Floats) -> bool:
    return bool(np.ptp(values) > 1e-9)


def least_squares(x: Floats, y: Floats, *, holding: Floats | None = None) -> Line | None:
    """Regress y on x where both are known, with `holding` fixed at its mean."""
    known = np.isfinite(x + y)
    x, y = x[known], y[known]
    if x.size < FEWEST_EVENTS:
        return None
    dx, dy, freedom = x - x.mean(), y - y.mean(), x.size - 2
    if holding is not None and varies(holding[known]):
        other = holding[known] - holding[known].mean()
        dx, dy = (each - other * (other @ each) / (other @ other) for each in (dx, dy))
        freedom -= 1
    if not varies(dx):
        return None
    slope = float(dx @ dy / (dx @ dx))
    sigma = math.sqrt(np.sum((dy - slope * dx) ** 2) / freedom)
    error = sigma / math.sqrt(dx @ dx)
    intercept = float(y.mean() - slope * x.mean())
    return Line(interval(slope, error, freedom), error, intercept, sigma, x.size)


def orthogonal(x: Floats, y: Floats, weights: Floats) -> Line | None:
    """The line for equal errors in x and y. The interval is a jackknife of its angle."""
    known = np.isfinite(x + y)
    x, y, count = x[known], y[known], int(known.sum())
    if count < FEWEST_EVENTS or not (varies(x) and varies(y)):
        return None
    # Squared as complex numbers, the points sum to twice the angle of their long axis.
    weights = weights[known] / weights[known].sum()
    centre = weights @ (x + 1j * y)
    squares = weights * (x + 1j * y - centre) ** 2
    total = squares.sum()
    turns = np.angle((total - squares / (1 - weights)) * total.conjugate()) / 2
    error = math.sqrt((count - 1) * turns.var())
    angle = interval(float(np.angle(total)) / 2, error, count - 2)
    low, slope, high = (
        math.tan(each) if each is not None and abs(each) < math.pi / 2 - 1e-9 else None
        for each in (angle.low, angle.value, angle.high)
    )
    if slope is None:
        return None
    intercept = float(centre.imag - slope * centre.real)
    sigma = math.sqrt(np.sum((y - intercept - slope * x) ** 2) / (count - 2))
    return Line(Estimate(slope, low, high), error * (1 + slope**2), intercept, sigma, count)
