"""Station corrections from the moment residuals of a whole catalogue."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from quakesource._base import Floats, Mask, NoResultError
from quakesource.model import RegionalModel

LEAST_EVENTS = 3
CORRECTION_COLUMNS = ("station", "events", "correction_log10", "standard_error_log10")
# Huber's threshold, in standard deviations, and the least deviation that is believed, in log10.
_HUBER = 1.345
_LEAST_SIGMA = 0.01
_MOST_ROUNDS, _SETTLED = 30, 2e-4

Indices = NDArray[np.intp]


def with_station_corrections(
    model: RegionalModel, events: Iterable[Mapping[str, Any]]
) -> tuple[RegionalModel, list[dict[str, Any]]]:
    """The model with each station's mean residual in its term, and a row for each correction.

    `events` are results of `source` that were found with `model`. A correction is in log10
    moment, and positive where the station reads high.
    """
    numbers: dict[str, int] = {}
    cells = array("d")
    for number, result in enumerate(events):
        for row in result["stations"]:
            index = numbers.setdefault(row["station"], len(numbers))
            cells.extend((number, index, math.log10(row["moment_n_m"]), row["weight"]))
    table = np.array(cells).reshape(-1, 4)
    table = table[_comparable(table[:, 0].astype(np.intp), table[:, 1].astype(np.intp))]
    if not table.size:
        raise NoResultError(
            f"no station shares {LEAST_EVENTS} events with other stations, which a station "
            "correction needs; give a longer catalogue"
        )
    event = np.unique(table[:, 0], return_inverse=True)[1]
    kept, station, counts = np.unique(table[:, 1], return_inverse=True, return_counts=True)
    terms, errors = _solve(event, station, table[:, 2], table[:, 3])
    names = np.array(list(numbers), dtype=object)[kept.astype(np.intp)]
    columns = zip(names, counts.tolist(), terms.tolist(), errors.tolist(), strict=True)
    rows = [dict(zip(CORRECTION_COLUMNS, row, strict=True)) for row in sorted(columns)]
    return _corrected(model, rows), rows


def _comparable(event: Indices, station: Indices) -> Mask:
    """The records of stations with enough events, in events that have two such stations."""
    kept = np.ones(event.size, dtype=bool)
    while True:
        enough = np.bincount(station, kept)[station] >= LEAST_EVENTS
        still = kept & enough & (np.bincount(event, kept)[event] >= 2)
        if still.sum() == kept.sum():
            return kept
        kept = still


def _solve(
    event: Indices, station: Indices, log_moment: Floats, shares: Floats
) -> tuple[Floats, Floats]:
    """Station terms and their standard errors, in log moment = event term + station term."""
    links = sparse.csr_array((np.ones(event.size), (event, station)))
    count, group = connected_components(links.T @ links, directed=False)
    # Each station counts as it does in the events' Mw, so that their mean stays. Networks that
    # share no event cannot be compared, so each averages zero on its own.
    anchors = (group == np.arange(count)[:, None]) * np.bincount(station, shares + 1e-9)
    anchors /= anchors.sum(axis=1, keepdims=True)
    freedom = event.size - sum(links.shape) + count
    weights, terms = np.ones(event.size), np.zeros(group.size)
    for _ in range(_MOST_ROUNDS):
        # Eliminating the event terms leaves one equation for each station.
        totals = np.bincount(event, weights)[event]
        scaled = sparse.csr_array((weights / np.sqrt(totals), (event, station)))
        normal = np.diag(np.bincount(station, weights)) - (scaled.T @ scaled).toarray()
        centred = log_moment - np.bincount(event, weights * log_moment)[event] / totals
        anchored = normal + anchors.T @ anchors
        before, terms = terms, np.linalg.solve(anchored, np.bincount(station, weights * centred))
        residual = centred - terms[station]
        residual += np.bincount(event, weights * terms[station])[event] / totals
        deviation = 1.4826 * np.median(np.abs(residual)) * math.sqrt(event.size / freedom)
        reach = _HUBER * max(_LEAST_SIGMA, deviation)
        if np.abs(terms - before).max() < _SETTLED:
            break
        weights = reach / np.maximum(np.abs(residual), reach)
    inverse = np.linalg.inv(anchored)
    # The variance of an M-estimate: clipped residuals, over the squared share left unclipped.
    clipped = np.sum((weights * residual) ** 2) / freedom / np.mean(np.abs(residual) <= reach) ** 2
    variance = clipped * weights.mean() * np.sum(inverse @ normal * inverse, axis=1)
    return terms, np.sqrt(np.maximum(variance, 0))


def _corrected(model: RegionalModel, rows: list[dict[str, Any]]) -> RegionalModel:
    given = {term.name: term.to_dict() for term in model.site.stations or ()}
    terms = dict(given)
    # The residuals are what the H/V discount left, so the next pass must make it again.
    fresh: dict[str, Any] = {"amplification": [[1.0, 1.0]]}
    if model.site.h_over_v is not None:
        fresh["soft_ground"] = "h_over_v"
    for row in rows:
        name, factor = row["station"], 10 ** row["correction_log10"]
        term = given.get(name) or given.get(name.partition(".")[2]) or fresh
        curve = [[hz, float(f"{gain * factor:.5g}")] for hz, gain in term["amplification"]]
        terms[name] = {**term, "name": name, "amplification": curve}
    return model.replace(site={"stations": list(terms.values())})
