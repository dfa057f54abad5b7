"""Question depths whose heading names no unit, and which make sense only as metres."""

import numpy as np

from quakesource._base import Floats, warn
from quakesource._domain import DEEP_KM, earth, in_deep_zone
from quakesource.io._table import Table

# Every large catalogue has some stray depths.
_SHARE = 0.2
_LEAST_CLUSTER = 5
# No network detects smaller events through so much rock.
_SMALLEST_DEEP = 0.5


def question_depths(table: Table, magnitude: Floats) -> None:
    if "depth_km" not in table or table.units["depth_km"]:
        return
    if table.headings["depth_km"][0].lower().rstrip(")]").endswith("km"):
        return
    depth = table["depth_km"]
    deep, least = depth > DEEP_KM, _SHARE * np.count_nonzero(~np.isnan(depth))
    if deep.sum() <= least:
        return
    latitude, longitude = table["latitude"][deep], table["longitude"][deep]
    places = earth.unit_vectors(latitude, longitude)
    across_km = np.quantile(earth.arc_km(places, places[len(places) // 2]), 0.9)
    down_km = np.ptp(np.quantile(depth[deep], (0.1, 0.9)))
    if (~in_deep_zone(latitude, longitude)).sum() > least:
        doubt = "where no earthquake is known to be so deep"
    elif (magnitude[deep] < _SMALLEST_DEEP).sum() > least:
        doubt = "too deep for such small events to be recorded"
    elif deep.sum() >= _LEAST_CLUSTER and down_km > max(10 * across_km, DEEP_KM / 2):
        doubt = f"in a column only {max(across_km, 0.1):.2g} km wide"
    else:
        return
    warn(
        f"{table.path}: took the depths as km, which puts events at up to {depth[deep].max():g} "
        f"km, {doubt}; if they are in metres head them depth_m, and otherwise depth_km"
    )
