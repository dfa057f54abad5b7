"""Columns that say how to read another: its unit, or an angle's minutes and hemisphere."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from quakesource._base import InputError
from quakesource.io._files import shown
from quakesource.io._table._headings import Match, plain
from quakesource.io._table._numbers import Cells, is_blank
from quakesource.io._table._text_arrays import as_text, distinct
from quakesource.io._table.columns import Number

_ORDER = ("value", "minute", "second", "hemisphere")


def with_companions(path: Path, column: Number, match: Match, cells: dict[int, Cells]) -> Match:
    """The match with those of its nearby fields that their cells show to belong to it."""
    fields = dict(match.fields)
    for found in match.nearby:
        value = fields["value"]
        if found.unit == "unit":
            texts = distinct(as_text(cells[found.index]))[0].tolist()
            units = {plain(text) or text for text in texts if not is_blank(text)}
            units |= {value.unit} - {""}
            if len({(column.units or {}).get(unit, unit) for unit in units}) > 1:
                raise InputError(
                    f"{path}: {shown(value.heading)} and {shown(found.heading)} state more than "
                    "one unit; give the whole column in one"
                )
            fields["value"] = replace(value, unit=min(units, default=""))
            continue
        degrees, beside = (as_text(cells[item.index]) for item in (value, found))
        if _mostly(beside, f"[{column.hemispheres}]|north|south|east|west"):
            negative = np.strings.startswith(np.strings.upper(beside), column.hemispheres[1])
            if _mostly(degrees[negative], r"\d[^a-z]*"):  # not yet signed
                fields.setdefault("hemisphere", found)
        elif found.unit == "hemisphere":
            continue  # `ns` may as well count the S picks
        elif _mostly(degrees, r"[-−+]?\d+°?") and _mostly(beside, r"[0-6]?\d([.,]\d*)?['′\"″]?"):
            fields.setdefault("second" if "minute" in fields else "minute", found)
    return Match({part: fields[part] for part in _ORDER if part in fields}, match.rival)


def _mostly(cells: Cells, pattern: str) -> bool:
    """One mistyped cell must not change the meaning of the others."""
    filled = (text for text in cells[:2000].tolist() if not is_blank(text))
    fits = [bool(re.fullmatch(pattern, text, re.IGNORECASE)) for text in filled]
    return 2 * sum(fits) > len(fits)
