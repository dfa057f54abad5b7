"""Catalogues read into arrays."""

from __future__ import annotations

import numpy as np

from quakesource._catalog import Seismicity
from quakesource.io._files import StrPath


def read_seismicity(path: StrPath, *, date_order: str | None = None) -> Seismicity:
    from quakesource.io._events import read_events
    from quakesource.io._identity import event_id, main_origin

    rows = []
    for event in read_events(path, date_order=date_order):
        origin = main_origin(event)
        assert origin is not None
        magnitude = event.magnitudes[0].mag if event.magnitudes else None
        place = (origin.latitude, origin.longitude, origin.depth, magnitude)
        rows.append((event_id(event), origin.time.datetime, place))
    ids, times, places = zip(*rows, strict=True)
    latitude, longitude, depth_m, magnitude = np.array(places, dtype=np.float64).T
    return Seismicity(
        np.array(ids),
        np.array(times, "datetime64[us]"),
        latitude,
        longitude,
        depth_m / 1e3,
        magnitude,
    )
