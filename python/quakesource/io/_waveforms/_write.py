"""Simulated records in the formats that engineers and seismologists load."""

from __future__ import annotations

from pathlib import Path

from obspy import Stream, Trace

from quakesource.io._files import replacing, write_csv, write_text
from quakesource.io._waveforms._peer import format_at2
from quakesource.io._waveforms._saf import write_saf


def write_record(stem: Path, traces: list[Trace], file_format: str, title: str) -> None:
    """Write the components of one record, in m/s² or counts, to `stem` plus a suffix."""
    units = traces[0].stats.units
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
