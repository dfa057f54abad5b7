"""Simulated records in the formats that engineers and seismologists load."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from obspy import Stream, Trace

from quakesource._base import Floats
from quakesource.io._files import replacing, write_csv, write_text
from quakesource.io._waveforms._peer import format_at2
from quakesource.io._waveforms._saf import write_saf


class SimulatedRecord(NamedTuple):
    """One trial's samples by channel code. `units` is "m/s2" or "counts"."""

    trial: int
    samples: Mapping[str, Floats]
    dt_s: float
    units: str


def stream_of(records: Iterable[SimulatedRecord]) -> Stream:
    """ObsPy's traces, whose station codes are the trials' numbers."""
    traces = []
    for record in records:
        header = {"network": "XX", "station": f"{record.trial:05}", "delta": record.dt_s}
        for channel, samples in record.samples.items():
            # A copy lets go of the whole batch that the samples were made in.
            traces.append(
                Trace(samples.copy(), header | {"channel": channel, "units": record.units})
            )
    return Stream(traces)


def write_record(stem: Path, record: SimulatedRecord, file_format: str, title: str) -> None:
    """Write the components of one record to `stem` plus a suffix."""
    traces, units = stream_of([record]).traces, record.units
    if file_format == "mseed":
        with replacing(Path(f"{stem}.mseed")) as file:
            Stream(traces).write(file, format="MSEED")
    elif file_format == "saf":
        for trace in traces:
            trace.stats.saf = {"units": units}
        with replacing(Path(f"{stem}.saf")) as file:
            write_saf(Stream(traces), file)
    else:
        for trace in traces:
            name = f"{stem}_{trace.stats.channel[-1]}" if len(traces) > 1 else f"{stem}"
            if file_format == "at2":
                heading = f"{title}, {trace.stats.station}, {trace.stats.channel}"
                write_text(Path(f"{name}.AT2"), format_at2(trace.data, trace.stats.delta, heading))
                continue
            columns = ["time_s", "counts" if units == "counts" else "acceleration_m_s2"]
            pairs = zip(trace.times().tolist(), trace.data.tolist(), strict=True)
            write_csv(
                Path(f"{name}.csv"), columns, (dict(zip(columns, p, strict=True)) for p in pairs)
            )
