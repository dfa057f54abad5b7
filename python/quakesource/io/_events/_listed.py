"""An event as a locator's file lists it: an origin, and the readings beneath it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from quakesource.io._table import Problems

T = TypeVar("T")
Row = dict[str, str]
# Each item with the number of its line.
Entries = list[tuple[int, T]]
# The line of each row, the cells under each heading, and the lines that gave no row.
Cut = tuple[list[int], dict[str, list[str]], Problems]


@dataclass
class Listed:
    """Text in place of a row says what is wrong with its line."""

    line: int
    name: str
    origin: Row | str | None = None
    readings: Entries[Row | str] = field(default_factory=list)


def cut_of(entries: Iterable[tuple[int, Row | str]], headings: Sequence[str]) -> Cut:
    lines: list[int] = []
    cells: dict[str, list[str]] = {name: [] for name in headings}
    problems: Problems = {}
    for number, row in entries:
        if isinstance(row, str):
            problems[number] = row
            continue
        lines.append(number)
        for name, column in cells.items():
            column.append(row.get(name, "").strip())
    return lines, cells, problems
