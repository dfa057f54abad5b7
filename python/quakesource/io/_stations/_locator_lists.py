"""The station lists of HYPO71, HYPOINVERSE, hypoDD and SEISAN. Needs no ObsPy."""

import re
from collections.abc import Callable
from pathlib import Path

from quakesource._base import InputError, warn
from quakesource.io._events import Cut, Row, cut_of
from quakesource.io._files import fixed_angle, fixed_number, read_text, shown

_HEADINGS = ("network", "station", "latitude", "longitude", "elevation_m", "p_delay")
_HYPO71 = re.compile(
    r"[^,;\t]{6}[ \d]\d[ \d.]{4}\d[ NS][ \d]{2}\d[ \d.]{4}\d[ EW]([ \d-]{3}\d| {4})"
)
_HYPOINVERSE = re.compile(r"\S.{4} .. .{4}..[ \d]\d [ \d.]{7}[ NS][ \d]{2}\d [ \d.]{7}[ EW]")
_OLD_HYPOINVERSE = re.compile(r"[^,;\t]{5}[ \d]\d [ \d]\d[\d.]\d\d[ NS][ \d]{2}\d [ \d.]{5}[ EW]")
_DEGREES = r"[ \t]+[+-]?\d{1,3}(\.\d*)?"
_HYPODD = re.compile(rf" *\w[\w-]*{_DEGREES}{_DEGREES}([ \t]+[+-]?[\d.]+)?\s*$")
_LAYER = re.compile(r"([ \d.]{7})([ \d.-]{7})([ \d.]{0,7})")
_UNREAD = {
    "a VELEST station list": r"^\(a\d,f7\.4,a1|^.{4,6}\d\.\d{4}[NS] [ \d]{3}\.\d{4}[EW]",
    "a list of NonLinLoc's GTSRCE or LOCSRCE lines": r"^(GT|LOC)SRCE ",
    "a GSE or IMS station list": r"^DATA_TYPE +(STATION|CHANNEL)",
    "a CSS 3.0 site table": r"\A\S+ +\d{7} +(-1|\d{7}) +-?\d+\.\d{4} +-?\d+\.\d{4} ",
    "KML": r"<kml[ >]",
}


def listed_stations(path: Path, start: str) -> Cut | None:
    """The cells of a station list in one of these formats; None for any other file."""
    if not (first := [line for _, line in _station_lines(start.split("\n"))]):
        return None
    for name, (pattern, parse) in _FORMATS.items():
        # A line of headings makes it a table, however its columns happen to be aligned.
        if 2 * sum(bool(pattern.match(line)) for line in first) >= len(first) and not any(
            re.search(r"(?i)(\b|_)lat.*lon|lon.*lat|enlem", line) and not pattern.match(line)
            for line in start.split("\n")
        ):
            return _cells(path, name, pattern, parse)
    return None


def refuse_if_known_list(path: Path, start: str) -> None:
    """For a file that no reader took: name its format, if it is one that is not read."""
    for name, pattern in _UNREAD.items():
        if re.search(pattern, start, re.M):
            raise InputError(
                f"{path}: this is {name}, which is not read; convert it to StationXML or to a "
                "table headed station, latitude, longitude and elevation_m"
            )


def listed_layers(path: Path, start: str) -> Cut | None:
    """The layers that follow the stations in SEISAN's STATION0.HYP and in HYPO71's input."""
    if not any(_HYPO71.match(line) for _, line in _station_lines(start.split("\n"))):
        return None
    lines = read_text(path).split("\n")
    last = _station_lines(lines)[-1][0]
    blocks = [block for block in _blocks(lines) if block[0][0] > last]
    if not blocks:
        raise InputError(f"{path}: lists stations, but no layers after them; give a velocity model")
    rows: list[tuple[int, Row | str]] = []
    ratio = blocks[1][0][1][15:20].strip() if len(blocks) > 1 else ""
    for number, line in blocks[0]:
        try:
            if not (found := _LAYER.match(line)):
                raise ValueError(line)
            vp, top, vs = (float(field.strip() or 0) for field in found.groups())
            vs = vs or (vp / float(ratio) if ratio else 0)
        except (ValueError, ZeroDivisionError):
            rows.append((number, f"{shown(line.strip())} or the Vp/Vs below it cannot be read"))
        else:
            rows.append((number, {"top_km": str(top), "vp": str(vp), "vs": str(vs or "")}))
    return cut_of(rows, ("top_km", "vp", "vs"))


def _blocks(lines: list[str]) -> list[list[tuple[int, str]]]:
    """The runs of lines between blank ones, without the settings and comments."""
    blocks: list[list[tuple[int, str]]] = [[]]
    for number, line in enumerate(lines, 1):
        if not line.strip():
            blocks += [[]] * bool(blocks[-1])
        elif not line.upper().startswith(("RESET", "HEAD ", "#")):
            blocks[-1].append((number, line.ljust(90)))
    return [block for block in blocks if block]


def _station_lines(lines: list[str]) -> list[tuple[int, str]]:
    """Up to the layers, if there are any."""
    kept: list[tuple[int, str]] = []
    for block in _blocks(lines):
        if kept and re.match(r" *\d+\.\d* +-?\d+\.?\d*(?![\d.NS])", block[0][1][:15]):
            break
        kept += block
    return kept


def _cells(
    path: Path, name: str, pattern: re.Pattern[str], parse: Callable[[str, int], Row | None]
) -> Cut:
    lines = _station_lines(read_text(path).split("\n"))
    # Where minutes have no point, SEISAN means thousandths and HYPO71 hundredths.
    is_seisan = path.suffix.lower() == ".hyp" or any(line[8:13].isdigit() for _, line in lines)
    rows: list[tuple[int, Row | str]] = []
    seen = set()
    for number, line in lines:
        try:
            if not pattern.match(line):
                raise ValueError(line)
            row = parse(line, 3 if is_seisan else 2)
        except ValueError:
            rows.append((number, f"{shown(line.strip())} is no station of {name}; correct it"))
            continue
        # HYPOINVERSE repeats a station for each of its channels.
        if row is not None and (values := tuple(row.values())) not in seen:
            seen.add(values)
            rows.append((number, row))
    if name == "hypoDD" and path.suffix.lower() not in (".dat", ".sta", ".sel"):
        warn(
            f"{path}: has no header, so it was read as hypoDD's station, latitude, longitude and "
            "elevation in metres; add a header line to confirm it"
        )
    return cut_of(rows, _HEADINGS)


def _place(latitude: str, longitude: str, height: str, delay: str, places: int) -> Row:
    """Each angle is degrees, minutes and a letter. A blank letter is north or west."""
    north = fixed_angle(latitude[:2], latitude[2:-1], places, latitude[-1] == "S")
    east = fixed_angle(longitude[:3], longitude[3:-1], places, longitude[-1] != "E")
    row = {"latitude": str(north), "longitude": str(east), "elevation_m": height}
    return row | {"p_delay": str(fixed_number(delay, 2))}


def _hypo71(line: str, places: int) -> Row | None:
    """None for a station that is marked as not to be used."""
    if (code := line[:6].strip()).startswith(("-", "*")):
        return None
    delay = line[27:34] if "." in line[27:34] else line[28:33]
    return {"station": code} | _place(line[6:14], line[14:23], line[23:27], delay, places)


def _hypoinverse(line: str, _: int) -> Row:
    height = ("-" if line[85] == "-" else "") + line[38:42].strip()
    place = _place(line[15:26], line[26:38], height, line[49:54], 4)
    return {"station": line[:5], "network": line[6:8].strip("-")} | place


def _old_hypoinverse(line: str, _: int) -> Row:
    return {"station": line[:4]} | _place(line[5:14], line[14:24], line[24:28], line[35:40], 2)


def _hypodd(line: str, _: int) -> Row:
    return dict(zip(_HEADINGS[1:], line.split(), strict=False))


_FORMATS: dict[str, tuple[re.Pattern[str], Callable[[str, int], Row | None]]] = {
    "HYPOINVERSE": (_HYPOINVERSE, _hypoinverse),
    "HYPOINVERSE's old layout": (_OLD_HYPOINVERSE, _old_hypoinverse),
    "HYPO71 or SEISAN": (_HYPO71, _hypo71),
    "hypoDD": (_HYPODD, _hypodd),
}
