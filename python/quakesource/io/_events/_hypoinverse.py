"""HYPO71's phase cards, and HYPOINVERSE's archives and summaries in the old and Y2000 layouts."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from quakesource.io._events._listed import Entries, Listed, Row
from quakesource.io._files import fixed_angle, fixed_number, shown

_MINUTE = r"[ \d]\d[ \d]\d[ \d]{4}"
_CARD = re.compile(rf".{{4}}[^\d,;\t]{{2}}.[ \d].[ \d]\d{_MINUTE}[ \d.-]{{5}}")
_Y2000 = re.compile(rf"[^,;\t]{{16}}[ \d][12]\d{{3}}{_MINUTE}[ \d.-]{{5}}")
_PLACE = r"[ \d.]{4}[ \d]{2}[ NS][ \d.]{4}[ \d]{3}[ EW][ \d.]{4}[ \d.-]{5}"
_ORIGINS = (
    re.compile(rf"((?:19|20)\d\d{_MINUTE}){_PLACE}"),
    re.compile(rf"([ \d]\d{_MINUTE}){_PLACE}"),
)
_POLARITIES = dict.fromkeys("UC+uc", "C") | dict.fromkeys("D-d", "D")
_LONGEST_EVENT = timedelta(hours=1)


def is_hypoinverse(start: str) -> bool:
    lines = [line for _, line in _lines(start.split("\n")) if line[:4].strip()]
    known = sum(bool(_is_reading(line) or _origin_line(line)) for line in lines)
    return 2 * known >= len(lines) > 0


def hypoinverse(lines: list[str]) -> Iterator[Listed]:
    """A line without a station ends an event, and may bear its id."""
    block: Entries[str] = []
    for number, line in _lines(lines):
        ends = not line[:4].strip()
        if block and (ends or (not _is_reading(line) and _origin_line(line))):
            yield _event(block, line[62:72].strip() if ends else "")
            block = []
        if not ends:
            block.append((number, line))
    if block:
        yield _event(block, "")


def _lines(lines: list[str]) -> Iterator[tuple[int, str]]:
    numbered = enumerate(lines, 1)
    return ((number, line.ljust(150)) for number, line in numbered if line[:1] not in ("$", "#"))


def _is_reading(line: str) -> bool:
    return bool(_Y2000.match(line) or _CARD.match(line))


def _origin_line(line: str) -> re.Match[str] | None:
    return _ORIGINS[0].match(line) or _ORIGINS[1].match(line)


def _event(block: Entries[str], last_id: str) -> Listed:
    first, line = block[0]
    header = None if _is_reading(line) else _origin_line(line)
    ids = (last_id, line[136:146].strip() if header and len(header[1]) == 12 else "")
    event = Listed(first, next((name for name in ids if name.isdigit() and name.strip("0")), ""))
    if header:
        try:
            event.origin = _origin(line, header[1])
        except ValueError:
            event.origin = f"{shown(line.strip())} is not a HYPOINVERSE origin; correct it"
    begun = None
    for number, line in block[bool(header) :]:
        try:
            minute, rows = _y2000(line) if _Y2000.match(line) else _card(line, bool(header))
        except ValueError:
            fault = f"{shown(line.strip())} is not a reading of HYPO71 or HYPOINVERSE; correct it"
            event.readings.append((number, fault))
            continue
        if rows and abs(minute - (begun := begun or minute)) > _LONGEST_EVENT:
            fault = f"{minute} is far from the event's first reading; correct it, or end the event"
            event.readings.append((number, f"{fault} with a blank line"))
        else:
            event.readings += [(number, row) for row in rows]
    return event


def _origin(line: str, stamp: str) -> Row | None:
    """None for an event that is yet to be located."""
    rest = line[len(stamp) :]
    if not rest[4:19].strip(" 0"):
        return None
    if len(stamp) == 12:
        sizes = [(line[147:150], 2, line[146]), (line[70:73], 2, "D"), (line[36:39], 2, "X")]
    else:
        sizes = [(line[67:69], 1, "D"), (line[34:36], 1, "X")]
    given = ((fixed_number(text, places), label) for text, places, label in sizes)
    size, label = next((each for each in given if each[0]), ("", ""))
    return {
        "time": _time(_minute(stamp), rest[:4]),
        "latitude": str(fixed_angle(rest[4:6], rest[7:11], 2, rest[6] == "S")),
        "longitude": str(fixed_angle(rest[11:14], rest[15:19], 2, rest[14] != "E")),
        "depth_km": str(fixed_number(rest[19:24], 2)) if rest[19:24].strip() else "",
        "magnitude": str(size),
        "magnitude_type": {"D": "Md", "L": "ML", "W": "Mw"}.get(label, ""),
    }


def _y2000(line: str) -> tuple[datetime, list[Row]]:
    minute = _minute(line[17:29])
    codes = {"station": line[:5], "network": line[5:7], "location": line[111:113]}
    codes["channel"] = line[9:12].strip("-")
    phases = (("P", line[13:17], line[29:34]), ("S", line[46:50], line[41:46]))
    return minute, [
        codes | _phase(wave, remark) | {"time": _time(minute, seconds)}
        for wave, remark, seconds in phases
        if remark[:2].strip() and seconds.strip()
    ]


def _card(line: str, is_archive: bool) -> tuple[datetime, list[Row]]:
    if not _CARD.match(line):
        raise ValueError(line)
    minute, codes, rows = _minute(line[9:19]), {"station": line[:4]}, []
    if is_archive and re.fullmatch("[A-Z0-9]{5}", line[95:100]):
        codes |= {"channel": line[95:98], "network": line[98:100]}
    # An archive has other numbers where a card has the correction of its clock.
    clock_s = fixed_number(line[65:70], 2) if "." in line[65:70] and not is_archive else 0.0
    for wave, remark, seconds in (("P", line[4:8], line[19:24]), ("S", line[36:40], line[31:36])):
        # HYPO71 needs no remark, but an archive fills the seconds of a phase that was not read.
        unremarked = not is_archive and "." in seconds and fixed_number(seconds, 2)
        if seconds.strip() and (remark[:2].strip() or unremarked):
            rows.append(codes | _phase(wave, remark) | {"time": _time(minute, seconds, clock_s)})
    if line[7] == "9" and not is_archive:  # the clock is wrong, and only S - P holds
        rows = [row | {"used": "no"} for row in rows]
    return minute, rows


def _phase(wave: str, remark: str) -> Row:
    """From four columns: the onset and wave or the phase, the first motion, and the weight."""
    code, name = int(remark[3].strip() or 0), remark[:2].capitalize()
    return {
        "phase": name if re.fullmatch(f"{wave}[gnb]", name) else wave,
        "onset": remark[0],
        "polarity": _POLARITIES.get(remark[2], "") if wave == "P" else "",
        "used": "no" if code >= 4 else "",
        "stated_weight": str(max(1 - code / 4, 0)),
    }


def _minute(stamp: str) -> datetime:
    digits = stamp.replace(" ", "0")
    year = int(digits[:-8])
    if len(digits) == 10:
        now = datetime.now(UTC).year
        year = now - (now - year) % 100
    month, day, hour, minute = map(int, re.findall("..", digits[-8:]))
    if hour > 24 or minute > 60 or not 1800 < year < 2200:
        raise ValueError(stamp)
    return datetime(year, month, day) + timedelta(hours=hour, minutes=minute)


def _time(minute: datetime, seconds: str, clock_s: float = 0.0) -> str:
    lag = timedelta(seconds=fixed_number(seconds, 2) + clock_s)
    return (minute + lag).isoformat(timespec="microseconds")
