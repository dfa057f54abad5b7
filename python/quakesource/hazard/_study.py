"""A job with its files read, and its parts built and checked against each other."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import (
    BadValue,
    Floats,
    InputError,
    NoResultError,
    check_format_version,
    checked,
    read_toml,
    several,
    suggest,
    warn,
)
from quakesource._domain import earth
from quakesource.hazard import _relations
from quakesource.hazard._doubts import question_zones
from quakesource.hazard._job import FORMAT_VERSION, Branch, Job, Site, Zone
from quakesource.hazard._outline import Outline, outline_of
from quakesource.hazard._recurrence import Recurrence, estimated_recurrence, given_recurrence
from quakesource.io import file_in
from quakesource.model import PRESETS, RegionalModel, load_model

JobLike = Mapping[str, Any] | str | os.PathLike[str]

# The Geological Survey of Canada's sigma for the stochastic relations of eastern North America.
_USUAL_SIGMA_LN = 0.69
# A table may begin this many times farther than the nearest event before that matters.
_NEARER = 1.2
_PUBLISHED = ("sadigh1997", "hasegawa1981")


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    outline: Outline
    recurrence: Recurrence
    depths_km: Floats
    depth_weights: Floats

    @classmethod
    def of(cls, zone: Zone, outline: Outline, recurrence: Recurrence) -> Source:
        weights = np.array(zone.depth_weights or [1.0] * len(zone.depths_km))
        depths_km = np.array(zone.depths_km)
        return cls(zone.name or "", outline, recurrence, depths_km, weights / weights.sum())


@dataclass(frozen=True, eq=False)
class RelationUsed:
    """`sigma_ln` is None where the relation's own applies."""

    name: str
    weight: float
    sigma_ln: float | None
    model: dict[str, Any] | None


@dataclass(frozen=True, eq=False)
class WeighedRelation(RelationUsed):
    relation: _relations.Relation

    def sigma(self, measure: str, magnitude: Floats) -> Floats:
        own = None if self.sigma_ln else self.relation.sigma(measure, magnitude)
        return np.full(magnitude.size, self.sigma_ln) if own is None else own


@dataclass(frozen=True, eq=False)
class Study:
    job: Job
    names: list[str]
    latitude: Floats
    longitude: Floats
    sources: list[Source]
    relations: list[WeighedRelation]


def load_study(job: JobLike, date_order: str | None = None) -> Study:
    """Files that a job names are looked for beside it."""
    if isinstance(job, Mapping):
        table, folder, name = job, Path(), "the job"
    elif isinstance(job, str | os.PathLike):
        path = file_in(job, "job.toml")
        table, folder, name = read_toml(path), path.parent, str(path)
    else:
        raise InputError(f"job must be a path or a dictionary, got {type(job).__name__}")
    check_format_version(name, table.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    try:
        return _build(Job.from_dict(table), folder, date_order)
    except BadValue as error:
        raise InputError(f"{name}: {error}") from None


def _build(job: Job, folder: Path, date_order: str | None) -> Study:
    names, latitude, longitude = _sites(job, folder)
    zones = [replace(zone, name=zone.name or f"zone {i}") for i, zone in enumerate(job.zones, 1)]
    sources = [
        checked(f"zones[{i}]", lambda each: _source(each, folder, date_order), zone)
        for i, zone in enumerate(zones, 1)
    ]
    _check_reach(sources, latitude, longitude, job.max_distance_km)
    nearest_km = min(_nearest_km(each, latitude, longitude) for each in sources)
    relations = [
        checked(
            f"relations[{i}]" if job.relations else "",
            lambda b: _relation(b, job, folder, nearest_km),
            branch,
        )
        for i, branch in enumerate(job.branches, 1)
    ]
    if len({each.name for each in relations} - {"mean"}) < len(relations):
        raise BadValue("relations", "need a name each, other than mean and unlike the rest")
    published = (_relations.Sadigh1997, _relations.Hasegawa1981)
    crustal = [r.name for r in relations if r.weight and isinstance(r.relation, published)]
    question_zones(zones, [source.outline for source in sources], crustal)
    total = sum(each.weight for each in relations)
    relations = [replace(each, weight=each.weight / total) for each in relations]
    return Study(job, names, latitude, longitude, sources, relations)


def _sites(job: Job, folder: Path) -> tuple[list[str], Floats, Floats]:
    if job.grid:
        rows, columns = job.grid.spacing_deg * np.indices(job.grid.shape).reshape(2, -1)
        longitude = earth.beside(job.grid.longitude[0] + columns, 0).round(9)
        return (
            [str(i + 1) for i in range(rows.size)],
            (job.grid.latitude[0] + rows).round(9),
            longitude,
        )
    sites = job.sites
    if sites is None:
        from quakesource.io import read_sites

        sites = several(Site.from_dict)(read_sites(folder / str(job.sites_file)))
    names = [site.name or f"site {i}" for i, site in enumerate(sites, 1)]
    return names, np.array([s.latitude for s in sites]), np.array([s.longitude for s in sites])


def _source(zone: Zone, folder: Path, date_order: str | None) -> Source:
    outline = outline_of(zone)
    if zone.catalog:
        from quakesource.io import read_catalog

        catalog = read_catalog(folder / zone.catalog, date_order=date_order)
        recurrence = estimated_recurrence(zone, outline, catalog)
    else:
        recurrence = given_recurrence(zone)
    return Source.of(zone, outline, recurrence)


def _check_reach(
    sources: list[Source], latitude: Floats, longitude: Floats, reach_km: float
) -> None:
    def reaches(outline: Outline, north: Floats, east: Floats) -> bool:
        nearest = earth.arc_km(earth.unit_vectors(north, east), outline.centre).min()
        return bool(nearest <= outline.radius_km + reach_km)

    far = [source for source in sources if not reaches(source.outline, latitude, longitude)]
    for source in far:
        if np.abs(longitude).max() <= 90 and reaches(source.outline, longitude, latitude):
            raise BadValue(
                "",
                f"{source.name} is far from every site, but near with latitude and longitude "
                "swapped; a position in brackets is [longitude, latitude]",
            )
    if len(far) == len(sources):
        raise NoResultError(f"no zone lies within {reach_km:g} km of a site; check the coordinates")
    for source in far:
        warn(f"{source.name} lies over {reach_km:g} km from every site")


def _nearest_km(source: Source, latitude: Floats, longitude: Floats) -> float:
    """About the least distance from any site to a hypocentre of the zone."""
    outline, sites = source.outline, earth.unit_vectors(latitude, longitude)
    # The sites nearest the centre stand for all, which keeps a large map quick.
    sites = sites[np.argsort(earth.arc_km(sites, outline.centre))[:200]]
    inside = outline.area_km2 and outline.contains(sites).any()
    across = 0 if inside else min(earth.arc_km(outline.vertices, site).min() for site in sites)
    return float(np.hypot(across, source.depths_km.min()))


def _is_model_file(path: Path) -> bool:
    file = path if path.suffix.lower() == ".toml" else path / "model.toml"
    return path.name not in _PUBLISHED and os.path.isfile(file)  # noqa: PTH113 (never raises)


def _relation(branch: Branch, job: Job, folder: Path, nearest_km: float) -> WeighedRelation:
    given = branch.relation if isinstance(branch.relation, RegionalModel) else None
    word = given.name if given else str(branch.relation)
    path, model = folder / word, None
    relation: _relations.Relation
    if given or word in PRESETS or _is_model_file(path):
        base = given or load_model(word if word in PRESETS else path)
        model = checked("changes", lambda changes: base.replace(**changes), branch.changes or {})
        span = min(z.min_magnitude for z in job.zones), max(z.max_magnitude for z in job.zones)
        relation = _relations.from_model(model, job.measures, span, nearest_km)
    elif word == "sadigh1997":
        relation = _relations.Sadigh1997()
    elif word == "hasegawa1981":
        relation = _relations.Hasegawa1981(branch.region or "east")
    elif not os.path.isfile(path):  # noqa: PTH113 (never raises)
        raise BadValue(
            "relation", f"{word!r} is no relation or file; {suggest(word, [*_PUBLISHED, *PRESETS])}"
        )
    else:
        from quakesource.io import read_motion_table

        relation = _relations.from_table(str(path), *read_motion_table(path))
        near, far = relation.distances_km[[0, -1]]
        if far < job.max_distance_km:
            message = f"{path} covers {near:g} to {far:g} km: farther events count for nothing"
            warn(f"{message}; set max_distance_km to accept that")
        if near > _NEARER * max(nearest_km, 1.0):
            message = f"{path} begins at {near:g} km: events as near as {nearest_km:.3g} km"
            warn(f"{message} are taken to shake no more")
    if branch.changes and model is None:
        raise BadValue("changes", "apply only to a regional model")
    if branch.region and word != "hasegawa1981":
        raise BadValue("region", "applies only to hasegawa1981")

    name, sigma = branch.name or word, branch.sigma_ln or job.sigma_ln
    weight = 1.0 if branch.weight is None else branch.weight
    if weight and (lacking := [measure for measure in job.measures if not relation.gives(measure)]):
        raise BadValue(
            "relation",
            f"{word} gives no {lacking[0]}; drop the measure, or compare it with weight = 0",
        )
    if sigma is None and not isinstance(relation, _relations.Sadigh1997):
        sigma = _USUAL_SIGMA_LN
        warn(f"{name} has no scatter of its own: took sigma_ln = {sigma}")
    return WeighedRelation(name, weight, sigma, model.to_dict() if model else None, relation)
