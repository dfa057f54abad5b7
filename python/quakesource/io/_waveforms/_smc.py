"""The SMC format of the United States Geological Survey."""

import re
from pathlib import Path

from obspy import Trace, UTCDateTime

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._peer import parse_title

_FIRST_LINE = re.compile(
    r"\s*\d +(UNKNOWN|(UN)?CORRECTED ACC|VELOC|DISPLAC|RESPONSE|FOURIER)", re.I
)
_INTEGERS_AT, _REALS_AT, _COMMENTS_AT = 11, 17, 27
_NO_INTEGER, _NO_REAL = -32768, 1e38
# The format fixes the centimetre, and its first digit gives the quantity.
_UNITS = {"1": "cm/s2", "2": "cm/s2", "3": "cm/s", "4": "cm"}
_QUANTITIES = {"ACCELERATION": "cm/s2", "VELOCITY": "cm/s", "DISPLACEMENT": "cm"}


def looks_like_smc(head: str) -> bool:
    return bool(_FIRST_LINE.match(head))


def read_smc(path: Path, lines: list[str]) -> list[Trace]:
    kind = lines[0].strip()[:1]
    if kind not in ("0", *_UNITS):
        raise InputError(f"{path}: holds spectra, not a record")
    whole = text.numbers(path, lines, _INTEGERS_AT, _REALS_AT, 10).tolist()
    real = text.numbers(path, lines, _REALS_AT, _COMMENTS_AT, 15).tolist()
    if (len(whole), len(real)) != (48, 50):
        raise InputError(
            f"{path}: the SMC header lacks its 48 integers and 50 reals; fetch it again"
        )
    integers = [None if value == _NO_INTEGER else value for value in whole]
    reals = [None if abs(value) > _NO_REAL else value for value in real]
    if not reals[1]:
        raise InputError(
            f"{path}: no sampling rate, so the steps are uneven; use the corrected file"
        )
    first = _COMMENTS_AT + max(0, int(integers[15] or 0))
    values = text.numbers(path, lines, first, len(lines), 14 if integers[46] == 8 else 10)
    text.check_count(path, integers[16] or 0, values)
    if kind in "012":
        text.check_peak(path, max(abs(reals[29] or 0), abs(reals[31] or 0)), values)

    comments = [line.lstrip("| ") for line in lines[_COMMENTS_AT:first]]
    unit = _UNITS.get(kind)
    if unit is None:
        named = [unit for name, unit in _QUANTITIES.items() if name in " ".join(comments).upper()]
        unit = named[0] if len(named) == 1 else None
    site = re.match(r"\s*station\s*=(.*?)component\s*=(.*)", lines[5], re.IGNORECASE)
    event, station = lines[3].strip("* "), lines[2].strip("* ") or (site[1].strip() if site else "")
    # A fifth character after the station's four tells its components apart.
    if re.fullmatch(rf"\w{{4}}[A-C{re.escape(path.stem[-1:])}]", lines[2].strip(), re.IGNORECASE):
        station = station[:4] if station[-1].isalpha() else station
    pointing = text.direction(site[2] if site else "")
    if integers[12] in (0, 180):
        pointing = text.direction("DOWN" if integers[12] else "UP")
    elif integers[12] == 90 and integers[13] is not None:
        pointing = text.towards(integers[13])
    if not station and len(comments) > 2 and comments[1].startswith("PEER"):
        event, station, pointing = parse_title(comments[2])
    trace = text.make_trace(
        path,
        values,
        1 / reals[1],
        unit,
        pointing,
        start=_start(path, integers[1:7]),
        # Film without a time code is dated by the earthquake's minute.
        doubtful_clock=not (integers[5] or integers[6]),
        place=reals[10:13],
        codes={"station": station},
        recording=f"{event} {site[1].strip() if site else ''}",
        uncorrected=kind == "1",
    )
    return [trace]


def _start(path: Path, parts: list[float | None]) -> UTCDateTime | None:
    year, day, hour, minute, second, millisecond = (part or 0 for part in parts)
    if not year or not day:
        return None
    return text.start_time(
        path, year, 1, 1, 24 * (day - 1) + hour, minute, second + millisecond / 1e3
    )
