"""Split dates and clock times, as text, into their numbers.

A column holds few *shapes* (its cells with every digit made 0). Each shape is matched once, and
the digits of all its cells are then read together, which keeps a million rows quick.
"""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource.io._table._headings import ZONE_HOURS
from quakesource.io._table._numbers import Cells, is_blank
from quakesource.io._table._text_arrays import as_ascii, as_text, distinct

Floats = NDArray[np.float64]

# fmt: off
MONTHS = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
]
# fmt: on
_SHAPE = str.maketrans("\n\xa0\u202f−–‑", "   ---")
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_DATES = (
    r"(?P<year>0000)(?:[-/. _]|年) ?(?P<month>00?)(?:[-/. _]|月) ?(?P<day>00?)日?",
    r"(?P<a>00?)[-/. ] ?(?P<b>00?)[-/. ] ?(?P<c>0000|00)",
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/, ]*(?P<year>0000|00)",
    rf"{_NAME}[-/ ]+(?P<day>00?)(?:st|nd|rd|th)?[-/, ]+(?P<year>0000)",
    rf"(?P<year>0000)[-/ ]?{_NAME}[-/ ]?(?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<year>0000)[-.,/:](?P<ordinal>000)",
)
_FRACTION = r"(?:[.,](?P<fraction>0{0,20}))?"
_CLOCKS = (
    rf"(?P<hour>00?)[:h] ?(?P<minute>00?)(?:[:m] ?(?P<second>00?){_FRACTION}s?)?",
    rf"(?P<hour>00?)[-. _](?P<minute>00?)[-. _](?P<second>00?){_FRACTION}",
    rf"(?P<hour>00)(?P<minute>00)(?P<second>00){_FRACTION}",
)
_ZONE = r"(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[+-]) ?(?P<zone_h>00?)(?::?(?P<zone_m>00))?)?"
_TAIL = rf" ?(?:(?P<half>[ap])(?:\. ?)?m\.?)? ?\(?{_ZONE}\)?"
_WEEKDAY = r"'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_PATTERNS = [
    *(
        rf"{_WEEKDAY}{date}(?:t|[ ,_:-]+| at ){clock}{_TAIL}"
        for date in _DATES
        for clock in _CLOCKS
    ),
    rf"{_DATES[5]}{_CLOCKS[2]}{_TAIL}",
    *(rf"{_WEEKDAY}{date}z?" for date in _DATES),
    *(f"'?{clock}{_TAIL}" for clock in _CLOCKS),
    rf"(?P<epoch_s>0{{9,10}}){_FRACTION}",
    r"(?P<epoch_ms>0{13})(?:\.0)?",
]
_DIGITS = ("year", "month", "day", "ordinal", "a", "b", "c", "hour", "minute", "second")


@dataclass
class Stamps:
    """The numbers in each cell, NaN where it has none; `a`, `b`, `c` are in an unknown order."""

    parts: dict[str, Floats]
    unreadable: NDArray[np.bool_]


def split_stamps(cells: Cells) -> Stamps:
    parts: dict[str, Floats] = defaultdict(lambda: np.full(len(cells), np.nan))
    unreadable = np.zeros(len(cells), bool)
    for shape, rows, digits in _shapes(cells):
        if is_blank(shape):
            continue
        found = next(filter(None, (re.fullmatch(p, shape, re.I) for p in _PATTERNS)), None)
        numbers = None if found is None else _read(found, digits)
        if numbers is None:
            unreadable[rows] = True
        for name, values in (numbers or {}).items():
            parts[name][rows] = values
    return Stamps(parts, unreadable)


def _shapes(cells: Cells) -> Iterator[tuple[str, NDArray[np.intp], NDArray[Any]]]:
    """Each shape, the rows that have it, and the codes of their characters."""
    fixed: Cells | None = as_ascii(cells)
    if fixed is None:
        fixed = np.array([text[:81].replace("\0", "?") for text in as_text(cells).tolist()], "U")
    code = np.uint8 if fixed.dtype.kind == "S" else np.uint32
    codes: NDArray[Any] = fixed.view(code).reshape(len(cells), -1)
    zeroed = np.where(codes - ord("0") < 10, ord("0"), codes)  # unsigned, so the rest wrap around
    shapes, index = distinct(zeroed.view(fixed.dtype).ravel())
    groups = np.split(np.argsort(index, kind="stable"), np.cumsum(np.bincount(index))[:-1])
    for shape, rows in zip(shapes.astype("U").tolist(), groups, strict=True):
        yield shape.translate(_SHAPE), rows, codes[rows]


def month_number(name: str) -> int | None:
    name = name.lower().rstrip(".")
    numbers = (i for i, month in enumerate(MONTHS, 1) if len(name) > 2 and month.startswith(name))
    return next(numbers, None)


def full_year(year: Floats) -> Floats:
    """Two-digit years lie in the hundred years up to the present."""
    now = datetime.date.today().year
    return np.where((year >= 0) & (year < 100), now - (now - year) % 100, year)


def zone_seconds(text: str) -> float | None:
    """The offset from UTC of a zone such as JST, +09:00 or UTC+5.5."""
    found = re.fullmatch(r"([a-z]*) ?(?:([+-]) ?(\d\d?)(?::?(\d\d)|(\.\d+))?)?", text.lower())
    if not found or not text or found[1] not in ("", *ZONE_HOURS):
        return None
    if not found[2]:
        return 3600.0 * ZONE_HOURS[found[1]]
    hours = int(found[3]) + int(found[4] or 0) / 60 + float(found[5] or 0)
    return 3600 * hours * int(found[2] + "1") if hours <= 14 else None


def _read(found: re.Match[str], digits: NDArray[Any]) -> dict[str, Floats | float] | None:
    groups = {name: text.lower() for name, text in found.groupdict().items() if text}

    def number(name: str) -> Floats:
        value = np.zeros(len(digits))
        for position in range(*found.span(name)):
            value = 10 * value + (digits[:, position] - ord("0"))
        return value

    parts: dict[str, Floats | float] = {name: number(name) for name in _DIGITS if name in groups}
    fraction = number("fraction") / 10.0 ** len(groups["fraction"]) if "fraction" in groups else 0.0
    if "epoch_s" in groups or "epoch_ms" in groups:
        whole = number("epoch_s") if "epoch_s" in groups else number("epoch_ms") // 1000
        rest = fraction if "epoch_s" in groups else number("epoch_ms") % 1000 / 1000
        days, seconds = np.divmod(whole, 86400)
        clock = {"hour": seconds // 3600, "minute": seconds // 60 % 60, "second": seconds % 60}
        return {"days": days, **clock, "second": clock["second"] + rest, "zone": 0.0}
    if "second" in groups:
        parts["second"] += fraction
    if "name" in groups:
        if (month := month_number(groups["name"])) is None:
            return None
        parts["month"] = month
    if "year" in groups and len(groups["year"]) == 2:
        parts["year"] = full_year(number("year"))
    if "half" in groups:
        hour = number("hour")
        afternoon = 12 * (groups["half"] == "p")
        parts["hour"] = np.where(hour > 12, hour if afternoon else 99, hour % 12 + afternoon)
    if "sign" in groups:
        offset = 3600 * number("zone_h") + 60 * number("zone_m")
        parts["zone"] = int(groups["sign"] + "1") * offset
    elif "zone" in groups:
        if groups["zone"] not in ZONE_HOURS:
            return None
        parts["zone"] = 3600.0 * ZONE_HOURS[groups["zone"]]
    return parts
