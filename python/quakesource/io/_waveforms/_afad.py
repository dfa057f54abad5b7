"""The files of AFAD's former archive, in Türkiye. Its present one writes those of ESM."""

import re
from pathlib import Path

from obspy import Trace

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER
from quakesource.io._waveforms._keyed_header import KeyedHeader

_TITLE = re.compile(r"^\W{0,9}STRONG GROUND MOTION RECORDS OF T", re.I | re.M)
# In 38.75008N-40.55931E, the dash is no minus.
_PLACE = re.compile(r"(\d+\.?\d*) *([NS])[ -]*(\d+\.?\d*) *([EW])", re.I)


def looks_like_afad(head: str) -> bool:
    return bool(_TITLE.search(head))


def read_afad(path: Path, lines: list[str]) -> list[Trace]:
    header = KeyedHeader(path, lines)
    labels = header.last_line.split()
    if not labels or not all(text.direction(label).letter for label in labels):
        raise InputError(f"{path}: the heading N-S E-W U-D is missing; fetch the file again")
    columns = text.columns(path, lines, header.length, len(labels), 13)
    text.check_count(path, header.number("NUMBER OF DATA"), columns[0])
    start, zone = text.stamp(path, header.get("RECORD TIME"))
    place: list[float | None] = [None, None, header.optional("STATION ALTITUDE")]
    if found := _PLACE.search(header.get("STATION COORDINATES")):
        place[:2] = text.signed(found[1], found[2]), text.signed(found[3], found[4])
    traces = []
    for label, values in zip(labels, columns, strict=True):
        peak = re.search(rf"\({re.escape(label)}\) *({NUMBER})", header.get("RAW PGA"))
        text.check_printed_peak(path, peak[1] if peak else None, values)
        trace = text.make_trace(
            path,
            values,
            header.number("SAMPLING INTERVAL"),
            header.note("RAW PGA").lower() or "gal",
            text.direction(label),
            start=start,
            zone=zone,
            place=place,
            codes={"station": header.get("STATION ID")},
            part=label,
            recording=header.get("RECORD TIME"),
            uncorrected=True,
        )
        traces.append(trace)
    return traces
