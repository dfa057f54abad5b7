"""The tables of `scaling`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from quakesource._base import restored
from quakesource._domain import EVENT_NUMBERS, LATER_NUMBERS
from quakesource.io import file_in, read_own_csv, write_csv
from quakesource.scaling._fmax import Site
from quakesource.scaling._result import ScalingResult
from quakesource.scaling._tables import as_columns

FILES = ("scaling.csv", "sites.csv")


def write_tables(result: ScalingResult, folder: Path) -> None:
    names = list(result._events)
    rows = zip(*(values.tolist() for values in result._events.values()), strict=True)
    write_csv(folder / "scaling.csv", names, (dict(zip(names, row, strict=True)) for row in rows))
    sites = result.fmax_variance.sites if result.fmax_variance else ()
    write_csv(folder / "sites.csv", [each.name for each in fields(Site)], map(vars, sites))


def read_back(document: Mapping[str, Any], folder: Path) -> ScalingResult:
    """The events are those of `scaling.csv`. Their records are not saved."""
    rows = list(read_own_csv(file_in(folder, "scaling.csv")))
    if len(rows) != document["event_count"]:
        raise ValueError(f"scaling.csv has {len(rows):,} of {document['event_count']:,} events")
    cells = {
        name: [float(row[name] or "nan") if name in EVENT_NUMBERS else row[name] for row in rows]
        for name in rows[0]
    }
    events, records = as_columns(cells, None)
    names = (*cells, *(name for name in events if name not in LATER_NUMBERS))
    in_order = {name: events[name] for name in names if name in events}
    return restored(ScalingResult, document, _events=in_order, _records=records)
