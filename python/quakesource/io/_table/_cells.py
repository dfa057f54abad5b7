"""Split a text file or workbook into a header and numbered rows of cells."""

import csv
import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import InputError, warn
from quakesource.io._files import open_text, read_head, wide_encoding
from quakesource.io._table._delimited import (
    MAX_LINE_LENGTH,
    Block,
    Row,
    delimited_rows,
    line_blocks,
)
from quakesource.io._table._numbers import Cells

MAX_TITLE_LINES = 200
_SAMPLE_LINES = 1000
_DELIMITERS = ",;\t|"
_WORKBOOK_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# A date stays with the clock after it, and a unit in brackets with its name.
_TOKEN = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?')
_STAMPED_TOKEN = re.compile(
    r'"[^"]*"|\d+[-/.]\w+[-/.]\d+ +\d+:\S+(?: (?:[AP]M|UTC|GMT)\b)?|\S+', re.IGNORECASE
)
_RULER = re.compile(r"[\s|+:,;]*[-=_─]{2}[-=_─\s|+:,;]*")

# How many columns some headings give, and whether those are enough.
Score = Callable[[Sequence[str]], tuple[bool, int]]


@dataclass
class Grid:
    """`complete` is false where no line would do, and `headings` is only the closest."""

    headings: list[str]
    rows: Iterator[Row | Block]
    complete: bool
    is_workbook: bool = False
    blank_separated: bool = False
    title: str = ""
    # The columns in use. Once they are known, regular rows may come a block at a time.
    wanted: list[int] = field(default_factory=list)


@contextmanager
def open_grid(path: Path, score: Score) -> Iterator[Grid]:
    head = read_head(path)
    if head.startswith(_WORKBOOK_MAGIC):
        yield _workbook_grid(path, score)
    elif head.rstrip(b"\0").count(0) > 4 + len(head) // 100 and not wide_encoding(head):
        yield Grid([], iter(()), complete=False)
    else:
        with open_text(path) as file:
            yield _text_grid(path, iter(partial(file.readline, MAX_LINE_LENGTH), ""), score)


def is_remark(line: str) -> bool:
    return line.lstrip().startswith(("#", "//", "%", "```")) or bool(_RULER.fullmatch(line))


def _headings(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"^ *(#+|//|%)", lambda mark: " " * len(mark[0]), line.rstrip("\n"))
    if delimiter == " ":
        return [word.strip('"') for word in _TOKEN.findall(line)]
    if delimiter == "  ":
        return re.split(r"\s{2,}|\t", line.strip())
    return [
        cell.strip()
        for cell in next(csv.reader([line], skipinitialspace=True, delimiter=delimiter), [])
    ]


def _text_grid(path: Path, source: Iterator[str], score: Score) -> Grid:
    start = [line.replace("\ufeff", "") for line in islice(source, MAX_TITLE_LINES + 1)]
    best, index, delimiter = (False, 0, False, False), 0, ","
    for number, line in enumerate(start):
        if best[0] and number > index + 10:
            break
        if not re.search(r"[^\W\d]", line) or len(line) >= MAX_LINE_LENGTH:
            continue
        for mark in (*_DELIMITERS, " ", "  "):
            if mark in line:
                # A title may name the columns too, but in prose.
                merit = (*score(_headings(line, mark)), mark in _DELIMITERS, not is_remark(line))
                if merit > best:
                    best, index, delimiter = merit, number, mark
    headings = _headings(start[index], delimiter) if start else []
    if not best[0]:
        return Grid(headings, iter(()), complete=False)

    grid = partial(Grid, complete=True, title="".join(start[:index]))
    sample = start[index + 1 :] + list(islice(source, _SAMPLE_LINES))
    blocks = line_blocks(path, chain(sample, source), index + 2)
    lines = chain.from_iterable(block for _, block in blocks)
    data = [line for line in sample if line.strip() and not is_remark(line)]
    if delimiter == "\t" and _padded_with_tabs(start[index], data):
        return grid(_headings(start[index], "  "), _tab_rows(lines, index + 2))
    if delimiter in _DELIMITERS:
        wanted: list[int] = []
        delimited = delimited_rows(path, blocks, delimiter, headings, wanted)
        return grid(headings, delimited, wanted=wanted)

    fields = _aligned_fields(start[index], data)
    header = re.sub("[#%]", " ", start[index]).expandtabs()
    aligned = [header[span].strip() for span in fields]
    if fields and score(aligned) >= best[:2]:
        headings = aligned
    else:
        fields = []
    rows = _spaced_rows(lines, index + 2, len(headings), fields)
    return grid(headings, rows, blank_separated=True)


def _padded_with_tabs(header: str, data: list[str]) -> bool:
    """Whether tabs are repeated to line columns up, rather than to mark empty cells."""
    lines = [header.strip(), *(line.strip() for line in data)]
    filled = {len(re.split(r"\s{2,}|\t", line)) for line in lines}
    return len(filled) == 1 and len({line.count("\t") for line in lines}) > 1


def _tab_rows(lines: Iterator[str], first: int) -> Iterator[Row]:
    for number, line in enumerate(lines, first):
        yield number, re.split(r"\s{2,}|\t", line.strip())


def _aligned_fields(header: str, data: list[str]) -> list[slice]:
    """The columns of aligned text, parted where the header and all rows are blank."""
    header = re.sub("[#%]", " ", header).expandtabs()
    # Footers and other prose would cross every gap.
    lines = [line.expandtabs() for line in data if re.search(r"\d", line) and len(line) < 2000]
    if not any("  " in line.strip() for line in (header, *lines)):
        return []
    filled = bytearray(b" " * max(map(len, (header, *lines))))
    for line in (header, *lines):
        for word in re.finditer(r"\S+", line):
            filled[word.start() : word.end()] = b"x" * len(word[0])
    starts = [
        run.start()
        for run in re.finditer(b"x+", filled)
        if (text := header[run.start() : run.end()].strip()) and text[0] not in "(["
    ]
    return [slice(left, right) for left, right in pairwise([0, *starts[1:], None])]


def _spaced_rows(
    lines: Iterator[str], first: int, width: int, fields: list[slice]
) -> Iterator[Row]:
    gaps = [span.start - 1 for span in fields[1:]]
    for number, text in enumerate(lines, first):
        line = text.expandtabs()
        if fields and not "".join([line[gap : gap + 1] for gap in gaps]).strip():
            yield number, [line[span].strip().strip('"') for span in fields]
            continue
        cells = line.split()
        if len(cells) != width or '"' in line:
            cells = [word.strip('"') for word in _STAMPED_TOKEN.findall(line)]
        yield number, cells


def _workbook_grid(path: Path, score: Score) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    from quakesource.io._table._workbook import check_sheets

    check_sheets(path)
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        raise InputError(
            f"{path}: cannot be read as a workbook ({error}); save it again as xlsx or CSV"
        ) from error
    found = []
    for name, rows in sheets.items():
        if rows:
            merits = [score(list(map(_cell_text, row))) for row in rows[: MAX_TITLE_LINES + 1]]
            found.append((max(merits), merits.index(max(merits)), name))
    if not found:
        return Grid([], iter(()), complete=False)
    fitting = [item for item in found if item[0][0]]
    merit, index, name = fitting[0] if fitting else max(found)
    if len(fitting) > 1:
        others = ", ".join(repr(item[2]) for item in fitting[1:])
        warn(f"{path}: read sheet {name!r} and not {others}; put the rows you want in the first")
    header, *body = sheets[name][index:]
    # A time of exactly midnight comes back as a bare date.
    timed = {i for row in body for i, cell in enumerate(row) if type(cell) is datetime.datetime}
    texts = ([_cell_text(cell, i in timed) for i, cell in enumerate(row)] for row in body)
    headings = [_cell_text(cell).strip() for cell in header]
    title = "\n".join(" ".join(map(str, row)) for row in sheets[name][:index])
    return Grid(headings, enumerate(texts, index + 2), merit[0], is_workbook=True, title=title)


def frame_cells(column: Any, as_numbers: bool) -> Cells:
    """A data frame's column as text, or as floats where it may be and is numbers."""
    if as_numbers and column.dtype.kind in "fiu":
        return np.asarray(column.to_numpy(np.float64, na_value=np.nan))
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return np.array(["" if empty else _cell_text(cell).strip() for cell, empty in cells], "T")


def _cell_text(cell: object, timed: bool = False) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(cell)
    if timed and type(cell) is datetime.date:
        return f"{cell} 00:00:00"
    return str(cell)
