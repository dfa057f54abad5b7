"""A fault plane around the estimated line. Epicentres give no dip or depths: these are assumed."""

from __future__ import annotations

import math
from dataclasses import dataclass

from quakesource._rupture_geometry import plane_outline, scaling_width_km, turn_deg
from quakesource.rupture._cloud import Extent
from quakesource.rupture._mainshock import Mainshock

USUAL_DEPTH_KM = 10.0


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

    width = width_km or scaling_width_km(mainshock.magnitude)
    depth = USUAL_DEPTH_KM if mainshock.depth_km is None else max(0.0, mainshock.depth_km)
    height = width * math.sin(math.radians(dip))
    top = max(0.0, depth - height / 2)
    corners = plane_outline(
        mainshock._centre,
        depth,
        strike_deg=strike,
        dip_deg=dip,
        length_km=extent.length_km,
        behind_km=behind,
        aside_km=aside,
        depths_km=(top, top + height),
    )

    width_from = "as given" if width_km else "from magnitude (Wells and Coppersmith 1994)"
    centre = "an assumed depth" if mainshock.depth_km is None else "the hypocentre"
    assumptions = (
        f"Dip {dip:.0f} degrees {dip_from}; width {width:.0f} km {width_from}; depths "
        f"{top:.1f} to {top + height:.1f} km assumed, about {centre} at {depth:.1f} km."
    )
    outline = tuple((x, y, z) for x, y, z in corners.round(5).tolist())
    return FaultPlane(strike, dip, rake, top, top + height, width, assumptions, outline)
