"""The files of `rupture`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import restored
from quakesource._domain import to_plane, unit_vectors
from quakesource.io import (
    file_in,
    read_events_geojson,
    write_csv,
    write_events_geojson,
    write_shakemap_rupture,
)
from quakesource.rupture._mainshock import Mainshock
from quakesource.rupture._plane import USUAL_DEPTH_KM
from quakesource.rupture._result import RuptureResult
from quakesource.rupture._settings import Settings

FILES = ("rupture.json", "aftershocks.geojson", "evolution.csv")


def write_tables(result: RuptureResult, folder: Path) -> None:
    if result.plane is not None:
        write_shakemap_rupture(folder / "rupture.json", result.to_dict(), USUAL_DEPTH_KM)
    write_events_geojson(folder / "aftershocks.geojson", result.events)
    rows = [each._row() for each in result.evolution]
    write_csv(folder / "evolution.csv", list(rows[0]), rows)


def read_back(document: Mapping[str, Any], folder: Path) -> RuptureResult:
    """Of the window's events, only those that were used are saved."""
    events = read_events_geojson(file_in(folder, "aftershocks.geojson"))
    centre = restored(Mainshock, document["mainshock"])._centre
    return restored(
        RuptureResult,
        document,
        _settings=restored(Settings, document["settings"]),
        _events=events,
        _events_km=to_plane(centre, unit_vectors(events.latitude, events.longitude)),
        _used=np.ones(len(events), bool),
    )
