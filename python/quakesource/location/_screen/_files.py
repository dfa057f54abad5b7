"""The tables of `screen`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from quakesource._base import restored
from quakesource.io import write_csv
from quakesource.location._screen._motions import FirstMotion
from quakesource.location._screen._result import Criterion, ScreenCatalog, ScreenResult, events_of

FILES = ("criteria.csv", "first_motions.csv")


def write_tables(result: ScreenResult | ScreenCatalog, folder: Path) -> None:
    events = events_of(result)
    for name, kind in (("criteria", Criterion), ("first_motions", FirstMotion)):
        rows = ({"event": e.id, **vars(row)} for e in events for row in getattr(e, name))
        write_csv(folder / f"{name}.csv", ["event", *(each.name for each in fields(kind))], rows)


def read_back(document: Mapping[str, Any], folder: Path) -> ScreenCatalog:
    events = (restored(ScreenResult, event) for event in document["events"])
    return ScreenCatalog(tuple(event._made_with(document["settings"]) for event in events))
