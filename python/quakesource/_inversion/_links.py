"""Which events and stations the records tie together. Both are numbered from zero."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]


def well_recorded(event: Indices, station: Indices, *, per_event: int, per_station: int) -> Indices:
    """The rows left once events and stations with too few records have been dropped, in turn."""
    rows = np.arange(event.size)
    while True:
        enough = np.bincount(event)[event] >= per_event
        enough &= np.bincount(station)[station] >= per_station
        if enough.all():
            return rows
        rows, event, station = rows[enough], event[enough], station[enough]


def connected_groups(station: Indices, starts: Indices, stations: int) -> Indices:
    """For each station, the lowest-numbered one that events link it to; -1 if it is absent.

    Records are sorted by event, and `starts` has each event's first. SciPy's graph search would
    take longer to import than a whole network takes to fit.
    """
    groups, counts = np.arange(stations), np.diff(starts, append=station.size)
    while True:
        own = groups[station]
        lowest = np.repeat(np.minimum.reduceat(own, starts), counts)
        if (own == lowest).all():
            return np.where(np.bincount(station, minlength=stations) > 0, groups, -1)
        np.minimum.at(groups, own, lowest)
        while (groups != (further := groups[groups])).any():
            groups = further
