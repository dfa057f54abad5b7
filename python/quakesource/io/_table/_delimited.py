"""Rows of delimited text: regular stretches through a Rust parser, the rest one by one."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from quakesource import _core
from quakesource._base import InputError
from quakesource.io._table._numbers import Cells

MAX_LINE_LENGTH = 100_000
_BLOCK_LINES = 2000
# Joined files have a byte-order mark at each seam, and DOS ends a file with Ctrl-Z.
_DEBRIS = "\ufeff\x1a\0"

Row = tuple[int, Sequence[str]]


@dataclass
class Block:
    """Rows that are all data, as the cells of each wanted column: text, or ASCII bytes."""

    lines: Sequence[int]
    cells: dict[int, Cells]


def line_blocks(path: Path, source: Iterator[str], first: int) -> Iterator[tuple[int, list[str]]]:
    """Lists of lines that do not end inside quotes, each with the number of its first."""
    while lines := list(islice(source, _BLOCK_LINES)):
        text = "".join(lines)
        quotes = np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord('"'))
        while quotes % 2 and len(lines) < 2 * _BLOCK_LINES and (line := next(source, "")):
            lines.append(line)
            quotes += line.count('"')
        if len(longest := max(lines, key=len)) >= MAX_LINE_LENGTH:
            raise InputError(
                f"{path}, line {first + lines.index(longest)}: over the limit of "
                f"{MAX_LINE_LENGTH:,} characters in a line; save the table with a row on each line"
            )
        if any(mark in text for mark in _DEBRIS):
            lines = [line.strip(_DEBRIS) for line in lines]
        yield first, lines
        first += len(lines)


def delimited_rows(
    path: Path,
    blocks: Iterator[tuple[int, list[str]]],
    delimiter: str,
    headings: list[str],
    wanted: list[int],
) -> Iterator[Row | Block]:
    """Rows, and whole blocks of them once the caller has filled `wanted`."""
    for first, lines in blocks:
        if wanted and (cells := _regular_cells(lines, delimiter, headings, wanted)):
            yield Block(range(first, first + len(lines)), cells)
        else:
            yield from _single_rows(path, lines, first, delimiter)


def _regular_cells(
    lines: list[str], delimiter: str, headings: list[str], wanted: list[int]
) -> dict[int, Cells] | None:
    """The wanted columns, unless some line may be a remark, a header, empty or ragged."""
    columns = _core.split_columns("".join(lines), ord(delimiter), len(headings), wanted)
    # The kernel sees no line in one that debris has left without its line feed.
    if not columns or len(columns[0][0]) != len(lines) * columns[0][1]:
        return None
    cells = {}
    for index, (data, width) in zip(wanted, columns, strict=True):
        fixed = np.frombuffer(data, f"S{width}")
        cells[index] = fixed if data.isascii() else np.strings.decode(fixed).astype("T")
    named = next((index for index in wanted if not headings[index][:1].isdigit()), wanted[0])
    heading = headings[named].encode() if cells[named].dtype.kind == "S" else headings[named]
    return None if (cells[named] == heading).any() else cells


def _single_rows(path: Path, lines: list[str], first: int, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            following = first + reader.line_num
            # A cell may hold a line break, but one that holds a whole row has swallowed it.
            if following > number + 1 and any(
                "\n" in cell and cell.count(delimiter) >= len(cells) - 1 for cell in cells
            ):
                raise csv.Error
            yield number, cells
            number = following
    except csv.Error:
        raise InputError(
            f"{path}, line {number}: a quotation mark is never closed; close or remove it"
        ) from None
