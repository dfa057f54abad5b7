"""First arrivals through flat layers: the direct wave and the head waves."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats

#: Wherever a model gives only one of the two velocities.
VP_OVER_VS = 1.73
# Sines of the ray's angle in the fastest layer that it crosses, crowded toward grazing.
_SINES = np.tanh(np.linspace(0, 12, 240))


def first_arrival_s(
    tops_km: Floats, velocities_km_s: Floats, depth_km: float, distance_km: ArrayLike
) -> Floats:
    """Travel time from a source at a depth to receivers on top of the first layer."""
    distance = np.asarray(distance_km, dtype=np.float64)
    bottoms = np.append(tops_km[1:], np.inf)
    above = np.maximum(np.minimum(bottoms, max(depth_km, tops_km[0] + 1e-6)) - tops_km, 0)
    time = _direct(above[above > 0], velocities_km_s[above > 0], distance)
    for layer in np.flatnonzero(tops_km >= depth_km):
        velocity, upper = velocities_km_s[layer], velocities_km_s[:layer]
        if layer == 0 or velocity <= upper.max():
            continue
        # Layers beneath the source are crossed twice.
        crossed = 2 * (bottoms - tops_km)[:layer] - above[:layer]
        vertical = np.sqrt(upper**-2 - velocity**-2)
        critical_km = crossed @ (1 / (velocity * vertical))
        head = distance / velocity + crossed @ vertical
        time = np.where(distance >= critical_km, np.minimum(time, head), time)
    return time


def _direct(thickness: Floats, velocity: Floats, distance: Floats) -> Floats:
    slowness = _SINES / velocity.max()
    vertical = np.sqrt(velocity**-2 - slowness[:, None] ** 2)
    # Time is stationary in slowness, so a ray that lands near the receiver gives it closely.
    ray = np.interp(distance, slowness * ((1 / vertical) @ thickness), slowness)
    return ray * distance + np.sqrt(velocity**-2 - ray[..., None] ** 2) @ thickness
