"""GeoNet's uncorrected (V1A) and corrected (V2A) accelerograms, from New Zealand."""

import re
from pathlib import Path

from obspy import Trace

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER
from quakesource.io._waveforms._csmip_header import Header

_START = re.compile(
    r"^ {0,9}(?:un)?corrected accelerogram.{0,80}(?:GNS|Geological (?:and|&) Nuclear)", re.I | re.M
)
_INTEGERS_AT, _REALS_AT, _SAMPLES_AT = 16, 20, 26
_WIDTH, _IN_A_ROW = 8, 10


def looks_like_geonet(head: str) -> bool:
    return bool(_START.search(head))


def read_geonet(path: Path, lines: list[str]) -> list[Trace]:
    return [_component(path, lines, *span) for span in text.blocks(path, lines, _START)]


def _component(path: Path, lines: list[str], start: int, stop: int) -> Trace:
    header, first = Header(lines[start : start + _INTEGERS_AT]), start + _SAMPLES_AT
    whole = text.numbers(path, lines, start + _INTEGERS_AT, start + _REALS_AT, _WIDTH).tolist()
    real = text.numbers(path, lines, start + _REALS_AT, first, _WIDTH).tolist()
    if (len(whole), len(real)) != (40, 60):
        raise InputError(
            f"{path}, line {start + 1}: the GeoNet header lacks its 40 integers and 60 reals; "
            "fetch the file again"
        )
    corrected = not header.find(r"\A *(un)")
    count, dt_s = whole[33] or whole[30], real[25]
    # Velocities and displacements follow, each from a new line.
    end = min(stop, first + int(max(count, 0) + _IN_A_ROW - 1) // _IN_A_ROW) if whole[34] else stop
    values = text.numbers(path, lines, first, end, _WIDTH)
    text.check_count(path, count, values)
    peak, unit = header.find(rf"^acceleration: *peak *({NUMBER}) *(\S+)") or ("", "mm/s/s")
    text.check_printed_peak(path, peak, values)

    began = None
    if whole[8]:
        # Correction puts samples before the recording.
        second = whole[39] / 1000 - corrected * whole[31] * dt_s
        began = text.start_time(path, *whole[8:10], *whole[18:20], whole[38], second)
    label = header.word(r"^component +(\S+)")
    pointing = text.direction(label)
    south, east = (whole[i] + whole[i + 1] / 60 + whole[i + 2] / 3600 for i in (20, 23))
    place = header.place("^ *site")
    ramps = header.find(r"bands are *([\d.]+) *- *([\d.]+) *Hz and *([\d.]+)")
    return text.make_trace(
        path,
        values,
        dt_s,
        unit,
        pointing if pointing.letter else text.towards(whole[27]),
        start=began,
        place=(-south, east, None) if place[0] is None and south else place,
        codes={"station": header.word(r"^ *site +(\w+)")},
        part=label,
        recording=header.word(r"accelerogram +(\S+)"),
        band_hz=[text.number(path, "a filter", each) for each in ramps[1:]] or (None, None),
        uncorrected=not corrected,
    )
