"""Travel times as one table, whether they come from TauP, a user's table or flat layers."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from quakesource import _core
from quakesource._base import Floats, InputError, suggest
from quakesource._domain import EARTH_RADIUS_KM, VP_OVER_VS, first_arrival_s

GLOBAL_MODELS = ("ak135", "iasp91", "jb")
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180
_CRUST_KM_S = (5.8, 3.46)
_MANTLE_VP_KM_S = 7.6
_LAYERS_REACH_KM = 2000.0


@dataclass(frozen=True, eq=False)
class TravelTimes:
    """`seconds` runs over phase, depth and distance. `kind` is global, table or layers."""

    kind: str
    phases: tuple[str, ...]
    distances_km: Floats
    depths_km: Floats
    seconds: Floats
    surface_km_s: tuple[float, float] = _CRUST_KM_S

    @cached_property
    def arrays(self) -> tuple[Floats, Floats, Floats, Floats]:
        """As the kernel takes them: direct waves less the time of a straight ray."""
        vp, vs = self.surface_km_s
        direct = (
            {} if self.kind == "table" else {"P": 1 / vp, "Pg": 1 / vp, "S": 1 / vs, "Sg": 1 / vs}
        )
        slownesses = np.array([direct.get(phase, 0.0) for phase in self.phases])
        straight = slownesses[:, None, None] * np.hypot(self.distances_km, self.depths_km[:, None])
        return (
            self.distances_km,
            self.depths_km,
            slownesses,
            np.ascontiguousarray(self.seconds - straight),
        )

    def rays(self, picks: Floats, sources: Floats) -> Floats:
        """For each pick: distance, travel time, and its derivatives by east, north and depth."""
        found = np.empty((len(picks), 5))
        _core.trace_rays(self.arrays, picks, np.ascontiguousarray(sources[:, :5]), found)
        return found


def widening(first_step: float, growth: float, largest_step: float, end: float) -> Floats:
    """Nodes from zero to `end`, each step a share of the distance already covered."""
    nodes = [0.0]
    while nodes[-1] < end:
        nodes.append(nodes[-1] + min(largest_step, first_step + growth * nodes[-1]))
    return np.minimum(nodes, end)


def load_travel_times(model: str | os.PathLike[str]) -> TravelTimes:
    if model in GLOBAL_MODELS:
        from quakesource.location._taup import global_table

        return global_table(str(model))
    if not Path(model).is_file():
        hint = suggest(str(model), GLOBAL_MODELS)
        raise InputError(f"travel times {str(model)!r} are no model or file; {hint}")
    from quakesource.io import read_travel_model

    kind, *arrays = read_travel_model(Path(model))
    return _from_layers(*arrays) if kind == "layers" else _from_table(*arrays)


def _from_table(distance_deg: Floats, depth_km: Floats, seconds: Floats) -> TravelTimes:
    """P times. A table of one depth serves that depth alone."""
    if depth_km.size == 1:
        depth_km, seconds = depth_km + np.array([0, 1e-6]), np.repeat(seconds, 2, axis=1)
    distances = KM_PER_DEGREE * distance_deg
    return TravelTimes("table", ("P",), distances, np.ascontiguousarray(depth_km), seconds.T[None])


def _from_layers(tops_km: Floats, vp: Floats, vs: Floats | None) -> TravelTimes:
    """The first layer is taken to begin at sea level."""
    vs, tops_km = vp / VP_OVER_VS if vs is None else vs, np.append(0, np.maximum(tops_km[1:], 0))
    distances = widening(0.02, 0.025, 20, _LAYERS_REACH_KM)
    depths = np.array(sorted({*widening(0.05, 0.06, 25, 700).tolist(), *tops_km.tolist()}))
    crust = slice(0, max(1, int(np.argmax(np.append(vp, np.inf) >= _MANTLE_VP_KM_S))))
    seconds = [
        [first_arrival_s(tops_km[part], speeds[part], depth, distances) for depth in depths]
        for part in (slice(None), crust)
        for speeds in (vp, vs)
    ]
    table = np.array(seconds)
    # From beneath the crust, a wave called Pg or Sg can only be the first one.
    beneath = depths > np.append(tops_km, np.inf)[crust.stop]
    table[2:, beneath] = table[:2, beneath]
    return TravelTimes(
        "layers", ("P", "S", "Pg", "Sg"), distances, depths, table, (float(vp[0]), float(vs[0]))
    )
