"""The accelerograms of Taiwan's Central Weather Administration."""

import re
from pathlib import Path

import numpy as np
from obspy import Trace

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER
from quakesource.io._waveforms._keyed_header import KeyedHeader

_KEYS = re.compile(r"^ {0,9}# ?(StationCode|DataSequence|AmplitudeUnit|InstrumentKind)\b", re.M)
_COMPONENT = re.compile(r"\b([A-Z]\w?) *\(([+-])\)", re.I)


def looks_like_cwa(head: str) -> bool:
    return len(set(_KEYS.findall(head))) > 1


def read_cwa(path: Path, lines: list[str]) -> list[Trace]:
    header = KeyedHeader(path, lines)
    components = _COMPONENT.findall(header.get("DataSequence"))
    if not components:
        raise InputError(f"{path}: #DataSequence does not name the components; correct it")
    times_s, *columns = text.columns(path, lines, header.length, 1 + len(components), 10)
    dt_s = text.step_of(path, "SampleRate", header.get("SampleRate"))
    text.check_count(path, float(np.round(header.number("RecordLength") / dt_s)), times_s)
    if np.abs(times_s - times_s[:1] - dt_s * np.arange(times_s.size)).max(initial=0) > dt_s / 2:
        raise InputError(f"{path}: the column of times does not keep to #SampleRate; correct it")
    start, zone = text.stamp(path, header.get("StartTime"))
    unit = re.match(r"[^\s.]*", header.get("AmplitudeUnit"))
    place = [_degrees(header, "StationLatitude"), _degrees(header, "StationLongitude"), None]
    traces = []
    for (label, sign), values in zip(components, columns, strict=True):
        extremes = re.findall(NUMBER, header.get(f"AmplitudeMAX. {label}").replace("d", " "))
        peak = max(extremes, key=lambda each: abs(text.number(path, "a peak", each)), default=None)
        text.check_printed_peak(path, peak, values)
        trace = text.make_trace(
            path,
            values if sign == "+" else -values,
            dt_s,
            (unit and unit[0].lower()) or "gal",
            text.direction(label),
            start=start,
            # CWA writes both UTC and local time.
            zone=zone or header.note("StartTime") or None,
            place=place,
            codes={"station": header.get("StationCode")},
            part=label,
            recording=header.get("StartTime"),
            uncorrected="(corr)" not in header.get("AmplitudeUnit").lower(),
        )
        traces.append(trace)
    return traces


def _degrees(header: KeyedHeader, key: str) -> float | None:
    value = header.optional(key)
    return None if value is None else text.signed(value, header.note(key))
