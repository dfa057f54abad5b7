"""Tables of first motions that carry their own azimuths and take-off angles."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from quakesource._base import InputError, StrPath
from quakesource.io._events._phase_table import ONSETS, polarities_in
from quakesource.io._files import shown
from quakesource.io._table import Number, Table, Text, frame_table, read_table
from quakesource.io._table import columns as common

Rows = list[dict[str, Any]]

_KM_PER_DEGREE = 111.195
_COLUMNS = (
    Text("event", common.EVENT_ID_NAMES),
    Text("station", common.STATION.synonyms),
    common.NETWORK,
    Text("phase"),
    Text("onset", "onsettype"),
    Text("polarity", "firstmotion fm pol", prefixes="p"),
    Number("azimuth", "az azi azm azim", units=common.DEGREES, limits=(-180, 360)),
    Number("takeoff", "takeoffangle toa ain", units=common.DEGREES, limits=(0, 180)),
    Number(
        "distance",
        "dist epicentraldistance",
        units=common.KILOMETRES | dict.fromkeys(("deg", "degrees", "°"), _KM_PER_DEGREE),
        limits=(0, 20_040),
    ),
)
_NEEDED = (("polarity", "azimuth", "takeoff"),)


def read_first_motions(path: StrPath) -> dict[str, Rows]:
    """The readings of each event, under the names of an arrival's fields."""
    return _by_event(read_table(path, _COLUMNS, one_of=_NEEDED))


def frame_first_motions(frame: Any) -> dict[str, Rows]:
    return _by_event(frame_table(frame, _COLUMNS, one_of=_NEEDED))


def _by_event(table: Table) -> dict[str, Rows]:
    # Read as km, degrees would slip past every distance exclusion.
    if "distance" in table and not table.units["distance"] and not np.any(table["distance"] > 180):
        raise InputError(
            f"{table.path}: the distances may be km or degrees; head them 'distance_km' or "
            "'distance_deg'"
        )
    signs = polarities_in(table["polarity"])

    def reading(row: dict[str, Any]) -> tuple[str, dict[str, Any]]:
        if (sign := signs[row["polarity"] or ""]) is None:
            raise ValueError(f"polarity {shown(row['polarity'])} is unknown; write C or D")
        if "event" in table and not row["event"]:
            raise ValueError("event is empty; fill it in")
        return row["event"] or "", {
            "station": ".".join(filter(None, (row["network"], row["station"])))
            if row["station"]
            else "",
            "phase": row["phase"] or "P",
            "onset": ONSETS.get((row["onset"] or "").lower()),
            "polarity": sign or None,
            "azimuth_deg": None if row["azimuth"] is None else row["azimuth"] % 360,
            "takeoff_deg": row["takeoff"],
            "distance_km": row["distance"],
        }

    events = defaultdict(list)
    for event, fields in table.build(reading):
        events[event].append(fields)
    return dict(events)
