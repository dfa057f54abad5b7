"""Scaling laws that count each event's errors and limits, and the trends that survive them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats
from quakesource.scaling._censored import Regression, regress
from quakesource.scaling._lines import (
    FEWEST_EVENTS,
    SIGNIFICANCE,
    Estimate,
    Line,
    interval,
    two_sided_p,
    varies,
)
from quakesource.scaling._measurements import Measurements

# Where the stated errors of Mw are as large as its range, at least this share is taken as real.
_LEAST_REAL = 0.25


@dataclass(frozen=True)
class Trend:
    """Whether stress drop changes with size or depth, once limits and errors are counted.

    `verdict` is `survives`, `does_not_survive`, `no_trend` or `undetermined`. `with_limits` is the
    line that counts them, and `p_value` tests it against a level one. `resolved_only` is the
    least-squares line through the resolved events alone.
    """

    verdict: str
    p_value: float
    with_limits: Line
    resolved_only: Line | None
    limit_count: int


@dataclass(frozen=True)
class Law:
    """A line, and the least and greatest of its slopes over the readings of errors and limits.

    `mean` is that of all the events, and `scatter` their standard deviation about it.
    """

    line: Line
    slopes: tuple[float, float]
    freedom: int
    limit_count: int
    mean: Estimate
    scatter: float

    @property
    def mostly_limits(self) -> bool:
        return 2 * self.limit_count > self.line.count

    def p_value(self, slope: float) -> float:
        gap = max(self.slopes[0] - slope, slope - self.slopes[1], 0)
        return two_sided_p(gap, self.line.standard_error, self.freedom)


def fit_law(
    measured: Measurements,
    log_moment: Floats,
    moment_variance: Floats,
    depth_km: Floats | None = None,
) -> Law | None:
    """The line on log M0 or, given depths, that on depth at a fixed moment.

    A table does not say whether the errors of its moments are shared, as a model's are, or each
    event's own, which steepens the line; nor how cautious its limits are. The interval spans both.
    """
    x = log_moment if depth_km is None else depth_km
    rows = np.isfinite(measured.y + x)
    side, x, moment = measured.side[rows], x[rows], log_moment[rows]
    if np.count_nonzero(exact := side == 0) < FEWEST_EVENTS:
        return None
    sized = varies(moment[exact])
    columns = [x] + [moment] * (depth_km is not None and sized)
    design = np.column_stack([np.ones(x.size), *(each - each.mean() for each in columns)])
    if not varies(x[exact]) or np.linalg.matrix_rank(design[exact], 1e-7) < design.shape[1]:
        return None
    readings = [(design, measured.variance[rows])]
    if sized and moment_variance.any():
        shrunk, left = _true_moments(design, moment_variance[rows])
        # At a constant stress drop, log fc moves by a third of log M0.
        factor = 1.0 if measured.moment_power else 1 / 9
        readings.append((shrunk, measured.variance[rows] + factor * left))
    y, tight = measured.y[rows], measured.tight[rows]
    stated = [regress(each, y, side, variance) for each, variance in readings]
    moved = readings if (tight != y).any() else []
    others = [regress(each, tight, side, variance) for each, variance in moved]
    return _spanning(stated, others, x, moment, side, measured.moment_power, depth_km is None)


def _true_moments(design: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The design with the expected true log M0 in its last column, and the variance left in it."""
    others, moment = design[:, :-1], design[:, -1]
    spread = moment - others @ np.linalg.lstsq(others, moment)[0]
    total = float(spread @ spread) / (spread.size - others.shape[1])
    real = max(total - float(variance.mean()), _LEAST_REAL * total)
    variance = variance * (total - real) / variance.mean()
    kept = real / (real + variance)
    expected = moment - (1 - kept) * spread
    return np.column_stack([others, expected - expected.mean()]), kept * variance


def _spanning(
    stated: list[Regression],
    others: list[Regression],
    x: Floats,
    moment: Floats,
    side: Floats,
    moment_power: float,
    on_moment: bool,
) -> Law:
    """Values are the mean of the `stated` fits, and intervals span the `others` too."""
    fits, freedom, sigma = stated + others, stated[0].freedom, stated[0].sigma
    offsets = moment_power * np.array([moment.mean(), on_moment])
    values = np.array([fit.values[:2] + offsets for fit in fits])
    (mean, slope), (mean_error, error) = (
        values[: len(stated)].mean(axis=0).tolist(),
        np.max([fit.errors[:2] for fit in fits], axis=0).tolist(),
    )

    def spanned(value: float, error: float, all_values: Floats) -> Estimate:
        low, high = (interval(end, error, freedom) for end in (all_values.min(), all_values.max()))
        return Estimate(value, low.low, high.high)

    along = float(values[0, 1] * x.std())
    line = Line(
        spanned(slope, error, values[:, 1]), error, mean - slope * float(x.mean()), sigma, x.size
    )
    return Law(
        line=line,
        slopes=(float(values[:, 1].min()), float(values[:, 1].max())),
        freedom=freedom,
        limit_count=int(np.count_nonzero(side)),
        mean=spanned(mean, math.hypot(mean_error, along / math.sqrt(x.size)), values[:, 0]),
        scatter=math.hypot(sigma, along),
    )


def judge_trend(
    law: Law | None, resolved_only: Line | None, *, blanks_matter: bool, terms: int
) -> Trend | None:
    """`blanks_matter` if many events have neither a value nor a limit. A line has `terms`."""
    if law is None:
        return None
    p, line = law.p_value(0), resolved_only
    apparent = 0.0
    if (
        line
        and two_sided_p(line.slope.value, line.standard_error, line.count - terms) < SIGNIFICANCE
    ):
        apparent = line.slope.value
    if p >= SIGNIFICANCE:
        verdict = "does_not_survive" if apparent else "no_trend"
    # A trend that only a majority of limits shows rests on the assumed shape of the scatter.
    elif blanks_matter or (law.mostly_limits and apparent * law.line.slope.value <= 0):
        verdict = "undetermined"
    else:
        verdict = "survives"
    return Trend(verdict, p, law.line, resolved_only, law.limit_count)
