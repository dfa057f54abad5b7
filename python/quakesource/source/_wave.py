"""How P waves differ from the S waves that a regional model describes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._records import Phase
from quakesource.model import RegionalModel

# The mean radiation of P over the focal sphere (Boore and Boatwright, 1984), and the share of the
# doubled motion at the surface that is vertical for a steep ray.
_P_RADIATION, _VERTICAL_SHARE = 0.44, 0.85
#: The usual ratio of the P corner to the S corner.
P_OVER_S_CORNER = 1.5


@dataclass(frozen=True)
class Wave:
    """Each number is a ratio to that of S. P meets the same Q, and so loses less, being quicker."""

    phase: Phase = "S"
    velocity: float = 1.0
    level: float = 1.0
    corner: float = 1.0


def wave_of(phase: Phase, model: RegionalModel, depth_km: float) -> Wave:
    if phase == "S":
        return Wave()
    tops, p, s = model._layers()
    layer = max(0, int(np.searchsorted(tops, depth_km, "right")) - 1)
    ratio = float(p[layer] / s[layer])
    level = _P_RADIATION * _VERTICAL_SHARE / model.source.radiation / ratio**3
    return Wave("P", ratio, level, P_OVER_S_CORNER)
