"""The orientation and outline of a plane. It dips to the right of its strike."""

from __future__ import annotations

import math

import numpy as np

from quakesource._base import Floats
from quakesource._domain import coordinates, from_plane

#: Strike, dip and rake, in degrees.
Plane = tuple[float, float, float]
# Corners are joined by chords; one of this length sags 0.8 km.
_LONGEST_SEGMENT_KM = 200.0


def heading(azimuth_deg: float) -> Floats:
    """East and north of a step of one."""
    return np.array([math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))])


def turn_deg(first_deg: float, second_deg: float) -> float:
    """The angle between two lines, from 0 to 90."""
    return abs((first_deg - second_deg + 90) % 180 - 90)


def nodal_planes(plane: Plane) -> tuple[Plane, Plane]:
    """A plane's strike, dip and rake, and those of the other plane of its mechanism."""
    strike, dip, rake = np.radians(plane)
    along, down_dip = _plane_axes(strike, dip)
    normal, slip = np.cross(down_dip, along), np.cos(rake) * along - np.sin(rake) * down_dip
    if slip[2] > 0:
        normal, slip = -normal, -slip
    strike, dip = np.arctan2(-slip[0], slip[1]), np.arccos(min(1.0, -slip[2]))
    along, down_dip = _plane_axes(strike, dip)
    other = np.degrees([strike % (2 * np.pi), dip, np.arctan2(-normal @ down_dip, normal @ along)])
    return plane, (float(other[0]), float(other[1]), float(other[2]))


def _plane_axes(strike: float, dip: float) -> tuple[Floats, Floats]:
    """North, east and down of the strike and of the dip."""
    along = np.array([np.cos(strike), np.sin(strike), 0])
    return along, np.array([-along[1] * np.cos(dip), along[0] * np.cos(dip), np.sin(dip)])


def plane_outline(
    epicentre: Floats,
    depth_km: float,
    *,
    strike_deg: float,
    dip_deg: float,
    length_km: float,
    behind_km: float,
    aside_km: float,
    depths_km: tuple[float, float],
) -> Floats:
    """Longitude, latitude and depth along the top edge, back along the bottom edge, and closed.

    `epicentre` is a unit vector. The plane starts `behind_km` before it, and at the hypocentre's
    `depth_km` passes `aside_km` to its right. `depths_km` are those of the two edges.
    """
    segments = math.ceil(length_km / _LONGEST_SEGMENT_KM)
    along = np.linspace(-behind_km, length_km - behind_km, segments + 1)
    along = np.concatenate([along, along[::-1], along[:1]])
    depths = np.repeat([*depths_km, depths_km[0]], [segments + 1, segments + 1, 1])
    across = aside_km + (depths - depth_km) / math.tan(math.radians(dip_deg))
    flat = np.outer(along, heading(strike_deg)) + np.outer(across, heading(strike_deg + 90))
    latitude, longitude = coordinates(from_plane(epicentre, flat))
    return np.column_stack([longitude, latitude, depths])
