"""Tell the user of a table's bad rows: a warning if others are left, and else an error."""

from pathlib import Path

from quakesource._base import InputError, warn
from quakesource.io._table._numbers import Problems

_LISTED_ROWS = 10


class NoRowsError(InputError):
    """The table has a header and nothing beneath it."""


def report(path: Path, problems: Problems, sound_rows: int, *, whole: bool = False) -> None:
    """With `whole`, no row may be skipped."""
    if problems and (whole or not sound_rows):
        line = min(problems)
        hopeless = len(problems) > 1 and not sound_rows
        others = " (no other row can be used either)" if hopeless else ""
        raise InputError(f"{path}, line {line}: {problems[line]}{others}")
    if not sound_rows:
        raise NoRowsError(f"{path}: the table has a header but no rows")
    warn_of(path, problems, "skipped")


def warn_of(path: Path, problems: Problems, action: str) -> None:
    lines = sorted(problems)
    for line in lines[:_LISTED_ROWS]:
        warn(f"{action} {path}, line {line}: {problems[line]}")
    if rest := lines[_LISTED_ROWS:]:
        warn(f"{action} {len(rest):,} more lines of {path}, from {rest[0]} to {rest[-1]}")
