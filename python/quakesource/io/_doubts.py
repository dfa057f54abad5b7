"""Point out what a table seems to say and yet was not understood."""

import re
from collections.abc import Sequence
from pathlib import Path

from quakesource._errors import InputError
from quakesource.io._columns import Column, Series
from quakesource.io._files import shown, warn
from quakesource.io._headings import Match


def check_unused(
    path: Path,
    headings: Sequence[str],
    matches: dict[str, Match],
    columns: Sequence[Column],
    *,
    whole: bool = False,
) -> None:
    """Warn of headings that were passed over and look as if they were meant to be read."""
    used = {item.index for match in matches.values() for item in match.fields.values()}
    used |= {match.rival.index for match in matches.values() if match.rival}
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
