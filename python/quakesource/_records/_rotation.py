"""Directions of motion, as sums of a sensor's components."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from quakesource._domain import MissingMetadata
from quakesource._records._sensors import Component

# Axes that enclose less than this area or volume are too nearly parallel to resolve.
_LEAST_SPAN = 0.5


def directions(
    components: Sequence[Component], back_azimuth_deg: float
) -> dict[str, list[list[float]]]:
    """Factors for the horizontals (H), for SH (T) and for the vertical (Z), as far as known."""
    if all(component.vertical or component.horizontal for component in components):
        alone = list(zip(components, np.eye(len(components)), strict=True))
        flat = [(c.letter, c.azimuth_deg, row) for c, row in alone if c.horizontal]
        vertical = [row for c, row in alone if c.vertical]
    else:
        north, east, down = _untilt(components)
        flat, vertical = [("N", 0.0, north), ("E", 90.0, east)], [down]
    # A record may hold both its original pair and a rotated one.
    flat = sorted(flat, key=lambda each: each[1] is None)
    transverse = [row for letter, _, row in flat if letter == "T"]
    known = [(math.radians(az - back_azimuth_deg), row) for _, az, row in flat if az is not None]
    if not transverse and len(known) >= 2:
        (a, first), (b, second) = known[:2]
        if abs(span := math.sin(b - a)) > _LEAST_SPAN:
            transverse = [(math.cos(a) * second - math.cos(b) * first) / span]
    found = {"H": [row for _, _, row in flat[:2]], "T": transverse, "Z": vertical[:1]}
    return {name: [row.tolist() for row in rows] for name, rows in found.items() if rows}


def _untilt(components: Sequence[Component]) -> np.typing.NDArray[np.float64]:
    if len(components) == 3 and all(c.azimuth_deg is not None for c in components):
        azimuth, dip = np.radians(np.array([(c.azimuth_deg, c.dip_deg) for c in components])).T
        axes = np.array([np.cos(dip) * np.cos(azimuth), np.cos(dip) * np.sin(azimuth), np.sin(dip)])
        if abs(np.linalg.det(axes)) > _LEAST_SPAN:
            return np.linalg.inv(axes.T).astype(np.float64)
    raise MissingMetadata("its components are tilted, and do not span three known directions")
