"""The corrected (V2) files of CESMD and CSMIP, and their successor, the COSMOS format."""

import re
from itertools import pairwise
from pathlib import Path

from obspy import Trace

from quakesource._base import Floats, InputError
from quakesource._domain import motion_unit
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER
from quakesource.io._waveforms._csmip_header import Header

_V2_START = re.compile(r"^ *corrected accelerogram", re.IGNORECASE | re.MULTILINE)
_V2_DATA = re.compile(
    r"\s*(\d+) points of (\w+) data equally spaced at\s*(\S+)\s*sec\W*(?:in|units:)\s*([^\s()]+)",
    re.IGNORECASE,
)
_COSMOS_START = re.compile(r".{0,40}\(Format v\d+\.\d+ with\s*(\d{1,9}) text lines", re.IGNORECASE)
_COSMOS_DATA = re.compile(r"\s*(\d+) .*units\s*=\s*([^\s(,]+)", re.IGNORECASE)
_NO_VALUE = -999
_COSMOS_UP, _COSMOS_DOWN = 400, 401


def looks_like_v2(head: str) -> bool:
    return bool(_V2_START.search(head))


def looks_like_cosmos(head: str) -> bool:
    return bool(_COSMOS_START.match(head))


def read_v2(path: Path, lines: list[str]) -> list[Trace]:
    """The acceleration of each channel."""
    starts = [index for index, line in enumerate(lines) if _V2_START.match(line)]
    # Within a header, the words may also open a line of prose.
    starts[1:] = [index for index in starts[1:] if not lines[index - 1].strip()[:1].isalpha()]
    return [_v2_channel(path, lines, *span) for span in pairwise([*starts, len(lines)])]


def _v2_channel(path: Path, lines: list[str], start: int, stop: int) -> Trace:
    blocks = [(i, found) for i in range(start, stop) if (found := _V2_DATA.match(lines[i]))]
    if not blocks or not blocks[0][1][2].lower().startswith("acc"):
        raise InputError(f"{path}, line {start + 1}: no accelerations follow; fetch the file again")
    at, data = blocks[0]
    values = _samples(path, lines, at, blocks[1][0] if blocks[1:] else stop)
    text.check_count(path, float(data[1]), values)
    header = Header(lines[start:at])
    text.check_printed_peak(path, header.word(rf"peak acceleration\s*=\s*({NUMBER})"), values)
    channel, label = header.find(r"^chan\s*(\d+):\s*(\S+)") or (str(start + 1), "")
    corners = header.find(rf"filtered with.*?({NUMBER})\s+and\s+({NUMBER})")
    began, zone, exact = header.clock(path)
    return text.make_trace(
        path,
        values,
        text.number(path, "the time step", data[3]),
        data[4].rstrip(".").lower(),
        text.direction(label),
        start=began,
        zone=zone,
        doubtful_clock=not exact,
        place=header.place(),
        codes={"station": header.station()},
        part=f"{channel}:{label}",
        recording=header.minute() + header.word("location:(.*)"),
        band_hz=[text.number(path, "a filter", each) for each in corners] or (None, None),
    )


def _samples(path: Path, lines: list[str], heading: int, stop: int) -> Floats:
    return text.samples(path, lines, heading + 1, stop, text.field_width(lines[heading]))


def read_cosmos(path: Path, lines: list[str]) -> list[Trace]:
    starts = [index for index, line in enumerate(lines) if _COSMOS_START.match(line)]
    return [
        _cosmos_channel(path, lines, *span, part=str(number) if starts[1:] else "")
        for number, span in enumerate(pairwise([*starts, len(lines)]), 1)
    ]


def _cosmos_channel(path: Path, lines: list[str], start: int, stop: int, part: str) -> Trace:
    if "spectr" in lines[start][:40].lower():
        raise InputError(f"{path}: holds spectra, not a record")

    def expect(pattern: str | re.Pattern[str], at: int, what: str) -> re.Match[str]:
        if at >= stop or not (found := re.match(pattern, lines[at])):
            raise InputError(f"{path}, line {at + 1}: expected {what}; fetch the file again")
        return found

    at = start + int(expect(_COSMOS_START, start, "a COSMOS header")[1])
    header, tables = Header(lines[start:at]).text, []
    for _ in range(2):
        rows = int(expect(r"(?i).*values follow on\s*(\d{1,9})", at, "the header's values")[1])
        table = text.numbers(
            path, lines, at + 1, at + 1 + rows, text.field_width(lines[at])
        ).tolist()
        # Keyed as the format's description numbers them.
        tables.append({key: value for key, value in enumerate(table, 1) if value != _NO_VALUE})
        at += 1 + rows
    integers, reals = tables
    at += 1 + int(expect(r"(?i)\s*(\d{1,9}) comment", at, "the number of comments")[1])
    data = expect(_COSMOS_DATA, at, "the number of samples and their unit")
    values = _samples(path, lines, at, stop)
    text.check_count(path, float(data[1]), values)
    unit = data[2].lower() if motion_unit(data[2]) else None
    uncorrected = not lines[start].lower().startswith("corrected") and integers.get(1) != 2
    if unit and not uncorrected:
        text.check_peak(path, reals.get(64), values, 1e-6)

    stated = re.search(r"Code:\s*(\w*)-(\S+)", header)
    codes = {"network": stated[1], "station": stated[2]} if stated else {}
    angle = integers.get(54, -1)
    pointing = text.direction({_COSMOS_UP: "UP", _COSMOS_DOWN: "DOWN"}.get(angle, ""))
    if 1 <= angle <= 360:
        pointing = text.towards(angle)
    if seed := re.search(r"<SCNL>\s*\w+\.(\w+)\.\w+\.(\w*)", "\n".join(lines[start:at])):
        codes |= {"channel": seed[1], "location": seed[2]}
        pointing = pointing if pointing.letter else text.direction(seed[1])
    clock = [integers.get(key) for key in (40, 42, 43, 44, 45)]
    known = [value for value in clock if value is not None]
    corners = [re.search(rf"{side}\s*(\d*\.?\d+)\s*Hz", header) for side in ("below", "above")]
    location = re.search(r"Location:(.*)", header)
    dt_s = reals[62] / 1000 if 62 in reals else reals.get(34, 0.0)
    # Writers disagree on which of the two steps is the series' own; its length settles it.
    if 63 in reals and 34 in reals:
        dt_s = min(dt_s, reals[34], key=lambda step: abs(step * values.size - reals[63]))
    return text.make_trace(
        path,
        values,
        dt_s,
        unit,
        pointing,
        start=text.start_time(path, *known, reals.get(30, 0.0)) if known == clock else None,
        place=[reals.get(key) for key in (1, 2, 3)],
        codes=codes,
        part=part,
        recording=f"{lines[start + 1].strip()} {location[1].strip() if location else ''}",
        band_hz=[float(corner[1]) if corner else None for corner in corners],
        uncorrected=uncorrected,
    )
