"""The CSV of the ISC's catalogue search, whose rows hold any number of magnitudes."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from quakesource._base import InputError
from quakesource.io._events._listed import Cut, Row, cut_of
from quakesource.io._files import open_text, shown
from quakesource.io._table import plain

_HEADER = re.compile("eventid(type)?authordatetimelatlondepthdepfix(authortypemag)*")
_OF_ORIGIN = ("date", "time", "latitude", "longitude", "depth_km", "depth_fixed")
_HEADINGS = ("id", "event_type", *_OF_ORIGIN, "magnitude", "magnitude_type")
# By the second letter of ISF's codes; the first says whether the type is known or suspected.
_TYPES = {
    "e": "earthquake",
    "h": "chemical explosion",
    "i": "induced or triggered event",
    "m": "mining explosion",
    "n": "nuclear explosion",
    "r": "rock burst",
    "s": "landslide",
    "x": "experimental explosion",
}
# Above this Ms, mb and ML have saturated.
_SATURATED = 6.0


def is_isc_csv(start: str) -> bool:
    return any(_is_header(line) for line in start.split("\n"))


def isc_cells(path: Path) -> Cut:
    return cut_of(_rows(path), _HEADINGS)


def _is_header(line: str) -> bool:
    return "depfix" in line.lower() and bool(_HEADER.fullmatch(plain(line[:2000])))


def _rows(path: Path) -> Iterator[tuple[int, Row | str]]:
    delimiter, has_type = "", False
    with open_text(path) as file:
        for number, line in enumerate(file, 1):
            if _is_header(line):
                delimiter = max(",;\t|", key=line.count)
                has_type = plain(line[:2000]).startswith("eventidtype")
            elif line.strip(' \t\n",;|') == "STOP":
                delimiter = ""
            elif delimiter and re.match(r'[\s"]*\d', line):
                try:
                    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                except csv.Error:
                    raise InputError(f"{path}, line {number}: damaged; download it again") from None
                yield number, _row([cell.strip() for cell in cells], has_type)
            elif delimiter and re.search(r"\d\d:\d\d:\d\d", line) and line.count(delimiter) > 5:
                yield number, f"{shown(line.strip())} has no event id; fill it in"


def _row(cells: list[str], has_type: bool) -> Row | str:
    name, *rest = cells
    code = rest.pop(0).lower() if has_type and rest else ""
    if len(rest) < len(_OF_ORIGIN):
        return f"{shown(','.join(cells))} is not a row of the ISC's catalogue; correct it"
    row = dict(zip(_OF_ORIGIN, rest[1:], strict=False))
    sizes = [pair for pair in zip(rest[8::3], rest[9::3], strict=False) if pair[1]]
    scale, size = min(sizes, key=_rank, default=("", ""))
    kind = _TYPES.get(code[1:], "")
    return row | {"id": name, "event_type": kind, "magnitude": size, "magnitude_type": scale}


def _rank(magnitude: tuple[str, str]) -> int:
    scale, size = magnitude[0].lower(), magnitude[1].replace(",", ".")
    if scale.startswith("mw") and scale not in ("mwp", "mw(mb)", "mw(mwp)"):
        return 0
    is_large = re.fullmatch(r"\d(\.\d*)?", size) and float(size) >= _SATURATED
    return 1 if scale.startswith(("ms", "mw")) and is_large else 2
