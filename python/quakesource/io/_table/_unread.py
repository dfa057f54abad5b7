"""Point out what a table seems to say and yet was not understood."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, warn
from quakesource.io._files import shown
from quakesource.io._table._headings import ZONE_HOURS, Match, resembles
from quakesource.io._table._numbers import Cells, Problems, are_blank
from quakesource.io._table._text_arrays import as_text
from quakesource.io._table.columns import Column, Number, Series, Text, Time

_SUMMARY_ROWS = 8
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|mittelwert|moyenne|promedio"
    r"|min(imum)?|max(imum)?|count|st(d|andard)?\.? ?dev(iation)?|std)[.:]?",
    re.IGNORECASE,
)
_ZONES = "|".join(name.upper() for name, hours in ZONE_HOURS.items() if hours)
_ZONE_IN_TITLE = re.compile(
    rf"(?i:(?<!not )(?<!not in )\blocal times?\b)"
    r"|(?i:\btimes?(?: zone)?:? (?:is |are )?(?:in )?)\(?"
    rf"(?:(?:{_ZONES}|CST|IST|BST)\b|(?:UTC|GMT) ?[+-] ?0?[1-9][\d:]*)"
)
_ZONED = re.compile(r":\d\d\S*(Z|[+-]\d\d| [A-Z]{3}| [+-]\d\d)")


def check_unused(
    path: Path,
    headings: Sequence[str],
    matches: dict[str, Match],
    columns: Sequence[Column],
    *,
    whole: bool = False,
) -> None:
    """Warn of headings that were passed over and look as if they were meant to be read."""
    used = {index for match in matches.values() for index in match.indices}
    others = [index for index in range(len(headings)) if index not in used]
    for column in columns:
        if isinstance(column, Series) and column.name in matches:
            places = {item.index for item in matches[column.name].fields.values()}
            if whole:
                _refuse_strays(path, headings, others, column, range(min(used), max(places)))
            elif strays := _strays(headings, others, places):
                warn(
                    f"{path}: passed over {', '.join(map(shown, strays[:5]))} among the numbered "
                    "columns; head each with its number alone, such as 1.26"
                )
        elif isinstance(column, Number) and column.units and column.name not in matches:
            for heading in (headings[i] for i in others if resembles(headings[i], column)):
                warn(
                    f"{path}: passed over {shown(heading)}, whose unit is unknown; to use it, "
                    f"name one such as {next(iter(column.units))}"
                )


def unheaded_beside_series(
    headings: Sequence[str], matches: dict[str, Match], columns: Sequence[Column]
) -> list[int]:
    """The columns without a heading that follow a `Series`, and so may be part of it."""
    series = [matches[c.name] for c in columns if isinstance(c, Series) and c.name in matches]
    last = max((index for match in series for index in match.indices), default=len(headings))
    return [index for index in range(last + 1, len(headings)) if not headings[index]]


def check_empty(path: Path, cells: dict[int, Cells]) -> None:
    for index, column in cells.items():
        if not are_blank(column).all():
            raise InputError(
                f"{path}: column {index + 1} has values and no heading; head it like the others, "
                "or remove it"
            )


def check_title(
    path: Path,
    title: str,
    matches: dict[str, Match],
    columns: Sequence[Column],
    cells: dict[int, Cells],
) -> None:
    """Warn where only the lines above the header state a unit or a time zone."""
    for column in (column for column in columns if title and column.name in matches):
        fields = matches[column.name].fields
        if "zone" in fields or any(item.unit for item in fields.values()):
            continue
        first = next(iter(fields.values()))
        if isinstance(column, Time):
            stamps = (
                shown(cells[item.index][0]) for item in fields.values() if len(cells[item.index])
            )
            said = None if any(map(_ZONED.search, stamps)) else _ZONE_IN_TITLE.search(title)
            example = "time (UTC+9)"
        elif isinstance(column, Number) and column.units and not column.hemispheres:
            units = "|".join(unit for unit, size in column.units.items() if size != 1)
            phrase = rf"\b{re.escape(first.heading)}s? (?:is |are )?in ({units})\b"
            said = re.search(phrase, title, re.IGNORECASE) if units else None
            example = f"{first.heading} ({said[1]})" if said else ""
        else:
            continue
        if said:
            warn(
                f"{path}: the title says {shown(said[0])}, but only headings count; if it is so, "
                f"write it as in {example!r}"
            )


def check_names(path: Path, column: Text, cells: Cells) -> None:
    """A spreadsheet saves 20230216011734 as 2.02302E+13, and so gives many events one name."""
    if column.name in ("id", "event", "station"):
        sample = "\n".join(as_text(cells[:2000]).tolist())
        if found := re.search(r"^\d[.,]\d+E\+\d\d$", sample, re.MULTILINE):
            warn(
                f"{path}: a spreadsheet may have rounded names into numbers such as "
                f"{shown(found[0])}; format the column as text and fill it in again"
            )


def summary_rows(lines: NDArray[np.int64], texts: Iterable[Cells]) -> Problems:
    """The rows of totals and averages that end a table, by their labels."""
    problems = {}
    ends = [column[-_SUMMARY_ROWS:].tolist()[::-1] for column in texts]
    for line, *row in zip(lines[::-1][:_SUMMARY_ROWS].tolist(), *ends, strict=True):
        label = next(filter(None, row), "")
        # SUM and MAX may well be stations.
        if not _SUMMARY.fullmatch(label) or (label.isupper() and len(label) < 5):
            break
        problems[line] = f"{shown(label)} is taken for a summary of other rows; rename it if not"
    return problems if len(problems) < len(lines) else {}


def _refuse_strays(
    path: Path, headings: Sequence[str], others: list[int], column: Series, inside: range
) -> None:
    for index in others:
        if headings[index] or index in inside:
            raise InputError(
                f"{path}: column {index + 1} is headed {shown(headings[index])}; head it with a "
                f"number of {column.label} from 0 up, or remove it"
            )


def _strays(headings: Sequence[str], others: list[int], places: set[int]) -> list[str]:
    """Headings that stand in a `Series`, or begin like one of it."""
    stems = {_stem(headings[index]) for index in places}
    among = {index for index in others if min(places) < index < max(places)}
    if 2 * len(among) >= len(places):  # another quantity, given at each number in turn
        among = set()
    return [headings[i] for i in others if i in among or _stem(headings[i]) in stems]


def _stem(heading: str) -> str | None:
    """What stands before the number in a heading; None if it has no number."""
    found = re.match(r"(\D*(?:(?<=log)10\D+)?)\d", heading.lower())
    return found[1] if found else None
