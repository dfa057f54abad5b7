"""Points on a spherical Earth, as unit vectors, so that 180° and the poles need no care."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats

EARTH_RADIUS_KM = 6371.0


def unit_vectors(latitude: ArrayLike, longitude: ArrayLike) -> Floats:
    """With the three coordinates on a last axis."""
    north, east = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)


def coordinates(vectors: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def arc_km(first: Floats, second: Floats) -> Floats:
    chord = np.linalg.norm(first - second, axis=-1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))


def local_axes(centre: Floats) -> Floats:
    """The directions east and north at a point."""
    around = np.arctan2(centre[1], centre[0])
    east = np.array([-np.sin(around), np.cos(around), 0])
    return np.array([east, np.cross(centre, east)])


def to_plane(centre: Floats, vectors: Floats) -> Floats:
    """East and north in km, keeping distances and azimuths from the centre."""
    flat = vectors @ local_axes(centre).T
    size = np.maximum(np.linalg.norm(flat, axis=-1), 1e-15)
    return flat * (EARTH_RADIUS_KM * np.arctan2(size, vectors @ centre) / size)[..., None]


def from_plane(centre: Floats, east_north_km: ArrayLike) -> Floats:
    """The inverse of `to_plane`."""
    flat = np.asarray(east_north_km, dtype=np.float64) / EARTH_RADIUS_KM
    angle = np.linalg.norm(flat, axis=-1, keepdims=True)
    return np.cos(angle) * centre + np.sinc(angle / np.pi) * flat @ local_axes(centre)


def beside(longitude: ArrayLike, reference: float) -> Floats:
    """Longitudes written within 180° of a reference, as a map needs them."""
    return reference + (np.asarray(longitude) - reference + 180) % 360 - 180
