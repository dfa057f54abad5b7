"""A fault plane around the estimated line. Epicentres give no dip or depths: these are assumed."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._domain import coordinates, from_plane
from quakesource.rupture._cloud import Extent
from quakesource.rupture._mainshock import Mainshock
from quakesource.rupture._projection import heading

USUAL_DEPTH_KM = 10.0
# ShakeMap joins corners by chords; one of this length sags 0.8 km.
_LONGEST_SEGMENT_KM = 200.0


@dataclass(frozen=True)
class FaultPlane:
    """The plane dips to the right of `strike_deg`, which lies in [0, 360).

    `outline` holds longitude, latitude and depth in km: along the top edge, back along the
    bottom edge, and closed.
    """

    strike_deg: float
    dip_deg: float
    rake_deg: float | None
    top_km: float
    bottom_km: float
    width_km: float
    assumptions: str
    outline: tuple[tuple[float, float, float], ...]


def turn_deg(first_deg: float, second_deg: float) -> float:
    """The angle between two lines, from 0 to 90."""
    return abs((first_deg - second_deg + 90) % 180 - 90)


def fault_plane(mainshock: Mainshock, extent: Extent, width_km: float | None) -> FaultPlane | None:
    if extent.strike_deg is None:
        return None
    strike, behind, aside = extent.strike_deg, extent.behind_km, extent.aside_km
    dip, rake, dip_from = 90.0, None, "assumed"
    if extent.plane is not None and turn_deg(extent.plane[0], strike) <= 45:
        dip, rake = max(1.0, extent.plane[1]), (extent.plane[2] + 180) % 360 - 180
        dip_from = "from the mechanism"
        if math.cos(math.radians(extent.plane[0] - strike)) < 0:
            strike, behind = strike + 180, extent.length_km - behind
        aside = 0.0  # a dipping plane passes through the hypocentre

    width = width_km or 10 ** (-1.01 + 0.32 * mainshock.magnitude)
    depth = USUAL_DEPTH_KM if mainshock.depth_km is None else max(0.0, mainshock.depth_km)
    height = width * math.sin(math.radians(dip))
    top = max(0.0, depth - height / 2)
    segments = math.ceil(extent.length_km / _LONGEST_SEGMENT_KM)
    along = np.linspace(-behind, extent.length_km - behind, segments + 1)
    along = np.concatenate([along, along[::-1], along[:1]])
    depths = np.repeat([top, top + height, top], [segments + 1, segments + 1, 1])
    across = aside + (depths - depth) / math.tan(math.radians(dip))
    flat = np.outer(along, heading(strike)) + np.outer(across, heading(strike + 90))
    latitude, longitude = coordinates(from_plane(mainshock._centre, flat))
    corners = np.column_stack([longitude, latitude, depths]).round(5).tolist()

    width_from = "as given" if width_km else "from magnitude (Wells and Coppersmith 1994)"
    centre = "an assumed depth" if mainshock.depth_km is None else "the hypocentre"
    assumptions = (
        f"Dip {dip:.0f} degrees {dip_from}; width {width:.0f} km {width_from}; depths "
        f"{top:.1f} to {top + height:.1f} km assumed, about {centre} at {depth:.1f} km."
    )
    outline = tuple((x, y, z) for x, y, z in corners)
    return FaultPlane(strike, dip, rake, top, top + height, width, assumptions, outline)
