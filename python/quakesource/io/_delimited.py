"""Rows of delimited text: regular stretches through NumPy's parser, the rest one by one."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from quakesource._errors import InputError
from quakesource.io._numbers import Cells

MAX_LINE_LENGTH = 100_000
_BLOCK_LINES = 2000
# Joined files have a byte-order mark at each seam, and DOS ends a file with Ctrl-Z.
_DEBRIS = "\ufeff\x1a\0"
_DIGIT = re.compile("[0-9]")

Row = tuple[int, Sequence[str]]


@dataclass
class Block:
    """Rows that are all data, as the cells of each wanted column."""

    lines: Sequence[int]
    cells: dict[int, Cells]


def line_blocks(path: Path, source: Iterator[str], first: int) -> Iterator[tuple[int, list[str]]]:
    """Lists of lines that do not end inside quotes, each with the number of its first."""
    while lines := list(islice(source, _BLOCK_LINES)):
        text = "".join(lines)
        quotes = text.count('"')
        while quotes % 2 and len(lines) < 2 * _BLOCK_LINES and (line := next(source, "")):
            lines.append(line)
            quotes += line.count('"')
        lengths = list(map(len, lines))
        if max(lengths) >= MAX_LINE_LENGTH:
            raise InputError(
                f"{path}, line {first + lengths.index(max(lengths))}: over the limit of "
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
    starts = {line.lstrip()[:1] for line in lines}
    text = "".join(lines)
    if starts & set("#/%`") or f'{delimiter} "' in text or not all(map(_DIGIT.search, lines)):
        return None
    kinds = [(f"f{index}", "O" if index in wanted else "U1") for index in range(len(headings))]
    try:
        rows = np.loadtxt(lines, kinds, comments=None, delimiter=delimiter, quotechar='"', ndmin=1)
    except ValueError:
        return None
    if len(rows) != len(lines):
        return None
    cells = {index: np.array([*map(str.strip, rows[f"f{index}"])], "T") for index in wanted}
    named = next((index for index in wanted if not headings[index][0].isdigit()), wanted[0])
    return None if (cells[named] == headings[named]).any() else cells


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
