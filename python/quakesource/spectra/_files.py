"""The flatfile and the other tables of `spectra`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import restored
from quakesource._run import PROGRESS
from quakesource.io import write_csv, write_flatfile
from quakesource.spectra._result import EventRow, RecordRow, SpectraResult, flatfile_of
from quakesource.spectra._statistics import Durations, Ratio, StationRatio

FILES = ("flatfile.csv", "events.csv", "rejected.csv", "h_over_v.csv", PROGRESS)


def write_tables(result: SpectraResult, folder: Path) -> None:
    write_flatfile(folder / "flatfile.csv", result.flatfile)
    columns = [name for name in vars(result.events[0]) if name != "rejected"]
    write_csv(folder / "events.csv", columns, map(vars, result.events))
    rejected = ({"event": e.id, **vars(each)} for e in result.events for each in e.rejected)
    write_csv(folder / "rejected.csv", ["event", "station", "channels", "reason"], rejected)

    levels = [f"log10_{name}" for name in ("mean", "low", "high", "sigma")]
    ratios = (
        {"station": getattr(ratio, "station", "all"), "frequency_hz": frequency}
        | {"records": ratio.count[i]}
        | {name: getattr(ratio, name)[i] for name in levels}
        for ratio in ([result.h_over_v, *result.station_h_over_v] if result.h_over_v else [])
        for i, frequency in enumerate(result.flatfile.frequency_hz)
        if ratio.count[i]
    )
    write_csv(folder / "h_over_v.csv", ["station", "frequency_hz", "records", *levels], ratios)


def read_back(document: Mapping[str, Any], folder: Path) -> SpectraResult:
    events = tuple(restored(EventRow, event) for event in document["events"])
    rows = tuple(restored(RecordRow, record) for record in document["records"])
    amplitude = np.array([record["amplitude_m_s"] for record in document["records"]], float)
    frequency, ratio = np.array(document["frequency_hz"], float), document["h_over_v"]
    return SpectraResult(
        flatfile_of(events, rows, frequency, amplitude, document["component"]),
        events,
        ratio and restored(Ratio, ratio),
        tuple(restored(StationRatio, each) for each in ratio["stations"]) if ratio else (),
        restored(Durations, document["duration"]),
        rows,
    )
