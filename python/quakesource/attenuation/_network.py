"""A flatfile made ready for regression, and the terms that a curve leaves to events and sites."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource._base import (
    BadValue,
    Floats,
    InputError,
    Mask,
    NoResultError,
    suggest,
    warn,
)
from quakesource._domain import Flatfile
from quakesource._inversion import Indices, well_recorded
from quakesource.attenuation._curve import USUAL_SCATTER, Regression
from quakesource.attenuation._hinges import candidate_hinges
from quakesource.attenuation._layers import DATA, DISTANCE, Layer, Records
from quakesource.attenuation._settings import Settings

MOST_STATIONS = 5_000
# Closer than this, or than the nearest record, waves are taken to spread as 1/R.
_DIRECT_KM = 10.0
# A standard error of the sources, in log10, at which a frequency is left out.
_USELESS_LEVEL = 0.5
_STRAY_RATIO, _RECORDS_PER_STRAY = 1.5, 100


@dataclass(frozen=True, eq=False)
class Network:
    """`order` gives the flatfile's row for each of `records`; the names go by their numbers."""

    flatfile: Flatfile
    records: Records
    order: Indices
    event_names: list[str]
    station_names: list[str]
    layers: list[Layer]
    reference: Mask

    @property
    def frequency_hz(self) -> Floats:
        return self.flatfile.frequency_hz[[layer.frequency for layer in self.layers]]

    @property
    def direct_km(self) -> float:
        return max(1.0, min(_DIRECT_KM, float(self.records.distance_km.min())))

    def detail(self, name: str) -> NDArray[Any] | None:
        values = self.flatfile.details.get(name)
        return None if values is None else values[self.order]

    def with_amplitudes(self, log_amplitude: Floats) -> list[Layer]:
        records = replace(self.records, log_amplitude=log_amplitude)
        return [Layer(records, each.frequency, each.rows, each.hinges_km) for each in self.layers]


def prepare(flatfile: Flatfile, settings: Settings) -> Network:
    if not (np.isfinite(flatfile.distance_km) & (flatfile.distance_km > 0)).all():
        raise InputError("every record's distance_km must be above zero")
    event_names, event = _numbered(flatfile.event, shuffle=True)
    station_names, station = _numbered(flatfile.station, shuffle=False)
    if len(station_names) > MOST_STATIONS:
        raise InputError(
            f"{len(station_names):,} stations are too many; the limit is {MOST_STATIONS:,}"
        )
    order = np.lexsort((station, event))
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log10(flatfile.amplitude_m_s[order])
    logs[_stray_distances(flatfile)[order]] = np.nan
    records = Records(
        event[order],
        station[order],
        flatfile.distance_km[order],
        logs,
        len(event_names),
        len(station_names),
    )
    hinges = (
        candidate_hinges(records.distance_km, settings.hinges_km or ())
        if len(flatfile)
        else np.empty(0)
    )

    layers, least = [], settings.min_records
    for frequency in range(flatfile.frequency_hz.size):
        rows = np.flatnonzero(np.isfinite(logs[:, frequency]))
        pairs = records.event[rows], records.station[rows]
        if (rows := rows[well_recorded(*pairs, per_event=least, per_station=least)]).size:
            layers.append(Layer(records, frequency, rows, hinges))
    if not layers:
        raise NoResultError(
            f"no event has {settings.min_records} records at stations that each recorded "
            f"{settings.min_records} such events; add records, or lower --min-records"
        )
    layers = list(filter(_shows_distance, layers))
    if not layers:
        raise NoResultError(
            "the distances cannot constrain any curve: there are too few records, or each "
            "station sees every event from the same distance"
        )
    if lost := sorted(set(range(flatfile.frequency_hz.size)) - {each.frequency for each in layers}):
        listed = ", ".join(f"{frequency:.3g}" for frequency in flatfile.frequency_hz[lost])
        warn(f"too few records, or too narrow a range of distances, at {listed} Hz; left out")
    reference = _reference_stations(flatfile, station_names, station, settings)
    return Network(flatfile, records, order, event_names, station_names, layers, reference)


def _stray_distances(flatfile: Flatfile) -> Mask:
    """The few records far beyond all others. Even an L1 fit of Q must pass through them."""
    ranked = np.sort(flatfile.distance_km)[::-1][: len(flatfile) // _RECORDS_PER_STRAY + 1]
    gaps = np.flatnonzero(ranked[:-1] > _STRAY_RATIO * ranked[1:])
    if not gaps.size:
        return np.zeros(len(flatfile), bool)
    stray, row = flatfile.distance_km > ranked[gaps[-1] + 1], flatfile.distance_km.argmax()
    warn(
        f"left out {stray.sum()} of the records, which lie far beyond the others' "
        f"{ranked[gaps[-1] + 1]:.4g} km and would alone set Q; check {flatfile.event[row]} at "
        f"{flatfile.station[row]}, {ranked[0]:.4g} km"
    )
    return stray


def _shows_distance(layer: Layer) -> bool:
    """Whether the loss with distance can be told from the terms of events and sites.

    It cannot if all events share one place, or lie beyond one end of a line of stations. The
    sources, which are the records taken back through that loss, would then be arbitrary.
    """
    reach_km = layer.records.distance_km[layer.rows].mean()
    least = (USUAL_SCATTER * reach_km / _USELESS_LEVEL) ** 2
    return bool(layer.design.freedom > 3 and layer.gram[DISTANCE, DISTANCE] > least)


def _numbered(labels: NDArray[Any], *, shuffle: bool) -> tuple[list[str], Indices]:
    """Numbers that do not depend on the order of the rows."""
    texts = labels.tolist()
    names = sorted(set(texts))
    if shuffle:
        names = [names[i] for i in np.random.default_rng(0).permutation(len(names))]
    number = {name: i for i, name in enumerate(names)}
    return names, np.array([number[text] for text in texts], dtype=np.intp)


def _reference_stations(
    flatfile: Flatfile, names: list[str], station: Indices, settings: Settings
) -> Mask:
    def named(option: str, codes: Sequence[str]) -> Mask:
        chosen = np.zeros(len(names), dtype=bool)
        for code in codes:
            matches = [code.upper() in (n.upper(), n.upper().partition(".")[2]) for n in names]
            if not any(matches):
                raise BadValue(
                    option, f"names {code}, which the flatfile lacks; {suggest(code, names[:50])}"
                )
            chosen |= matches
        return chosen

    if settings.reference:
        return named("reference", settings.reference)
    soil = named("soil", settings.soil)
    if "site" in flatfile.details:
        soil[station[flatfile.details["site"] == "soil"]] = True
    if soil.all():
        raise BadValue("soil", "leaves no station on rock; name the reference stations instead")
    return ~soil


@dataclass(frozen=True, eq=False)
class Terms:
    """In log10, with a column for each layer and NaN where undetermined.

    `sources` are at 1 km, in m/s. `path` is what the fitted curve takes from there to a record.
    """

    sources: Floats
    sites: Floats
    residuals: Floats
    path: Floats
    unlinked: Mask


def split_terms(network: Network, regression: Regression) -> Terms:
    records, count = network.records, len(network.layers)
    sources, sites = (np.full((n, count), np.nan) for n in (records.events, records.stations))
    residuals, path = (np.full((records.event.size, count), np.nan) for _ in range(2))
    unlinked = np.zeros(records.stations, dtype=bool)
    near = regression.form.spreading(regression.b)[0]
    to_one_km = (1 - near) * np.log10(network.direct_km)
    for i, (layer, mix) in enumerate(
        zip(regression.layers, regression.residual_mixes(), strict=True)
    ):
        terms = layer.site_terms(mix)
        at_source, data = layer.combine(np.array([mix, np.eye(mix.size)[DATA]]))
        path[layer.rows, i] = data - at_source - to_one_km
        remainder = at_source - terms[layer.station]
        means = layer.design.event_means(remainder)
        residuals[layer.rows, i] = remainder - np.repeat(means, layer.design.counts)

        # Only a group that holds reference stations has a known level; of several, the largest.
        sizes = np.bincount(
            layer.design.groups[network.reference & (layer.design.groups >= 0)], minlength=1
        )
        linked = (layer.design.groups == sizes.argmax()) & sizes.any()
        unlinked |= (layer.design.groups >= 0) & ~linked
        if linked.any():
            level = terms[linked & network.reference].mean()
            sites[linked, i] = terms[linked] - level
            known = linked[layer.station[layer.design.starts]]
            sources[layer.event[layer.design.starts][known], i] = means[known] + level + to_one_km
    if unlinked.any():
        names = [network.station_names[i] for i in np.flatnonzero(unlinked)]
        warn(
            f"the network falls into unconnected groups: at some frequencies no event links "
            f"{', '.join(names[:8])}{' and others' * (len(names) > 8)} to the reference stations. "
            "They count toward the curve, but they and their events get no terms there"
        )
    return Terms(sources, sites, residuals, path, unlinked)
