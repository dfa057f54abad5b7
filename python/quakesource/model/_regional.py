"""The regional model as a whole."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from quakesource._arrays import Floats
from quakesource._schema import Section, key, number, rows, text
from quakesource._toml import format_toml
from quakesource.model._comments import COMMENTS
from quakesource.model._path import PathModel
from quakesource.model._site import SiteModel
from quakesource.model._source import SourceModel

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class RegionalModel(Section):
    """How a region's earthquakes radiate, and how their S waves weaken on the way to a site.

    The attributes mirror the model file: `model.path.q0` is the key `q0` of the table `[path]`.
    Get one from `load_model` or `RegionalModel.from_dict`, and vary it with `replace`.

    Examples
    --------
    >>> from quakesource.model import load_model
    >>> load_model("kumar2012").replace(path={"q0": 150}).path.q0
    150.0
    """

    name: str = key(text, "unnamed")
    description: str | None = key(text, None)
    crust: tuple[tuple[float, float, float], ...] | None = key(
        rows(number(0, 800), number(0.1, 8), number(1, 6)), None
    )
    source: SourceModel = key(SourceModel.from_dict, SourceModel())
    path: PathModel = key(PathModel.from_dict, PathModel())
    site: SiteModel = key(SiteModel.from_dict, SiteModel())

    def replace(self, **changes: Any) -> Self:
        """A copy with some keys changed. A dictionary updates a table; None removes a key."""
        table = self.to_dict()
        for name, change in changes.items():
            if isinstance(change, Mapping) and isinstance(table.get(name), dict):
                change = {k: v for k, v in {**table[name], **change}.items() if v is not None}
            table[name] = change
        return self.from_dict({name: value for name, value in table.items() if value is not None})

    def to_toml(self) -> str:
        """The text of a model file, with a comment on each key."""
        return format_toml({"format_version": FORMAT_VERSION, **self.to_dict()}, COMMENTS) + "\n"

    def _rock_at(self, depth_km: float) -> tuple[float, float]:
        """Shear velocity in km/s and density in g/cm³ around a source."""
        if self.crust is None:
            return self.source.velocity_km_s, self.source.density_g_cm3
        depths, velocities, densities = np.array(self.crust).T
        velocity, density = (np.interp(depth_km, depths, v) for v in (velocities, densities))
        return float(velocity), float(density)

    def _level_per_moment(self, depth_km: float) -> float:
        """Level of the whole S wave's displacement spectrum at 1 km, in m s for each N m."""
        velocity, density = self._rock_at(depth_km)
        source = self.source
        # The amplification table starts from the rock of [source], not from that at this depth.
        impedance = np.sqrt(density * velocity / (source.density_g_cm3 * source.velocity_km_s))
        stiffness = 4 * np.pi * (1e3 * density) * (1e3 * velocity) ** 3
        return float(source.radiation * source.free_surface * impedance / (stiffness * 1e3))

    def _anelastic(self, frequency_hz: ArrayLike, distance_km: ArrayLike) -> Floats:
        """The share of the amplitude that Q leaves, exp(-π f R / (Q β))."""
        velocity = self.path.velocity_km_s or self.source.velocity_km_s
        cycles = np.asarray(frequency_hz) * np.asarray(distance_km) / velocity
        return np.exp(-np.pi * cycles / self.path.quality_factor(frequency_hz))
