"""Turn cells into numbers, whichever way their writer's locale spells them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakesource import _core
from quakesource.io._files import shown
from quakesource.io._table._headings import plain
from quakesource.io._table._text_arrays import as_ascii, as_text
from quakesource.io._table.columns import Number

Cells = np.ndarray[Any, Any]
Problems = dict[int, str]

_BLANKS = "- -- --- – — ? . * na n/a n.a. nan nat null none nil #n/a unknown".split()  # noqa: SIM905
_BLANK = frozenset(["", *_BLANKS, *map(str.upper, _BLANKS), *map(str.title, _BLANKS), "NaN", "NaT"])
_NAN = re.compile("[+-]?nan", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans("−–‒‐‑\xa0\u202f\u2009’′″”º˚", "-----   ''\"\"°°")
_DECIMAL = re.compile(r"[+-]?(\d+(?:\.\d*)?|\.\d+)([ed][+-]?\d+)?", re.IGNORECASE)
# 1,234 and 1.234 are each a fraction in one country and a whole number in another.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_PART = r"(\d+(?:[.,]\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"([+-]?)(\d+)(?: ?[°d:] ?| ){_PART}(?:(?: ?['m:] ?| ){_PART} ?(?:\"|'')?| ?')?"
)


def is_blank(text: str) -> bool:
    return text in _BLANK


def are_blank(cells: Cells) -> NDArray[np.bool_]:
    blank: NDArray[np.bool_] = np.strings.str_len(cells) <= max(map(len, _BLANK))
    blank[blank] = list(map(is_blank, as_text(cells[blank]).tolist()))
    return blank


def decimal_mark(columns: Iterable[Cells], *, ungrouped: bool = False) -> str:
    """The mark that the cells prove to be decimal: "." or ",", both, or neither.

    `ungrouped` numbers, such as latitudes, never reach a thousand.
    """
    marks: set[str] = set()
    for cells in columns:
        for text in as_text(cells[:2000]).tolist() if cells.dtype.kind in "ST" else ():
            if ("." in marks or "." not in text) and ("," in marks or "," not in text):
                continue
            found = re.search(r"\d([.,])\d+(?:[eE][+-]?\d+)?\D*$", text)
            number = re.sub(r"^[^\d]+|[^\d]+$", "", text)
            if found and text.count(found[1]) == 1 and (ungrouped or not _EITHER.fullmatch(number)):
                marks.add(found[1])
    return "".join(sorted(marks))


def parse_numbers(
    cells: Cells, column: Number, *, size: float = 1.0, mark: str = "."
) -> tuple[NDArray[np.float64], Problems]:
    """Values in the column's unit, and what is wrong with each cell that gave none.

    `size` is that of the heading's unit, and `mark` is the table's `decimal_mark`.
    """
    mark = (decimal_mark([cells]) or mark) if mark != "." else mark
    problems: Problems = {}
    values = _plain_numbers(cells, mark)
    if values is None:
        values = np.full(len(cells), np.nan)
        for index, text in enumerate(as_text(cells).tolist()):
            try:
                if text not in _BLANK:
                    values[index] = _number(text, column, size, mark)
            except ValueError as error:
                problems[index] = f"{shown(text)} {error}"
    values[np.isin(values, column.missing)] = np.nan
    with np.errstate(over="ignore"):
        values *= size
    low, high = column.limits
    for index in np.flatnonzero((values < low) | (values > high) | np.isinf(values)).tolist():
        problems[index] = (
            f"{shown(cells[index])} is impossible, for {column.name} lies between {low:g} and "
            f"{high:g}; correct the value, or the name and unit in the heading"
        )
        values[index] = np.nan
    if column.hemispheres == "EW":
        values = np.where(np.abs(values) > 180, (values - np.sign(values) * 360).round(10), values)
    return values, problems


def _plain_numbers(cells: Cells, mark: str) -> NDArray[np.float64] | None:
    """The whole column at once, if it holds nothing unusual."""
    if cells.dtype.kind == "f":  # from a data frame
        return cells.copy()
    if (fixed := as_ascii(cells)) is None:
        return None
    codes = fixed.view(np.uint8)
    # A point among decimal commas may group thousands.
    if "," in mark and (codes == ord(".")).any():
        return None
    if mark == ",":
        codes = np.where(codes == ord(","), np.uint8(ord(".")), codes)
    values = np.empty(len(cells))
    _core.parse_floats(codes, fixed.itemsize, values)
    unread = as_text(cells[np.isnan(values) & (fixed != b"")]).tolist()
    return values if all(is_blank(text) or _NAN.fullmatch(text) for text in {*unread}) else None


def _number(text: str, column: Number, size: float, mark: str) -> float:
    """A cell's value in the unit of its heading."""
    if "," not in mark and _DECIMAL.fullmatch(text[:80]) and len(text) <= 80:
        return float(text.lower().replace("d", "e"))
    if len(text) > 80:
        raise ValueError("is not a number; correct it")
    text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))
    text = " ".join(text.split()).lstrip("'")
    text = re.sub(r"^([+-]) ", r"\1", text)
    if column.hemispheres:
        return _angle(text, column, size)
    found = re.fullmatch(r"(.*\d) ?([^\W\d](?:[^\W\d]|[/. ])*|°)", text)
    if found and column.units and plain(found[2]) in column.units:
        own = column.units[plain(found[2])]
        return _decimal(found[1], mark, column.limits[1] / own) * own / size
    return _decimal(text, mark, column.limits[1] / abs(size))


def _decimal(text: str, mark: str, largest: float) -> float:
    if either := _EITHER.fullmatch(text):
        whole = float(text.replace(either[1], ""))
        if mark == either[1] or (either[1] == "." and not mark) or abs(whole) > largest:
            return float(text.replace(",", "."))
        if len(mark) == 1:
            return whole
        raise ValueError(
            f"is ambiguous; write {whole:g} or {whole / 1000:.4f}, with one decimal mark throughout"
        )
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    if not _DECIMAL.fullmatch(text):
        raise ValueError("is not a number; correct it")
    return float(text.lower().replace("d", "e"))


def _angle(text: str, column: Number, size: float) -> float:
    """Degrees, or degrees, minutes and seconds, with a sign or a hemisphere letter."""
    positive, negative = tuple(column.hemispheres)
    letter = ""
    if not _DECIMAL.fullmatch(text.replace(",", ".")):
        if found := re.fullmatch(r"([NSEW]) ?(.+)", text, re.IGNORECASE):
            letter, text = found[1].upper(), found[2]
        elif found := re.fullmatch(r"(.+?) ?([NSEW])(?:orth|outh|ast|est)?", text, re.IGNORECASE):
            text, letter = found[1], found[2].upper()
    if letter and letter not in (positive, negative):
        raise ValueError(f"is no {column.name}; are latitude and longitude swapped?")
    if parts := _SEXAGESIMAL.fullmatch(text):
        minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[2:])
        if minutes >= 60 or seconds > 60:
            raise ValueError("has more than 60 minutes or seconds; write decimal degrees")
        value = (int(parts[2]) + minutes / 60 + seconds / 3600) * (-1 if parts[1] == "-" else 1)
    else:
        value = _decimal(re.sub(r" ?(°|deg)$", "", text), "", 0.0)
    if not letter:
        return value
    if value < 0:
        raise ValueError("has both a minus sign and a hemisphere; keep one")
    # The letter in the cell overrules one in the heading.
    return (value if letter == positive else -value) / size
