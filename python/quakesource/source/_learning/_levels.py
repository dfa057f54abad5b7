"""Station corrections from the moment residuals of a whole catalogue."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from quakesource._base import NoResultError
from quakesource._inversion import fit_terms, well_recorded
from quakesource.model import RegionalModel

LEAST_EVENTS = 3
CORRECTION_COLUMNS = ("station", "events", "correction_log10", "standard_error_log10")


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
    event, station = table[:, :2].astype(np.intp).T
    table = table[well_recorded(event, station, per_event=2, per_station=LEAST_EVENTS)]
    if not table.size:
        raise NoResultError(
            f"no station shares {LEAST_EVENTS} events with other stations, which a station "
            "correction needs; give a longer catalogue"
        )
    kept, station, counts = np.unique(table[:, 1], return_inverse=True, return_counts=True)
    # Each station counts as it does in the events' Mw, so that their mean stays.
    anchors = np.bincount(station, table[:, 3] + 1e-9)
    fit = fit_terms(table[:, 0], station, table[:, 2], anchors=anchors)
    terms, errors = fit.station_terms, fit.station_errors
    names = np.array(list(numbers), dtype=object)[kept.astype(np.intp)]
    columns = zip(names, counts.tolist(), terms.tolist(), errors.tolist(), strict=True)
    rows = [dict(zip(CORRECTION_COLUMNS, row, strict=True)) for row in sorted(columns)]
    return _corrected(model, rows), rows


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
