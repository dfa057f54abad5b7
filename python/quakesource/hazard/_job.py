"""A hazard job, checked."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from quakesource._base import (
    BadValue,
    Floats,
    Section,
    integer,
    key,
    number,
    one_of,
    positive,
    row,
    several,
    text,
)
from quakesource._domain import GRAVITY_M_S2
from quakesource.model import RegionalModel

FORMAT_VERSION = 1
MOST_SITES = 1_000_000
_USUAL_LEVELS = 10 ** (np.arange(-24, 15) / 8)


def _latitude(value: Any) -> float:
    if 90 < abs(number()(value)) <= 360:
        raise BadValue("", f"cannot be {value}, as a latitude; are latitude and longitude swapped?")
    return number(-90, 90)(value)


_LONGITUDE = number(-360, 360)
_POSITION = row(_LONGITUDE, _latitude)


def _measure(value: Any) -> str:
    """PGA, PGV, or PSA with its period in brackets."""
    word = str(value).upper().replace(" ", "")
    if word in ("PGA", "PGV"):
        return word
    found = re.fullmatch(r"(?:P?SA)?[(_]?(\d+(?:\.\d*)?|\.\d+)S?\)?", word)
    if found is None:
        raise BadValue("", f'cannot be {value!r}; write "PGA", "PGV" or, for 0.2 s, "PSA(0.2)"')
    return f"PSA({number(1e-3, 100)(float(found[1])):g})"


def period_of(measure: str) -> float | None:
    return float(measure[4:-1]) if measure.startswith("PSA") else None


def _date(value: Any) -> str:
    if not isinstance(value, date):
        try:
            value = date.fromisoformat(text(value))
        except ValueError:
            raise BadValue("", f"must be a date such as 1970-01-01, got {value!r}") from None
    return value.isoformat()[:10]


def _relation(value: Any) -> str | RegionalModel:
    return value if isinstance(value, RegionalModel) else _file(value)


def _file(value: Any) -> str:
    """Between double quotes, the backslash of data\\new.csv begins a line break."""
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if re.search(r"[\x00-\x1f]", text(value)):
        raise BadValue("", f"cannot be {value!r}; write a path with /, or between single quotes")
    return str(value)


def _table(value: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise BadValue("", f"must be a table of keys, got {value!r}")
    return dict(value)


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise BadValue("", f"must be true or false, got {value!r}")
    return value


def _require_one(section: Section, *names: str) -> None:
    given = [name for name in names if getattr(section, name) is not None]
    if len(given) != 1:
        problem = f"has both {' and '.join(given)}" if given else f"needs {' or '.join(names)}"
        raise BadValue("", problem)


def _require_unit_sum(name: str, weights: tuple[float, ...]) -> None:
    if abs(sum(weights) - 1) > 0.002:
        raise BadValue(name, f"has weights that sum to {sum(weights):g}, not to one")


@dataclass(frozen=True, kw_only=True)
class Site(Section):
    name: str | None = key(text, None)
    latitude: float = key(_latitude)
    longitude: float = key(_LONGITUDE)


@dataclass(frozen=True, kw_only=True)
class Grid(Section):
    latitude: tuple[float, float] = key(several(_latitude, length=2, rising=True))
    longitude: tuple[float, float] = key(several(_LONGITUDE, length=2))
    spacing_deg: float = key(number(1e-6, 90))

    def _check_together(self) -> None:
        if (count := math.prod(self.shape)) > MOST_SITES:
            raise BadValue("spacing_deg", f"makes {count:,} sites, and the limit is {MOST_SITES:,}")

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns. The grid runs east from its first longitude, across 180° if need be."""
        spans = self.latitude[1] - self.latitude[0], (self.longitude[1] - self.longitude[0]) % 360
        rows, columns = (int(span / self.spacing_deg + 1e-6) + 1 for span in spans)
        return rows, columns


@dataclass(frozen=True, kw_only=True)
class Zone(Section):
    name: str | None = key(text, None)
    polygon: tuple[tuple[float, float], ...] | None = key(several(_POSITION, least=3), None)
    point: tuple[float, float] | None = key(_POSITION, None)
    radius_km: float | None = key(number(0.01, 5000), None)
    depths_km: tuple[float, ...] = key(several(number(0, 750), least=1))
    depth_weights: tuple[float, ...] | None = key(several(number(0, 1)), None)
    min_magnitude: float = key(number(-2, 10))
    max_magnitude: float = key(number(-2, 10))
    annual_rate: float | None = key(positive(1e9), None)
    b_value: float | None = key(number(0.01, 4), None)
    beta: float | None = key(number(0.02, 10), None)
    catalog: str | None = key(_file, None)
    completeness_magnitude: float | None = key(number(-2, 10), None)
    catalog_period: tuple[str, str] | None = key(several(_date, length=2), None)

    def _check_together(self) -> None:
        _require_one(self, "polygon", "point")
        _require_one(self, "annual_rate", "catalog")
        if (
            self.b_value
            or self.beta
            or (not self.catalog and self.max_magnitude != self.min_magnitude)
        ):
            _require_one(self, "b_value", "beta")
        if self.radius_km and not self.point:
            raise BadValue("radius_km", "needs the circle's centre as point, not a polygon")
        if self.max_magnitude < self.min_magnitude:
            raise BadValue("max_magnitude", f"is {self.max_magnitude:g}, below min_magnitude")
        if (self.catalog is None) != (self.completeness_magnitude is None):
            raise BadValue("completeness_magnitude", "and catalog must be given together")
        if self.depth_weights is not None:
            if len(self.depth_weights) != len(self.depths_km):
                raise BadValue("depth_weights", "needs one weight for each of depths_km")
            _require_unit_sum("depth_weights", self.depth_weights)


@dataclass(frozen=True, kw_only=True)
class Branch(Section):
    relation: str | RegionalModel = key(_relation)
    name: str | None = key(text, None)
    weight: float | None = key(number(0, 1), None)
    sigma_ln: float | None = key(number(0.001, 3), None)
    region: str | None = key(one_of("east", "west"), None)
    changes: dict[str, Any] | None = key(_table, None)


@dataclass(frozen=True, kw_only=True)
class Job(Section):
    format_version: int = key(integer(1, FORMAT_VERSION), FORMAT_VERSION)
    title: str | None = key(text, None)
    relation: str | RegionalModel | None = key(_relation, None)
    relations: tuple[Branch, ...] | None = key(several(Branch.from_dict, least=1), None)
    sigma_ln: float | None = key(number(0.001, 3), None)
    truncation: float | None = key(number(0.01, 20), None)
    measures: tuple[str, ...] = key(several(_measure, least=1), ("PGA",))
    levels_g: tuple[float, ...] | None = key(
        several(number(1e-12, 1e3), least=1, rising=True), None
    )
    levels_m_s2: tuple[float, ...] | None = key(
        several(number(1e-12, 1e4), least=1, rising=True), None
    )
    levels_m_s: tuple[float, ...] | None = key(
        several(number(1e-12, 1e3), least=1, rising=True), None
    )
    annual_rates: tuple[float, ...] | None = key(several(positive(1e3)), None)
    return_periods_years: tuple[float, ...] | None = key(several(number(1e-3, 1e12)), None)
    disaggregate: bool | None = key(_flag, None)
    max_distance_km: float = key(number(1, 2000), 1000.0)
    magnitude_step: float = key(number(0.002, 0.5), 0.025)
    distance_step: float = key(number(0.002, 0.2), 0.01)
    sites: tuple[Site, ...] | None = key(several(Site.from_dict, least=1), None)
    sites_file: str | None = key(_file, None)
    grid: Grid | None = key(Grid.from_dict, None)
    zones: tuple[Zone, ...] = key(several(Zone.from_dict, least=1))

    def _check_together(self) -> None:
        _require_one(self, "relation", "relations")
        _require_one(self, "sites", "sites_file", "grid")
        if self.levels_g and self.levels_m_s2:
            raise BadValue("levels_g", "cannot be given together with levels_m_s2")
        if len(set(self.measures)) < len(self.measures):
            raise BadValue("measures", "names one measure twice")
        if any(branch.weight is not None for branch in self.branches):
            if any(branch.weight is None for branch in self.branches):
                raise BadValue("relations", "must give a weight to every relation, or to none")
            _require_unit_sum("relations", tuple(branch.weight or 0 for branch in self.branches))

    @property
    def branches(self) -> tuple[Branch, ...]:
        return self.relations or (Branch(relation=self.relation or ""),)

    @property
    def target_rates(self) -> tuple[float, ...]:
        """By default, 10% and 2% in 50 years."""
        if self.annual_rates is None and self.return_periods_years is None:
            return 1 / 475, 1 / 2475
        return (
            *(self.annual_rates or ()),
            *(1 / years for years in self.return_periods_years or ()),
        )

    def levels(self, measure: str) -> Floats:
        """In m/s², or in m/s for PGV."""
        if measure == "PGV":
            return np.array(self.levels_m_s or [float(f"{v / 10:.3g}") for v in _USUAL_LEVELS])
        if self.levels_g:
            return GRAVITY_M_S2 * np.array(self.levels_g)
        return np.array(self.levels_m_s2 or [float(f"{v:.3g}") for v in _USUAL_LEVELS])
