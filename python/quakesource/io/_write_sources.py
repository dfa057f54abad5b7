"""The tables and the QuakeML of `source`, written in one pass over a catalogue of any length."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from obspy.core.event import Event

from quakesource.io._write import open_csv, replacing
from quakesource.io._write_quakeml import HEAD, TAIL, with_moment_magnitude

# Spelt out, since a catalogue in which no station was used still has its header.
STATION_COLUMNS = (
    *("station", "channels", "component", "latitude", "longitude", "distance_km", "azimuth_deg"),
    *("mw", "moment_n_m", "omega0_m_s", "fc_hz", "fmax_hz", "n", "kappa_s", "radius_m"),
    *("stress_drop_mpa", "radiated_energy_j", "apparent_stress_mpa", "weight", "misfit"),
    *("band_low_hz", "band_high_hz", "p_time_s", "s_time_s", "window_start_s", "window_s"),
    *("noise_window_s", "first_fc_hz", "first_fmax_hz", "first_omega0_m_s", "flags"),
)


def write_source_files(
    folder: Path, catalog: Iterable[Event], events: Iterable[Mapping[str, Any]]
) -> None:
    """Write events.csv, stations.csv, rejected.csv and events.xml.

    `events` holds the result of each event of `catalog`, in its order. No file is replaced
    before the last event has been written.
    """
    pairs = zip(catalog, events, strict=True)
    first = next(pairs, None)
    columns = [
        key for key in (first[1] if first else ["id"]) if key not in ("stations", "rejected")
    ]
    with (
        open_csv(folder / "events.csv", columns) as add_events,
        open_csv(folder / "stations.csv", ["event", *STATION_COLUMNS]) as add_stations,
        open_csv(
            folder / "rejected.csv", ["event", "station", "channels", "reason"]
        ) as add_rejected,
        replacing(folder / "events.xml") as quakeml,
    ):
        quakeml.write(HEAD.encode())
        for event, result in chain([first] if first else [], pairs):
            add_events([result])
            add_stations({"event": result["id"], **row} for row in result["stations"])
            add_rejected({"event": result["id"], **row} for row in result["rejected"])
            quakeml.write(with_moment_magnitude(event, result).encode())
        quakeml.write(TAIL.encode())
