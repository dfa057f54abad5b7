"""The one reader behind every table: declared columns in, typed arrays out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from quakesource._base import InputError, StrPath
from quakesource.io._files import as_paths, shown
from quakesource.io._table._bad_rows import report, warn_of
from quakesource.io._table._cells import frame_cells, open_grid
from quakesource.io._table._companion_columns import with_companions
from quakesource.io._table._headings import Field, Match, match_headings
from quakesource.io._table._numbers import Cells, Problems, decimal_mark, parse_numbers
from quakesource.io._table._rows import absorb_units, collect
from quakesource.io._table._text_arrays import as_text
from quakesource.io._table._text_cells import clean_texts
from quakesource.io._table._times import DATE_ORDERS, parse_times
from quakesource.io._table._unread import (
    check_empty,
    check_names,
    check_title,
    check_unused,
    summary_rows,
    unheaded_beside_series,
)
from quakesource.io._table.columns import Column, Number, Series, Text, Time

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")


class NoHeaderError(InputError):
    """The file is not a table of the kind asked for."""


@dataclass(frozen=True)
class Table:
    """The sound rows of a table.

    `columns` has an array for each declared column that the file holds, `lines` the line of
    each row, `units` the unit in each heading, `labels` the numbers that head a `Series`, and
    `headings` those of each column as they were typed. `mark` is its `decimal_mark`.
    """

    path: Path
    declared: tuple[str, ...]
    lines: NDArray[np.int64]
    columns: dict[str, NDArray[Any]]
    units: dict[str, str] = field(default_factory=dict)
    labels: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    headings: dict[str, list[str]] = field(default_factory=dict)
    header: tuple[str, ...] = ()
    mark: str = ""

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def where(self, kept: NDArray[np.bool_]) -> "Table":
        if kept.all():
            return self
        columns = {name: array[kept] for name, array in self.columns.items()}
        return replace(self, lines=self.lines[kept], columns=columns)

    def without(self, faulty: NDArray[np.bool_], reason: str) -> "Table":
        """Skip some rows with a warning; an error if none is left."""
        return self.skipping(dict.fromkeys(self.lines[faulty].tolist(), reason))

    def skipping(self, problems: Problems, *, whole: bool = False) -> "Table":
        """As `without`, given the reason for each line. With `whole`, any is an error."""
        sound = ~np.isin(self.lines, list(problems))
        report(self.path, problems, int(sound.sum()), whole=whole)
        return self.where(sound)

    def build(self, make: Callable[[dict[str, Any]], T]) -> list[T]:
        """Make an object of each row, skipping those for which `make` raises `ValueError`.

        A row has every declared column, with None for what is missing and ObsPy's times.
        """
        values = {name: _objects(array) for name, array in self.columns.items()}
        empty = dict.fromkeys(self.declared)
        built, problems = [], {}
        for index, line in enumerate(self.lines.tolist()):
            try:
                built.append(make(empty | {name: items[index] for name, items in values.items()}))
            except ValueError as error:
                problems[line] = str(error)
        report(self.path, problems, len(built))
        return built


def check_date_order(date_order: str | None) -> None:
    if date_order not in (None, *DATE_ORDERS):
        raise InputError(f"--date-order is {shown(date_order)}; give dmy, mdy or ymd")


def read_table(
    path: StrPath,
    columns: Sequence[Column],
    *,
    one_of: Sequence[Sequence[str]] = (),
    date_order: str | None = None,
    whole: bool = False,
) -> Table:
    """Read some columns from delimited or aligned text, or a workbook.

    Besides the required columns, the header must hold all the names in some entry of `one_of`.
    Bad rows are skipped with a warning; a table with no sound row is an error. A table
    that must be `whole`, such as a model, may have no bad row, nor a stray beside a `Series`.
    """
    check_date_order(date_order)
    (path,) = as_paths(path)

    def score(headings: Sequence[str]) -> tuple[bool, int]:
        matches = match_headings(headings, columns)
        return not _lacking(matches, columns, one_of), sum(len(m.fields) for m in matches.values())

    with open_grid(path, score) as grid:
        if not grid.complete:
            raise _no_header(path, grid.headings, columns, one_of)
        absorb_units(grid, columns)
        matches = match_headings(grid.headings, columns)
        if _lacking(matches, columns, one_of):  # a row of units has spoilt a heading
            raise _no_header(path, grid.headings, columns, one_of)
        check_unused(path, grid.headings, matches, columns, whole=whole)
        unheaded = unheaded_beside_series(grid.headings, matches, columns) if whole else []
        lines, cells, problems = collect(grid, sorted(_used(matches) + unheaded), score, path)
    check_empty(path, {index: cells.pop(index) for index in unheaded})
    check_title(path, grid.title, matches, columns, cells)
    table = Table(path, tuple(c.name for c in columns), lines, {}, header=tuple(grid.headings))
    return _filled(
        table, columns, matches, cells, problems, grid.is_workbook, date_order, whole=whole
    )


def frame_table(
    frame: "pd.DataFrame",
    columns: Sequence[Column],
    *,
    one_of: Sequence[Sequence[str]] = (),
    date_order: str | None = None,
) -> Table:
    """`read_table` for a data frame, whose first row counts as line 1."""
    name = Path("the data frame")
    if any(frame.index.names) and not {*frame.index.names} & {*frame.columns}:
        frame = frame.reset_index()
    headings = [str(heading).strip() for heading in frame.columns]
    matches = match_headings(headings, columns)
    if _lacking(matches, columns, one_of):
        raise _no_header(name, headings, columns, one_of)
    check_unused(name, headings, matches, columns)
    numeric = [item.name for item in columns if isinstance(item, Number) and not item.hemispheres]
    numbers = {f.index for key in numeric if key in matches for f in matches[key].fields.values()}
    cells = {i: frame_cells(frame.iloc[:, i], i in numbers) for i in _used(matches)}
    table = Table(name, tuple(item.name for item in columns), np.arange(1, len(frame) + 1), {})
    return _filled(table, columns, matches, cells, {}, True, date_order)


def cells_table(
    path: Path,
    lines: Sequence[int],
    texts: dict[str, list[str]],
    problems: Problems,
    columns: Sequence[Column],
    *,
    date_order: str | None = None,
    whole: bool = False,
) -> Table:
    """`read_table` for a format that its own parser has cut into cells under headings."""
    headings = list(texts)
    matches = match_headings(headings, columns)
    if _lacking(matches, columns, ()):
        raise _no_header(path, headings, columns, ())
    cells = {index: np.array(texts[headings[index]], "T") for index in _used(matches)}
    table = Table(path, tuple(item.name for item in columns), np.array(lines, np.int64), {})
    return _filled(table, columns, matches, cells, problems, False, date_order, whole=whole)


def _used(matches: dict[str, Match]) -> list[int]:
    return sorted({index for match in matches.values() for index in match.indices})


def _filled(
    table: Table,
    columns: Sequence[Column],
    matches: dict[str, Match],
    cells: dict[int, Cells],
    problems: Problems,
    is_workbook: bool,
    date_order: str | None,
    *,
    whole: bool = False,
) -> Table:
    """Convert the cells into the columns of an empty table, and leave out the bad rows."""
    path, lines = table.path, table.lines
    if not len(lines):
        report(path, problems, 0)
    present = [column for column in columns if column.name in matches]
    numeric = [column for column in present if isinstance(column, Number)]
    for item in numeric:
        if matches[item.name].nearby:
            matches[item.name] = with_companions(path, item, matches[item.name], cells)
    numbers = [(c, cells[f.index]) for c in numeric for f in matches[c.name].fields.values()]
    mark = decimal_mark(values for _, values in numbers)
    mark = mark or decimal_mark((values for c, values in numbers if c.hemispheres), ungrouped=True)
    table = replace(table, mark=mark)
    blanked: Problems = {}
    for column in present:
        match = matches[column.name]
        _check_rival(path, match, cells)
        parts = {part: cells[item.index] for part, item in match.fields.items()}
        values, faults = _convert(table, column, match, parts, is_workbook, date_order)
        table.columns[column.name] = values
        table.headings[column.name] = [item.heading for item in match.fields.values()]
        if column.required and values.ndim == 1:
            for index in np.flatnonzero(is_missing(values)).tolist():
                faults.setdefault(index, "is empty; fill it in")
        faults = {int(lines[index]): f"{column.name} {text}" for index, text in faults.items()}
        if isinstance(column, Number | Time) and column.lenient:
            blanked |= faults
        else:
            problems = faults | problems

    problems |= summary_rows(lines, (table[c.name] for c in present if isinstance(c, Text)))
    table = table.skipping(problems, whole=whole)
    kept = {line: text for line, text in blanked.items() if line not in problems}
    warn_of(path, kept, "left out a value in")
    return table


def _lacking(
    matches: dict[str, Match], columns: Sequence[Column], one_of: Sequence[Sequence[str]]
) -> list[str]:
    lacking = [column.name for column in columns if column.required and column.name not in matches]
    if one_of and not any(all(name in matches for name in names) for names in one_of):
        lacking.append("(" + ", or ".join(" and ".join(names) for names in one_of) + ")")
    return lacking


def _no_header(
    path: Path, headings: list[str], columns: Sequence[Column], one_of: Sequence[Sequence[str]]
) -> NoHeaderError:
    matches = match_headings(headings, columns)
    lacking = ", ".join(_lacking(matches, columns, one_of))
    if not matches:
        return NoHeaderError(
            f"{path}: not a known format, nor a table with a header line that names {lacking}"
        )
    seen = ", ".join(shown(heading) for heading in headings[:20] if heading)
    return NoHeaderError(f"{path}: no column for {lacking} among {seen}; add or rename it")


def _check_rival(path: Path, match: Match, cells: dict[int, Cells]) -> None:
    if (rival := match.rival) and not any(
        (as_text(cells[item.index]) == as_text(cells[rival.index])).all()
        for item in match.fields.values()
    ):
        raise InputError(
            f"{path}: {shown(rival.heading)} repeats the name of another column, with other "
            "values; remove or rename one"
        )


def _convert(
    table: Table,
    column: Column,
    match: Match,
    parts: dict[str, Cells],
    is_workbook: bool,
    date_order: str | None,
) -> tuple[NDArray[Any], Problems]:
    """A column's values, and the faults of its cells. Notes its unit or labels in `table`."""
    if isinstance(column, Time):
        where = str(table.path)
        return parse_times(
            parts, match.fields, column, date_order=date_order, where=where, lines=table.lines
        )
    # A workbook's true numbers have points, whatever its text cells have.
    mark = ",." if is_workbook and "," in table.mark else table.mark
    if isinstance(column, Series):
        labels = sorted(parts, key=float)
        table.labels[column.name] = np.array([float(label) for label in labels])
        parsed = [parse_numbers(parts[label], column, mark=mark) for label in labels]
        faults = {index: text for _, found in parsed for index, text in found.items()}
        return np.column_stack([values for values, _ in parsed]), faults
    assert isinstance(column, Text | Number)
    heading = match.fields["value"]
    if heading.unit and column.units and heading.unit not in column.units:
        raise InputError(
            f"{table.path}: the unit of column {shown(heading.heading)} is unknown; use "
            f"{' or '.join(list(column.units)[:2])}"
        )
    table.units[column.name] = heading.unit
    if isinstance(column, Text):
        check_names(table.path, column, parts["value"])
        return clean_texts(parts["value"], None if is_workbook else table.path), {}
    cells, *finer = parts.values()
    for more in finer:  # minutes, seconds and hemisphere
        cells = np.strings.strip(as_text(cells) + " " + as_text(more))
    size = (column.units or {}).get(heading.unit, 1.0)
    values, faults = parse_numbers(cells, column, size=size, mark=mark)
    _check_assumed_unit(table, column, heading, faults)
    return values, faults


def _check_assumed_unit(table: Table, column: Number, heading: Field, faults: Problems) -> None:
    """Many impossible values under a bare heading put the possible ones in doubt as well."""
    impossible = [index for index, text in faults.items() if "is impossible" in text]
    if column.units and not heading.unit and len(impossible) > max(1, 0.2 * len(table.lines)):
        index = impossible[0]
        raise InputError(f"{table.path}, line {table.lines[index]}: {column.name} {faults[index]}")


def is_missing(values: NDArray[Any]) -> NDArray[np.bool_]:
    return values == "" if values.dtype.kind == "T" else np.isnan(values)


def _objects(array: NDArray[Any]) -> list[Any]:
    from obspy import UTCDateTime

    if array.ndim > 1:
        return list(array)
    items: list[Any] = [None] * len(array)
    is_time = array.dtype.kind == "M"
    values = (array.view(np.int64) if is_time else array).tolist()
    for index, value in compress(enumerate(values), (~is_missing(array)).tolist()):
        items[index] = UTCDateTime(ns=value * 1000) if is_time else value
    return items
