"""Records as columns of numbers: a table with headings, or the numbers alone."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from obspy import Trace

from quakesource._base import Floats, InputError, warn
from quakesource._domain import motion_unit
from quakesource.io._files import read_text, shown
from quakesource.io._table import (
    MAX_TITLE_LINES,
    Cells,
    Number,
    absorb_units,
    as_text,
    collect,
    decimal_mark,
    is_remark,
    open_grid,
    parse_numbers,
)
from quakesource.io._waveforms._accelerogram import NUMBER, Direction, direction, make_trace
from quakesource.io._waveforms._column_titles import read_titles

_TIME_UNITS = {
    "s|secs?|seconds": 1.0,
    "ms|msec|milliseconds": 1e-3,
    "[uµμ]s|[uµμ]sec|microseconds": 1e-6,
    "min|minutes": 60.0,
}
_TIME_UNIT = "|".join(_TIME_UNITS)
_TIME = re.compile(
    rf"(?:t|times?|seconds|secs?)(?:[\W_]+(?:in[\W_])?({_TIME_UNIT})){{0,2}}\W*", re.IGNORECASE
)
# A first heading in words that we do not know, such as "Zeit (ms)".
_OTHER_TIME = re.compile(rf"[^,;\t(\[]*[(\[]({_TIME_UNIT})[)\]](?! *[:=])", re.IGNORECASE)
_WITH_UNIT = re.compile(rf"{NUMBER} ?(\D.*)")
_COUNTER = re.compile(r"|index|sample|row|#|unnamed.*", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[](.*)[)\]]")
_ROW = re.compile(rf"[\s\"]*{NUMBER}(?:[\s,;\"]+{NUMBER})*[\s,;\"]*")
_NO_VALUE = (-999.0, -9999.0, -12345.0, -99999.0, -999999.0)
# The search for a unit grows with the square of this.
_LONGEST_HEADING = 120
_QUANTITIES = ("dis", "vel", "acc")
_SAMPLE = Number("sample", units=dict.fromkeys(["s", "sec", "ms", "g", "gal", "ms2", "cms2"], 1.0))


class _Columns(NamedTuple):
    """`time` is the index of the column of times, and `lines` the line of each row."""

    headings: list[str]
    cells: list[Cells]
    lines: NDArray[np.int64]
    time: int | None
    mark: str


def read_columns(path: Path, head: str, dt_s: float | None) -> list[Trace] | None:
    """A trace for each column but that of time; None if the file is no such table."""
    titles = read_titles(path, "" if "\0" in head else head)
    table = _with_headings(path) or (None if "\0" in head else _without_headings(path))
    if table is None:
        return None
    columns = []
    for cells in table.cells:
        values, problems = parse_numbers(cells, Number("sample"), mark=table.mark)
        if (bad := np.flatnonzero(~np.isfinite(values))).size:
            problem = problems.get(int(bad[0]), "a sample is missing; fill or cut the gap")
            if _has_unit(cell := as_text(cells[bad[:1]])[0]):
                problem = _unit_in_cell(cell)
            raise InputError(f"{path}, line {table.lines[bad[0]]}: {problem}")
        if (row := _placeholder(values)) is not None:
            raise InputError(
                f"{path}, line {table.lines[row]}: {values[row]:g} seems to stand for a missing "
                "sample; fill or cut the gap"
            )
        columns.append(values)
    if table.time is not None:
        unit = _TIME.fullmatch(table.headings[table.time])
        times_s = columns[table.time] * _seconds_in(unit[1] if unit and unit[1] else "s")
        step_s = _even_step(path, times_s, table.lines)
        if dt_s is not None and abs(dt_s / step_s - 1) > 1e-3:
            raise InputError(f"{path}: the time step is {step_s:g} s, not {dt_s:g}; leave out --dt")
        dt_s = step_s
    if titles.dt_s and dt_s and abs(dt_s / titles.dt_s - 1) > 0.01:
        source = "--dt" if table.time is None else "the first column"
        raise InputError(
            f"{path}: the lines above the samples state a time step of {titles.dt_s:g} s, but "
            f"{source} gives {dt_s:g} s; correct one, or give the columns headings"
        )
    if (dt_s := dt_s or titles.dt_s) is None:
        raise InputError(f"{path}: no column of times; give the time step in seconds with --dt")
    wanted = [index for index in range(len(columns)) if index != table.time]
    stem, _, ending = re.sub(r"[-. ]", "_", path.stem).rpartition("_")
    by_name = Direction() if wanted[1:] or not stem else _direction([ending])
    traces = []
    for index in wanted:
        words, unit_text = _split_heading(path, table.headings[index])
        pointing = _direction(words)
        trace = make_trace(
            path,
            columns[index],
            dt_s,
            unit_text or titles.unit,
            pointing if pointing.letter else by_name,
            part=(table.headings[index] or str(index + 1)) if wanted[1:] else "",
            recording=str(path.with_name(stem) if by_name.letter else path),
        )
        traces.append(trace)
    return traces


def _placeholder(values: Floats) -> int | None:
    """The first of the usual marks for no value, if it lies far outside the other samples."""
    marked = np.isin(values, _NO_VALUE)
    if not marked.any() or marked.all():
        return None
    return int(marked.argmax()) if -values[marked].max() > 3 * abs(values[~marked]).max() else None


def _seconds_in(unit: str) -> float:
    return next(size for names, size in _TIME_UNITS.items() if re.fullmatch(names, unit, re.I))


def _has_unit(cell: str) -> bool:
    found = _WITH_UNIT.fullmatch(cell[:80].replace(",", ".").replace("−", "-"))
    unit = found.groups()[-1] if found else ""
    return bool(motion_unit(unit) or re.fullmatch(_TIME_UNIT, unit, re.IGNORECASE))


def _unit_in_cell(cell: str) -> str:
    return (
        f"{shown(cell)} has a unit; keep numbers alone in the cells, and name the unit in the "
        "heading, as in 'time (s)' and 'acc (g)'"
    )


def _direction(words: Sequence[str]) -> Direction:
    """The direction that a word names. Numbers and most single letters may be mere labels."""
    telling = (word for word in words if not re.fullmatch(r"[\d.]+|[lstuvw]", word, re.IGNORECASE))
    found = (direction(re.sub(r"(?i)^a(?:cc)?(?=[xyz]$)", "", word)) for word in telling)
    return next((each for each in found if each.letter), Direction())


def _heading_unit(heading: str) -> tuple[list[str], str | None]:
    """The words of a heading before its unit, and that unit."""
    heading = unicodedata.normalize("NFKC", heading[-_LONGEST_HEADING:])
    words = re.findall(r"[^\s_]+", _BRACKETS.sub(" ", heading))
    if note := _BRACKETS.search(heading):
        return words, note[1] if motion_unit(note[1]) else None
    for cut in range(len(words)):
        unit = re.sub(r"(?i)(?<=m)ps", "/s", "/".join(w for w in words[cut:] if w != "per"))
        if motion_unit(unit):
            return words[:cut], unit
    return words, None


def _split_heading(path: Path, heading: str) -> tuple[list[str], str | None]:
    words, text = _heading_unit(heading)
    named = {_QUANTITIES.index(w[:3].lower()) for w in words if w[:3].lower() in _QUANTITIES}
    if (unit := motion_unit(text)) and named and unit.order not in named:
        raise InputError(f"{path}: the unit in {shown(heading)} is not its quantity's; correct it")
    return words, text


def _score(headings: Sequence[str]) -> tuple[bool, int]:
    filled = [heading for heading in headings if heading]
    times = sum(bool(_TIME.fullmatch(heading)) for heading in filled)
    units = sum(_heading_unit(heading)[1] is not None for heading in filled)
    directions = sum(bool(_direction([heading]).letter) for heading in filled)
    wordy = not any(re.fullmatch(NUMBER, heading) for heading in filled[:2])
    enough = times == 1 or max(units, directions) >= max(2, len(filled) - 1)
    return wordy and len(filled) > 1 and enough, 2 * times + units


def _with_headings(path: Path) -> _Columns | None:
    with open_grid(path, _score) as grid:
        if not grid.complete:
            return None
        absorb_units(grid, [_SAMPLE])
        wanted = [i for i, heading in enumerate(grid.headings) if not _COUNTER.fullmatch(heading)]
        lines, cells, problems = collect(grid, wanted, _score, path)
    if not len(lines) or len(wanted) < 2:
        return None  # the line was a title that speaks of time
    if problems:
        raise InputError(f"{path}, line {min(problems)}: {problems[min(problems)]}")
    for index in list(wanted):
        heading = grid.headings[index]
        sample = as_text(cells[index][:1000]).tolist()
        numeric = any(re.fullmatch(r"[\d\s.,eE+−-]+", cell) or _has_unit(cell) for cell in sample)
        if not numeric and not _TIME.fullmatch(heading) and len(wanted) > 2:
            warn(f"{path}: passed over the column {shown(heading)}, which holds no numbers")
            wanted.remove(index)
    headings = [grid.headings[index] for index in wanted]
    time = next((index for index, text in enumerate(headings) if _TIME.fullmatch(text)), None)
    mark = "." if grid.is_workbook else decimal_mark(cells[index] for index in wanted)
    return _Columns(headings, [cells[index] for index in wanted], lines, time, mark)


def _without_headings(path: Path) -> _Columns | None:
    lines = read_text(path).split("\n")
    first = next(
        (i for i, line in enumerate(lines[:MAX_TITLE_LINES]) if _ROW.fullmatch(line)), None
    )
    if first is None:
        return None
    numbered = [
        (number, line.replace('"', "").strip(" \t,;"))
        for number, line in enumerate(lines[first:], first + 1)
    ]
    numbered = [(number, line) for number, line in numbered if line and not is_remark(line)]
    if len(numbered) < 2 or not _ROW.fullmatch(numbered[1][1]):
        return None
    sample = "\n".join(line for _, line in numbered[:1000])
    lone_fractions = "." not in sample and all(
        re.fullmatch(r"[+-]?\d+(,\d+([eE][+-]?\d+)?)?", line) for line in sample.split("\n")
    )
    commas_part = (
        "." in sample or ", " in sample or not (lone_fractions or re.search("[; \t]", sample))
    )
    separators = str.maketrans(";,", "  " if commas_part and ";" not in sample else " ,")
    rows = [line.translate(separators).split() for _, line in numbered]
    width = len(rows[0])
    for (number, line), row in zip(numbered, rows, strict=True):
        if len(row) != width:
            raise InputError(
                f"{path}, line {number}: {shown(line)} does not have the {width} values of the "
                "first row; give one row for each time step"
            )
    cells = [np.array(column, "T") for column in zip(*rows, strict=True)]
    titles = [line.strip(' \t#%"') for line in lines[:first] if line.strip()]
    timed = _OTHER_TIME.match(titles[-1]) if titles and width > 1 else None
    if timed and _seconds_in(timed[1]) != 1:
        raise InputError(
            f"{path}: the heading {shown(timed[0])} is unknown; if it is the time, write "
            f"'time ({timed[1]})'"
        )
    # Only a short line is a heading: prose may end in a depth "in m".
    named = width == 1 and titles and len(_heading_unit(titles[-1])[0]) <= 2
    headings = [titles[-1]] if named else [""] * width
    numbers = np.array([number for number, _ in numbered])
    return _Columns(headings, cells, numbers, 0 if width > 1 else None, decimal_mark(cells))


def _even_step(path: Path, times_s: Floats, lines: NDArray[np.int64]) -> float:
    """The time step, allowing for the rounding of printed times."""
    if times_s.size < 2:
        raise InputError(f"{path}: holds fewer than two samples")
    if (beyond := np.abs(times_s) > 1e15).any():
        raise InputError(f"{path}, line {lines[beyond][0]}: the time is impossible; correct it")
    step_s = float(times_s[-1] - times_s[0]) / (times_s.size - 1)
    places = next((n for n in range(9) if np.abs(times_s - times_s.round(n)).max() < 1e-10), 9)
    rounding_s = max(10.0**-places, 5e-6 * float(np.abs(times_s - times_s[0]).max()))
    stray_s = np.abs(times_s - times_s[0] - step_s * np.arange(times_s.size)).max()
    if step_s <= 0 or stray_s > min(rounding_s, 0.2 * step_s) + 0.005 * step_s:
        steps = np.diff(times_s)
        worst = int(np.argmax(np.abs(steps - np.median(steps))))
        raise InputError(
            f"{path}, line {lines[worst + 1]}: the times are uneven, with a step of "
            f"{steps[worst]:.6g} s among steps of {np.median(steps):.6g} s; resample the record "
            "or, if the first column is not time, give the columns headings"
        )
    return float(f"{step_s:.10g}")
