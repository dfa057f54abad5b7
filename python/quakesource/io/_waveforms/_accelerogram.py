"""What the text formats of strong-motion records share: samples, checks and the trace."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from obspy import Trace, UTCDateTime
from obspy.core import AttribDict

from quakesource._base import Floats, InputError, warn
from quakesource._domain import in_calendar, motion_unit
from quakesource.io._files import shown
from quakesource.io._table import zone_seconds
from quakesource.io._waveforms._saf import MAX_SAMPLES

# Digits must match in one way only, or a row that fails takes exponential time.
NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?"
_ROW = re.compile(rf"\s*(?>{NUMBER})[\s\d.,;eE+-]*$")
_END = re.compile(r"\s*(?:/&|End.of.data)", re.IGNORECASE)
_CLOCK = r"[ _T,-]+(\d\d?):?(\d\d):?(\d\d(?:\.\d*)?) *\(?([a-z]{0,5} ?(?:[+-][\d:.]+)?)\)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.]?(\d\d?)[-/.]?(\d\d?){_CLOCK}", re.IGNORECASE)
_DAY_FIRST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){_CLOCK}", re.IGNORECASE)
_PEAK_TOLERANCE = 0.01
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")


class Direction(NamedTuple):
    """The last letter of a channel's code, and its angles in degrees as far as they are known."""

    letter: str = ""
    azimuth_deg: float | None = None
    dip_deg: float | None = None


_NAMED_DIRECTIONS = {
    r"UP|U-?D|U|V|VER\w*|VRT|Z": Direction("Z", 0.0, -90.0),
    r"DOWN|DWN|DN": Direction("Z", 0.0, 90.0),
    r"N|N-?S|S-?N|NORTH": Direction("N", 0.0, 0.0),
    r"E|E-?W|W-?E|EAST": Direction("E", 90.0, 0.0),
    r"S|SOUTH": Direction("1", 180.0, 0.0),
    r"W|WEST": Direction("2", 270.0, 0.0),
    r"H1|X|L|LN|LONG\w*|FN": Direction("1", None, 0.0),
    r"H2|Y|T|TR|TRAN\w*|FP": Direction("2", None, 0.0),
}


def direction(label: str) -> Direction:
    """Where a component points, from a label such as UP, 090, N76W, EW or HNZ."""
    word = re.sub(r"\s|DEG\w*", "", label.upper())
    if re.fullmatch(r"\d{1,3}(\.\d*)?", word) and float(word) <= 360:
        return towards(float(word))
    if bearing := re.fullmatch(r"([NS])(\d\d?)([EW])", word):
        turn = float(bearing[2]) * (1 if bearing[1] + bearing[3] in ("NE", "SW") else -1)
        return towards(turn + 180 * (bearing[1] == "S"))
    if seed := re.fullmatch(r"[BCDEHS][HLNG]([ZNE12])(?:\d\d|--)?", word):
        word = f"H{seed[1]}" if seed[1].isdigit() else seed[1]
    named = (each for names, each in _NAMED_DIRECTIONS.items() if re.fullmatch(names, word))
    return next(named, Direction())


def towards(azimuth_deg: float) -> Direction:
    """A horizontal direction. Two at right angles never share a letter."""
    azimuth_deg %= 360
    letter = {0.0: "N", 90.0: "E"}.get(azimuth_deg, "1" if azimuth_deg % 180 < 90 else "2")
    return Direction(letter, azimuth_deg, 0.0)


def number(path: Path, name: str, text: str | None) -> float:
    """A number that a header must hold."""
    if text is None or not re.fullmatch(NUMBER, text.strip()):
        found = shown(text.strip()) if text else "missing"
        raise InputError(f"{path}: {name} is {found}; the header must give it as a number")
    if not np.isfinite(value := float(text.translate(_FORTRAN_EXPONENT))):
        raise InputError(f"{path}: {name} is {shown(text.strip())}, which is impossible")
    return value


def step_of(path: Path, name: str, rate: str) -> float:
    """The time step at a sampling rate that a header must hold."""
    if not 1e-3 <= (rate_hz := number(path, name, rate)) <= 1e6:
        raise InputError(f"{path}: {name} of {rate_hz:g} a second is impossible; correct it")
    return 1 / rate_hz


def signed(degrees: float | str, side: str) -> float:
    return -float(degrees) if side.upper() in ("S", "W") else float(degrees)


def blocks(path: Path, lines: Sequence[str], opening: re.Pattern[str]) -> list[tuple[int, int]]:
    """The first line of each channel of a file, and the line after its last."""
    starts = [index for index, line in enumerate(lines) if opening.match(line)]
    if not starts:
        raise InputError(f"{path}: no channel begins as the format requires; fetch the file again")
    return list(pairwise([*starts, len(lines)]))


def first_row(lines: Sequence[str], start: int = 0) -> int:
    """The index of the first line of numbers alone, or the count of the lines."""
    return next((i for i in range(start, len(lines)) if _ROW.match(lines[i])), len(lines))


def field_width(line: str) -> int:
    """The width of a field, from a Fortran format such as (8F10.5)."""
    found = re.search(r"\(\d*[IFE](\d{1,3})(?:\.\d*)?\)", line, re.IGNORECASE)
    return int(found[1]) if found else 10


def samples(
    path: Path, lines: Sequence[str], start: int, stop: int, width: int, indent: int = 0
) -> Floats:
    """As `numbers`, up to the line that marks the end of a channel."""
    end = next((i for i in range(start, stop) if _END.match(lines[i])), stop)
    return numbers(path, lines, start, end, width, indent)


def columns(path: Path, lines: Sequence[str], start: int, count: int, width: int) -> list[Floats]:
    """The columns of the rows from `start` on, each of which must hold `count` values."""
    values = numbers(path, lines, start, len(lines), width)
    rows = [index for index in range(start, len(lines)) if lines[index].strip()]
    if values.size != count * len(rows):
        at = next((i for i in rows if numbers(path, lines, i, i + 1, width).size != count), start)
        raise InputError(
            f"{path}, line {at + 1}: {shown(lines[at].strip())} does not hold {count} values; "
            "fetch the file again"
        )
    return list(values.reshape(-1, count).T)


def numbers(
    path: Path, lines: Sequence[str], start: int, stop: int, width: int = 0, indent: int = 0
) -> Floats:
    """The values in ``lines[start:stop]``, parted by blanks, by signs or every `width` columns."""
    block = lines[start:stop]
    text = " ".join(block).translate(_FORTRAN_EXPONENT)
    values = _finite(text.split())
    if values is None:
        values = _finite(_words(text))
    if values is not None:
        return values
    rows = []
    for index, line in enumerate(block, start + 1):
        text = line.rstrip().translate(_FORTRAN_EXPONENT)
        row = _finite(_words(text))
        if row is None and width:
            row = _finite([text[i : i + width] for i in range(indent, len(text), width)])
        if row is None:
            raise InputError(
                f"{path}, line {index}: {shown(line.strip())} is not a row of finite numbers; "
                "fetch the file again"
            )
        rows.append(row)
    return np.concatenate(rows)


def _words(text: str) -> list[str]:
    return re.sub(r"(?<=\d)-", " -", text).split()


def _finite(words: list[str]) -> Floats | None:
    try:
        values = np.fromiter(map(float, words), np.float64, len(words))
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def check_count(path: Path, stated: float, values: Floats) -> None:
    if stated != values.size:
        beyond = f", over the limit of {MAX_SAMPLES:,}," if stated > MAX_SAMPLES else ""
        raise InputError(
            f"{path}: the header states {stated:.12g} samples{beyond} but there are {values.size}; "
            "the file may be cut short, so fetch it again or correct the header"
        )


def check_peak(path: Path, stated: float | None, values: Floats, rounding: float = 0.0) -> None:
    """Compare the header's peak, which is printed to within `rounding`, with the samples'."""
    if not stated or not values.size:
        return
    peak = float(np.abs(values).max())
    if abs(peak - abs(stated)) > _PEAK_TOLERANCE * peak + rounding:
        raise InputError(
            f"{path}: the header states a peak of {abs(stated):.6g} but the samples reach "
            f"{peak:.6g}; if they were rescaled, correct the header's peak and unit"
        )


def check_printed_peak(path: Path, text: str | None, values: Floats) -> None:
    if text and text.strip():
        mantissa, _, power = text.strip().lower().replace("d", "e").partition("e")
        stated = number(path, "the peak", text)
        places = len(mantissa.partition(".")[2]) - float(power or 0)
        check_peak(path, stated, values, 10.0 ** -max(places, -30))


def start_time(path: Path, *parts: float) -> UTCDateTime:
    """The time of a year, month, day, hour, minute and second."""
    with suppress(ValueError, OverflowError, TypeError):
        hour, minute, second = parts[3:]
        start = UTCDateTime(*map(int, parts[:3])) + (3600 * hour + 60 * minute + second)
        if in_calendar(start.timestamp):
            return start
    stated = " ".join(f"{part:g}" for part in parts)
    raise InputError(f"{path}: the start time {stated} is impossible; correct it")


def stamp(path: Path, text: str) -> tuple[UTCDateTime | None, str]:
    """A date, with the year or the day first, and a time; and the zone that follows them."""
    if not re.search("[1-9]", text):
        return None, ""
    if found := _YEAR_FIRST.fullmatch(text):
        return start_time(path, *map(float, found.groups()[:6])), found[7].strip()
    if found := _DAY_FIRST.fullmatch(text):
        return start_time(path, *map(float, found.group(3, 2, 1, 4, 5, 6))), found[7].strip()
    raise InputError(
        f"{path}: the start time {shown(text)} cannot be read; write it as 2020/10/30 11:51:01.9"
    )


def make_trace(
    path: Path,
    values: Floats,
    dt_s: float,
    unit: str | None,
    pointing: Direction,
    *,
    start: UTCDateTime | None = None,
    zone: str | None = "",
    doubtful_clock: bool = False,
    place: Sequence[float | None] = (None, None, None),
    codes: dict[str, str] | None = None,
    part: str = "",
    recording: str = "",
    band_hz: Sequence[float | None] = (None, None),
    uncorrected: bool = False,
) -> Trace:
    """A trace with what its header states.

    `part` names one of a file's several channels. `recording` is a text that the components of
    one recording share, and that tells it from the station's others. `zone` is that of `start`:
    empty where the format fixes UTC, and None where nothing does.
    """
    if values.size < 2:
        raise InputError(f"{path}: holds fewer than two samples")
    if not 1e-6 <= dt_s <= 1e3:
        raise InputError(f"{path}: a time step of {dt_s:g} s is impossible; correct it")
    stats: dict[str, Any] = {"delta": dt_s, "channel": f"HN{pointing.letter or '?'}"}
    stats |= {key: code for key, code in (codes or {}).items() if code}
    if unit is not None:
        if motion_unit(unit) is None:
            raise InputError(f"{path}: {shown(unit)} is no unit of ground motion; correct it")
        stats["units"] = unit
    if start is not None:
        ahead_s = None if zone is None else zone_seconds(zone or "UTC")
        if ahead_s is None:
            problem = f"the unknown time zone {shown(zone)}" if zone else "no time zone"
            warn(f"{path}: the start has {problem}, and was taken as UTC")
        stats["starttime"] = start - (ahead_s or 0)
        doubtful_clock |= ahead_s is None
    clock = "none" if start is None else "doubtful" if doubtful_clock else "stated"
    latitude, longitude, elevation = place
    if latitude is not None and longitude is not None and abs(latitude) <= 90:
        stats["coordinates"] = AttribDict(
            {"latitude": latitude, "longitude": longitude, "elevation": elevation or 0.0}
        )
    angles = {"azimuth": pointing.azimuth_deg, "dip": pointing.dip_deg}
    stats |= {key: angle for key, angle in angles.items() if angle is not None}
    stats["accelerogram"] = AttribDict(
        {
            "name": f"{path.name}:{part}" if part else path.name,
            "folder": path.parent.name,
            "recording": recording,
            "band_hz": tuple(corner if corner and corner > 0 else None for corner in band_hz),
            "uncorrected": uncorrected,
            "clock": clock,
        }
    )
    return Trace(np.ascontiguousarray(values), stats)
