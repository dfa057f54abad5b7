"""Picks of known events in a uniform half-space, made without the package's own physics."""

import numpy as np
import pandas as pd
from obspy.core.inventory import Inventory, Network, Station
from obspy.geodetics import gps2dist_azimuth

HALF_SPACE = "top_km,vp_km_s,vs_km_s\n0,6.0,3.5\n"


def made_picks(events, stations=8, error_s=0.1, centre=(45.0, 179.9), seed=0, s_factor=1.0):
    """A P and an S pick at each station, the inventory, and each event's true hypocentre."""
    rng = np.random.default_rng(seed)
    places = centre + rng.uniform(-0.35, 0.35, (stations, 2))
    places[:, 1] = (places[:, 1] + 180) % 360 - 180
    truths = np.column_stack(
        [centre + rng.uniform(-0.2, 0.2, (events, 2)), rng.uniform(8, 20, events)]
    )
    rows = []
    for number, (north, east, depth) in enumerate(truths):
        for code, place in enumerate(places):
            distance = np.hypot(gps2dist_azimuth(north, east, *place)[0] / 1e3, depth)
            for phase, speed, factor in (("P", 6.0, 1.0), ("S", 3.5, s_factor)):
                seconds = 600 * number + distance / speed + rng.normal(0, factor * error_s)
                rows.append(
                    (
                        f"e{number}",
                        f"S{code}",
                        phase,
                        pd.Timestamp(2020, 1, 1) + pd.Timedelta(seconds=seconds),
                    )
                )
    inventory = Inventory(
        [Network("", [Station(f"S{i}", *place, 0) for i, place in enumerate(places)])]
    )
    return pd.DataFrame(rows, columns=["event", "station", "phase", "time"]), inventory, truths
