"""Sort a table's rows into data, units, remarks and misfits."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, islice
from pathlib import Path
from typing import cast

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError
from quakesource.io._files import shown
from quakesource.io._table._cells import Grid, Score, is_remark
from quakesource.io._table._delimited import Block, Row
from quakesource.io._table._headings import TIME_NOTE, plain
from quakesource.io._table._numbers import Cells, Problems
from quakesource.io._table._text_arrays import as_ascii
from quakesource.io._table.columns import Column, Number

_ROWS_AT_ONCE = 500


def absorb_units(grid: Grid, columns: Sequence[Column]) -> None:
    """Move a row of units beneath the header into the headings."""
    rows = (row for row in grid.rows if not isinstance(row, Block))  # no blocks come this early
    first = next((row for row in rows if "".join(row[1]).strip()), None)
    if first is None:
        return
    notes = [cell.strip(" #()[]") for cell in first[1]]
    known = {unit for item in columns if isinstance(item, Number) for unit in item.units or ()}
    words_only = not any(note.lstrip("+-")[:1].isdigit() for note in notes)
    fits = len(notes) == len(grid.headings) or not grid.blank_separated
    zoned = any(
        TIME_NOTE.fullmatch(note) and "time" in heading.lower()
        for note, heading in zip(notes, grid.headings, strict=False)
    )
    if words_only and fits and (zoned or any(plain(note) in known for note in notes)):
        for index, note in enumerate(notes[: len(grid.headings)]):
            repeated = re.search(rf"[(\[_]{re.escape(note)}[)\]]?$", grid.headings[index])
            if plain(note) and not repeated:
                grid.headings[index] += f" ({note})"
    else:
        grid.rows = chain([first], grid.rows)


def collect(
    grid: Grid, wanted: list[int], score: Score, path: Path
) -> tuple[NDArray[np.int64], dict[int, Cells], Problems]:
    """The wanted columns as compact text arrays, gathered a block of rows at a time."""
    problems: Problems = {}
    grid.wanted += wanted
    lines = [np.array([], np.int64)]
    pieces: dict[int, list[Cells]] = {index: [] for index in wanted}
    for block in _blocks(_data_rows(grid, wanted, score, path, problems), wanted):
        lines.append(np.array(block.lines, np.int64))
        for index in wanted:
            pieces[index].append(block.cells[index])
    cells = {index: _joined(pieces.pop(index)) for index in wanted}
    return np.concatenate(lines), cells, problems


def _joined(pieces: list[Cells]) -> Cells:
    """One column. A long one stays ASCII bytes if it can, which numbers are read from."""
    if any(piece.dtype.kind == "S" for piece in pieces):
        fixed = [found for found in map(as_ascii, pieces) if found is not None]
        if len(fixed) == len(pieces):
            return np.concatenate(fixed)
    cells = np.empty(sum(map(len, pieces)), "T")
    start = 0
    for piece in pieces:
        cells[start : start + len(piece)] = piece
        start += len(piece)
    return cells


def _blocks(items: Iterator[Row | Block], wanted: list[int]) -> Iterator[Block]:
    for is_block, run in groupby(items, lambda item: isinstance(item, Block)):
        if is_block:
            yield from cast("Iterator[Block]", run)
            continue
        while rows := list(islice(cast("Iterator[Row]", run), _ROWS_AT_ONCE)):
            cells = {i: np.array([row[i].strip() for _, row in rows], "T") for i in wanted}
            yield Block([line for line, _ in rows], cells)


def _data_rows(
    grid: Grid,
    wanted: list[int],
    score: Score,
    path: Path,
    problems: Problems,
) -> Iterator[Row | Block]:
    width = len(grid.headings)
    headed = [index for index in wanted if grid.headings[index]]
    has_digit = re.compile(r"\d").search
    header = plain(" ".join(grid.headings))
    for item in grid.rows:
        if isinstance(item, Block):
            yield item
            continue
        line, cells = item
        text = " ".join(cells)
        if not text[:1].isdigit():
            if not text.strip():
                continue
            # Where files were joined, the header comes again.
            if not has_digit(text) or (cells[0] and cells[0] in grid.headings):
                if plain(text) == header:
                    continue
                if not is_remark(text) and score([cell.strip() for cell in cells])[0]:
                    raise InputError(
                        f"{path}, line {line}: a second, different header; keep one table in a file"
                    )
            if is_remark(text):
                if len(cells) == width and all(cells[i] for i in headed) and has_digit(text):
                    problems[line] = (
                        f"{shown(text)} begins like a comment; remove the mark to use it"
                    )
                continue
        if len(cells) != width:
            # Only free text in an unused last column may run on, and only between blanks.
            runs_on = grid.blank_separated and wanted[-1] < width - 1
            if len(cells) > width:
                fits = runs_on or not "".join(cells[width:]).strip()
            else:
                fits = not grid.blank_separated or (runs_on and len(cells) == width - 1)
            if not fits:
                problems[line] = (
                    f"{shown(text)} has {len(cells)} cells under {width} headings; mark empty "
                    "cells, and quote those that hold the separator"
                )
                continue
            cells = [*cells, *[""] * (width - len(cells))]
        yield line, cells
