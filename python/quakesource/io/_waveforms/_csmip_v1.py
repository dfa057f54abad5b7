"""The uncorrected volume 1 of CSMIP, and the same as USC, RENADIC and BHRC write it."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from obspy import Trace

from quakesource._base import Floats, InputError
from quakesource._domain import GRAVITY_M_S2, motion_unit
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER
from quakesource.io._waveforms._csmip_header import Header, month_first
from quakesource.io._waveforms._saf import MAX_SAMPLES

_START = re.compile(
    r"^ {0,9}(?:(?:file +\d+ of )?uncorrected accelerogram data|\* *VOL1DS)", re.I | re.M
)
_FORMAT_LINE = re.compile(r" *(\d+) \w+ points at *(\S+) pts/sec in units of (\S+)", re.I)
# 13 lines of text, 7 of integers and 7 of reals.
_TEXT_LINES, _HEADER_LINES = 13, 27
_PAIR_WIDTH, _BHRC_WIDTH = 7, 13
# Times are printed to the millisecond.
_ROUNDING_S = 0.00051
_FILM_STEP_S = 0.005
# Below this, the wander of a film's baseline exceeds the motion of even a large earthquake.
_FILM_LOWEST_HZ = 0.1
# A recorder of RENADIC whose clock was never set.
_UNSET_YEAR = 1980


def looks_like_v1(head: str) -> bool:
    return bool(_START.search(head))


def read_v1(path: Path, lines: list[str]) -> list[Trace]:
    return [_channel(path, lines, *span) for span in text.blocks(path, lines, _START)]


def _channel(path: Path, lines: list[str], start: int, stop: int) -> Trace:
    header, first = Header(lines[start : start + _TEXT_LINES]), start + _HEADER_LINES
    if first >= stop:
        raise InputError(f"{path}, line {start + 1}: no accelerations follow; fetch the file again")
    count = text.number(path, "NO. OF POINTS", header.word(r"no\. of points *= *(\S+)"))
    unit = header.word(r"^ *units .*?sec\w* and (\S+)").rstrip(".,").lower()
    if not unit:
        raise InputError(f"{path}, line {start + 12}: expected the unit; fetch the file again")
    from_bhrc, times_s = "VOL1DS" in lines[start].upper(), None
    if stated := _FORMAT_LINE.match(lines[first]):
        values = text.samples(path, lines, first + 1, stop, text.field_width(lines[first]))
        dt_s = text.step_of(path, "the sampling rate", stated[2])
        if motion_unit(stated[3].rstrip(".")) != motion_unit(unit):
            raise InputError(f"{path}, line {first + 1}: the unit is not {unit}, as on line 12")
    elif from_bhrc:
        values = text.samples(path, lines, first, stop, _BHRC_WIDTH)
        duration_s = text.number(path, "DURATION", header.word(r"duration *= *(\S+)"))
        dt_s = float(f"{duration_s / max(count, 1):.4g}")
    else:
        # USC leaves a blank before the pairs.
        indent = 1 if header.find(r"\A *(file)") else 0
        pairs = text.samples(path, lines, first, stop, _PAIR_WIDTH, indent)
        if 0 < pairs.size - 2 * count < 10 and not pairs[int(2 * count) :].any():
            pairs = pairs[: int(2 * count)]
        times_s, values = pairs[:-1:2], pairs[1::2]
    text.check_count(path, count, values)
    if (peak := header.word(rf"\bmax *= *({NUMBER}) *g\b(?!/)")) and (own := motion_unit(unit)):
        text.check_printed_peak(path, peak, values * own.to_si / GRAVITY_M_S2)
    late_s = 0.0
    if times_s is not None and values.size:
        late_s, (values, dt_s) = float(times_s[0]), _evenly(path, times_s, values)
    elif times_s is not None:
        dt_s = _FILM_STEP_S
    stated_by = _bhrc if from_bhrc else _renadic if header.find("(RENADIC)") else _csmip
    details = stated_by(path, header)
    if details.get("start") is not None:
        details["start"] += late_s
    if header.find(r"(sensitivity *= *[\d.]+ *cm/g)"):
        details["band_hz"] = (_FILM_LOWEST_HZ, None)
    return text.make_trace(path, values, dt_s, unit, uncorrected=True, **details)


def _evenly(path: Path, times_s: Floats, values: Floats) -> tuple[Floats, float]:
    """Samples at a constant step. Film was digitised as points joined by straight lines."""
    steps_s, span_s = np.diff(times_s), float(times_s[-1] - times_s[0])
    if span_s <= 0 or steps_s.min() < 0:
        at = times_s[steps_s.argmin() if steps_s.size else 0]
        raise InputError(f"{path}: the times do not increase after {at:g} s; fetch the file again")
    if steps_s.max() > max(1.0, 100 * float(np.median(steps_s))) or abs(times_s[0]) > 1e4:
        at = times_s[steps_s.argmax()]
        raise InputError(f"{path}: the times leap after {at:g} s; fetch the file again")
    mean_s = float(f"{span_s / steps_s.size:.3g}")
    if np.abs(times_s - times_s[0] - mean_s * np.arange(times_s.size)).max() < _ROUNDING_S:
        return values, mean_s
    # A round step, so that the components of a record share it.
    dt_s = _FILM_STEP_S / math.ceil(0.75 * _FILM_STEP_S / max(mean_s, 1e-4))
    if span_s / dt_s > min(MAX_SAMPLES, 1000 * values.size):
        raise InputError(f"{path}: {span_s:g} s are too long for {values.size} samples")
    even_s = times_s[0] + dt_s * np.arange(math.floor(span_s / dt_s + 1e-6) + 1)
    return np.interp(even_s, times_s, values), dt_s


def _csmip(path: Path, header: Header) -> dict[str, Any]:
    channel, label = header.find(r"^ *(?:chan *(\d+):|comp\b) *(\S+)") or ("", "")
    start, zone, exact = header.clock(path)
    # USC states no time but the earthquake's, on line 3.
    when = header.minute() or header.word(r"\A.*\n.*\n(.{0,70})")
    return {
        "pointing": text.direction(label),
        "start": start,
        "zone": zone,
        "doubtful_clock": not exact,
        "place": header.place(),
        "codes": {"station": header.station()},
        "part": f"{channel}:{label}" if channel else "",
        "recording": f"{when}{header.word('location:(.*)')}",
    }


def _renadic(path: Path, header: Header) -> dict[str, Any]:
    """Line 3 has the first sample's time, by a clock that is often hours out."""
    stamp = header.find(r"\A.*\n.*\n *(\d+)/(\d+)/(\d+),? +(\d+):(\d+):(\d+\.?\d*) *\(?([a-z]*)")
    start = month_first(path, stamp[:6]) if stamp and float(stamp[0]) else None
    name = header.word(r"^ *station.*\n(.*)")
    serial = header.word(r"s/n *(\d+)")
    named = "" if "S/N" in name.upper() else re.sub(r"\W+", "_", name).strip("_")
    return _csmip(path, header) | {
        "start": None if start is None or start.year == _UNSET_YEAR else start,
        "zone": stamp[6] if stamp else "",
        "doubtful_clock": True,
        "codes": {"station": header.station() or named or serial},
    }


def _bhrc(path: Path, header: Header) -> dict[str, Any]:
    label = header.word(r"^ *comp +(\S+)")
    azimuth = header.word(rf"azimuth.*\b{re.escape(label[:1])} *(\d{{1,3}}\.?\d*)") if label else ""
    altitude = header.word(r"altitude *(-?\d{1,4})")
    return {
        "pointing": text.direction(azimuth or label[:1]),
        "place": [*header.place(r"\bstation")[:2], float(altitude or 0)],
        "codes": {"station": header.word(r"file: *(\w+)")},
        "part": label,
        "recording": header.word(r"file: *(\S+)"),
    }
