"""The shape of a source's spectrum, and the distance at which its waves stop growing."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats
from quakesource.model import RegionalModel
from quakesource.source._calibration import Calibration

# Below about this magnitude a rupture is as wide as it is long, and has one corner.
_ONE_CORNER_MW = 4.5


def parting(mw: ArrayLike, calibration: Calibration) -> Floats:
    """log10 of the factor by which the two corners lie below and above the single one."""
    above = np.logaddexp(0, 3 * (np.asarray(mw, dtype=np.float64) - _ONE_CORNER_MW)) / 3
    return np.asarray(calibration.parting_per_magnitude * above)


def log_corner(frequency_hz: Floats, fc_hz: ArrayLike, parted: ArrayLike = 0.0) -> Floats:
    """log10 of the source's shape, with a row for each corner frequency.

    It bends once at each of two corners, so it has the plateau and the high frequencies of
    Brune's spectrum and sags between. Where the corners are not `parted`, it is Brune's.
    """
    square = (frequency_hz / np.asarray(fc_hz)[..., None]) ** 2
    apart = 100.0 ** np.asarray(parted)[..., None]
    return np.asarray(-0.5 * np.log10((1 + square * apart) * (1 + square / apart)))


def point_distance_km(model: RegionalModel, mw: float, distance_km: ArrayLike) -> Floats:
    """No station is close to all of a rupture, so its point stands some depth h further off."""
    if model.path.saturation is not None:
        return model.path._point_distance_km(mw, distance_km)
    # Yenier and Atkinson's relations of 2015 and 2014. The first is too large for small sources.
    return np.hypot(distance_km, 10 ** min(-0.405 + 0.235 * mw, -1.72 + 0.43 * mw))
