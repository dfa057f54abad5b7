"""ISF/IMS, Nordic and NonLinLoc readings, cut into cells for the table reader.

ObsPy's readers are slow on a bulletin, and its ISF reader takes neither hour 24 nor second 60.
"""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

from quakesource.io._events._listed import Cut, Row, cut_of
from quakesource.io._events._locator_files import is_locator_file, locator_readings
from quakesource.io._events._phase_table import REJECTING_CODES, weight_of_code
from quakesource.io._files import decode, read_text, shown

# The number of a line, and its reading or what is wrong with it.
Readings = Iterator[tuple[int, Row | str]]

_HEADINGS = (
    *("event", "network", "station", "phase", "time", "uncertainty", "used"),
    *("location", "channel", "onset", "polarity", "amplitude_nm", "period", "stated_weight"),
)
_ISF_START = re.compile(r"^(DATA_TYPE +BULLETIN +(IMS|ISF)|Sta +Dist +EvAz +Phase)", re.I | re.M)
_ISF_ORIGIN = re.compile(r"(\d{4})/(\d\d)/(\d\d) (\d\d):(\d\d):")
_ISF_BLOCK = re.compile(r" *(Date|Year|Magnitude|Effects|Net) +[A-Z][A-Za-z]|DATA_TYPE|STOP *$")
_NORDIC_ORIGIN = re.compile(r" (\d{4}) ([ \d]\d)([ \d]\d).([ \d]{2})([ \d]{2}) [ \d.]{4}.[LRD]")
_NONLINLOC = re.compile(r"^[ \t]*(?:\S+[ \t]+){6}\d{8}[ \t]+\d{1,4}[ \t]+\S+[ \t]+GAU\b", re.M)


def phase_cells(path: Path, head: bytes) -> Cut | None:
    """The cells of a file in one of these formats; None for any other."""
    if (parse := _parser(decode(head))) is None:
        return None
    return cut_of(parse(read_text(path).split("\n")), _HEADINGS)


def _parser(start: str) -> Callable[[list[str]], Readings] | None:
    if _ISF_START.search(start):
        return _isf
    if _NONLINLOC.search(start):
        return _nonlinloc
    if any(map(_NORDIC_ORIGIN.match, start.split("\n", 10)[:10])):
        return _nordic
    return locator_readings if is_locator_file(start) else None


def _start(found: re.Match[str]) -> datetime | None:
    year, month, day, hour, minute = (int(part.replace(" ", "0")) for part in found.groups())
    try:
        return datetime(year, month, day) + timedelta(hours=hour, minutes=minute)
    except (ValueError, OverflowError):
        return None


def _timed(row: Row, clock: tuple[str, str, str], origin: datetime | None) -> Row | str:
    """Add the time of day, on whichever date puts it nearest the origin."""
    if not "".join(clock).strip():
        return row
    if origin is None:
        return "no valid origin line gives this reading its date; add or correct it"
    try:
        hour, minute, second = (float(part.strip() or 0) for part in clock)
        if 0 <= hour <= 48 and 0 <= minute <= 60 and 0 <= second < 1000:
            lag_s = 3600 * (hour - origin.hour) + 60 * (minute - origin.minute) + second
            time = origin + timedelta(seconds=(lag_s + 43200) % 86400 - 43200)
            return row | {"time": time.isoformat(timespec="microseconds")}
    except (ValueError, OverflowError):
        pass
    return f"{shown(':'.join(clock))} is not a time of day; correct it"


def _isf(lines: list[str]) -> Readings:
    event, origin, in_phases = "", None, False
    for number, line in enumerate(lines, 1):
        words = line.lower().split()
        if not words or words[0].startswith("("):
            continue
        if words[0] == "event":
            event = line.split()[1] if len(words) > 1 else f"line{number}"
            origin, in_phases = None, False
        elif words[:2] == ["sta", "dist"]:
            in_phases = True
        elif _ISF_BLOCK.match(line):
            in_phases = False
        elif in_phases:
            line = line.ljust(102)
            row = {"event": event, "station": line[:5], "phase": line[19:27], "onset": line[101]}
            row |= {"polarity": line[100], "amplitude_nm": line[83:92], "period": line[93:98]}
            yield number, _timed(row, (line[28:30], line[31:33], line[34:40]), origin)
        elif found := _ISF_ORIGIN.match(line):
            origin = _start(found)


def _nordic(lines: list[str]) -> Readings:
    event, origin, is_wide = "", None, False
    names: set[str] = set()
    for number, text in enumerate(lines, 1):
        line = text.ljust(80)
        if not text.strip():
            event, origin = "", None
        elif found := _NORDIC_ORIGIN.match(line):
            # Further origin lines, before the blank line that ends an event, are other solutions.
            if not event:
                origin = _start(found)
                second = line[16:18].replace(" ", "0")
                event = f"{origin:%Y%m%dT%H%M}{second}" if origin else f"line{number}"
                event += f"-line{number}" * (event in names)
                names.add(event)
        elif line.startswith(" STAT "):
            is_wide = line[6:9] == "COM"
        elif line[79] in " 4":
            # Without a line of headings, the second format shows in the place of its seconds.
            wide = is_wide or re.fullmatch(r"[ \d]{4} [ \d]\d\.\d{3}", line[26:37])
            row, clock = _nordic_2(line) if wide else _nordic_1(line)
            if not row["phase"].startswith(("BAZ", "END")):
                yield number, _timed(row | {"event": event}, clock, origin)


def _nordic_1(line: str) -> tuple[Row, tuple[str, str, str]]:
    is_long = line[14] not in " 0123456789"
    row = {"station": line[1:6], "onset": line[9], "amplitude_nm": line[33:40]}
    row["channel"] = line[6:8]
    row |= {"period": line[41:45], **_nordic_use(line[8] if is_long else line[14])}
    row |= {"phase": line[10:18]} if is_long else {"phase": line[10:14], "polarity": line[16]}
    return row, (line[18:20], line[20:22], line[22:29])


def _nordic_2(line: str) -> tuple[Row, tuple[str, str, str]]:
    row = {"station": line[1:6], "network": line[10:12], "onset": line[15], "phase": line[16:24]}
    row |= {"channel": line[6:9], "location": line[12:14]}
    if row["phase"].startswith(("A", "IA")):
        row |= {"amplitude_nm": line[37:44], "period": line[44:50]}
    else:
        row["polarity"] = line[43]
    return row | _nordic_use(line[24]), (line[26:28], line[28:30], line[30:37])


def _nordic_use(code: str) -> Row:
    row = {"used": "no" if code in map(str, REJECTING_CODES) else ""}
    return row | {"stated_weight": str(weight_of_code(int(code))) if code in "01234" else ""}


def _nonlinloc(lines: list[str]) -> Readings:
    event, is_comment = "", False
    names: set[str] = set()
    for number, line in enumerate(lines, 1):
        words = line.partition(">")[0].split()
        if not words or words[0] in ("END_PHASE", "END_NLLOC"):
            event, is_comment = "", False
        elif words[0] == "PUBLIC_ID" and len(words) > 1 and words[1] != "None":
            event = re.split("[/=]", words[1])[-1]
        elif words[0] in ("NLLOC", "PHASE"):  # around the readings in a file of results
            is_comment = words[0] == "NLLOC"
        elif is_comment or words[0].startswith(("#", "!", "PUBLIC_ID")):
            continue
        elif isinstance(reading := _observation(words), str):
            yield number, reading
        else:
            if not event:
                event = re.sub("[-:]", "", reading["time"][:19])
                event += f"-line{number}" * (event in names)
                names.add(event)
            yield number, reading | {"event": event}


def _observation(words: list[str]) -> Row | str:
    """The amplitude is left out, since the format gives it no unit."""
    stamp = f"{words[6]}{words[7].zfill(4)}" if len(words) >= 11 else ""
    found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)([01]\d|2[0-4])([0-5]\d|60)", stamp)
    if not found or (start := _start(found)) is None:
        return f"{shown(' '.join(words))} is not a NonLinLoc observation; correct it"
    row = {"station": words[0], "onset": words[3], "phase": words[4], "uncertainty": words[10]}
    row["polarity"] = {"+": "C", "-": "D"}.get(words[5], words[5])
    row["used"] = "no" if len(words) > 14 and re.fullmatch(r"0\.?0*(e.*)?", words[14]) else ""
    row["stated_weight"] = words[14] if len(words) > 14 else ""
    return _timed(row, (str(start.hour), str(start.minute), words[8]), start)
