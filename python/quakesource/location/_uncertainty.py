"""The 90% ellipse, and the errors of depth and time, from the linearised problem."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats
from quakesource._domain import EARTH_RADIUS_KM
from quakesource.location._result import Ellipse

# With fewer degrees of freedom than this, an assumed error makes up the rest.
LEAST_FREEDOM = 3
# Residuals of this many usual errors make a poor fit.
POOR_FIT = 4.0
FEWEST_TO_JUDGE = 7
_OUTLIER_SCALES, _LEAST_OUTLIER_S = 6.0, 0.5
_HUBER_SCALES = 1.345
# A depth that the picks leave free is still known to within about this.
_ANY_DEPTH_KM = 300.0
# A station's offset from a line goes unseen below about three errors' travel.
_UNSEEN_KM_S = 20.0


@dataclass(frozen=True)
class Errors:
    ellipse: Ellipse
    depth_km: float
    time_s: float
    scale_s: float
    freedom: int


def robust_scale(residuals: Floats, unknowns: int) -> float:
    """The median size as a standard deviation, passing over those that a fit brings to zero."""
    sizes = np.sort(np.abs(residuals))
    return 1.4826 * float(sizes[min((sizes.size + unknowns) // 2, sizes.size - 1)])


def outlier_limit_s(residuals: Floats) -> float:
    if residuals.size < FEWEST_TO_JUDGE:
        return math.inf
    return max(_OUTLIER_SCALES * robust_scale(residuals, 4), _LEAST_OUTLIER_S)


def usual_error_s(travel_times_s: Floats) -> float:
    """Of a P pick and its model time together: a tenth of a second nearby, over one far away."""
    return min(0.1 + 0.02 * float(travel_times_s.mean()), 1.5)


def lie_in_line(stations: Floats, scale_s: float) -> bool:
    """Whether these unit vectors keep so near a great circle that picks cannot tell its sides."""
    across, along = (
        EARTH_RADIUS_KM * np.linalg.svd(each, compute_uv=False)[rank] / math.sqrt(len(stations))
        for each, rank in ((stations, 2), (stations - stations.mean(axis=0), 0))
    )
    return bool(across < min(0.1 * along, _UNSEEN_KM_S * scale_s))


def estimate_errors(
    derivatives: Floats,
    residuals: Floats,
    misfit: str,
    depth_sigma_km: float | None,
    assumed_s: float,
    known: bool,
) -> Errors:
    """From weighted derivatives by east, north, time and depth, and weighted residuals.

    `depth_sigma_km` is how well the depth is known beforehand: 0 if fixed, None if free.
    `assumed_s` is the error of a pick, which the residuals overrule unless it is `known`.
    """
    unknowns = 3 + (depth_sigma_km is None)
    freedom = residuals.size - unknowns
    squares = float(residuals @ residuals)
    if misfit != "l2" and freedom > 0:
        # Huber's estimate of the variance of a robust fit.
        bend = _HUBER_SCALES * max(robust_scale(residuals, unknowns), 1e-3)
        inside = np.mean(np.abs(residuals) <= bend)
        squares = float(np.sum(np.minimum(np.abs(residuals), bend) ** 2) / inside**2)
    borrowed = max(0, LEAST_FREEDOM - freedom)
    variance, degrees = (
        (squares + borrowed * assumed_s**2) / (freedom + borrowed),
        freedom + borrowed,
    )
    # A stated error stands unless the residuals plainly contradict it.
    if known and variance < assumed_s**2 * (1 + 3 * math.sqrt(2 / degrees)):
        variance, degrees = assumed_s**2, 10**6
    variance = max(variance, 1e-8) * (math.pi / 2 if misfit == "l1" else 1)

    normal = derivatives.T @ derivatives / variance
    normal[3, 3] += max(_ANY_DEPTH_KM if depth_sigma_km is None else depth_sigma_km, 1e-6) ** -2
    covariance = np.linalg.inv(normal + 1e-10 * np.eye(4) + 1e-13 * np.diag(np.diag(normal)))
    (minor, major), axes = np.linalg.eigh(covariance[:2, :2])
    # The 90% points of Fisher's F for two parameters, and of Student's t for one.
    plane = math.sqrt(degrees * (0.1 ** (-2 / degrees) - 1))
    line = 1.645 + 1.524 / degrees + 1.42 / degrees**2 + 1.1 / degrees**3
    ellipse = Ellipse(
        plane * math.sqrt(max(major, 0)),
        plane * math.sqrt(max(minor, 0)),
        math.degrees(math.atan2(*axes[:, 1])) % 180,
    )
    depth, time = (line * math.sqrt(abs(covariance[i, i])) for i in (3, 2))
    return Errors(ellipse, depth, time, math.sqrt(variance), freedom)
