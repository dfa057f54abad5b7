"""The page that every report fills: the answer, then sections of figures and tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2

from quakesource._base import format_toml
from quakesource._core import __version__
from quakesource._page._sketch import Sketch
from quakesource._page._text import Headline, Table, typeset
from quakesource.io import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from quakesource._run import Provenance

_MOST_ROWS = 500
# Cells up to the first length stay on one line; those over the second may break inside a word.
_SHORT, _LONG = 12, 24


@dataclass(frozen=True)
class Picture:
    """A figure as a data URI, with the caption that says how to read it."""

    source: str
    caption: str
    wide: bool
    figure: Figure


@dataclass(frozen=True)
class Part:
    title: str
    text: str = ""
    pictures: Sequence[Picture] = ()
    table: Table | None = None
    sketches: Sequence[Sketch] = ()


def report_page(headline: Headline, parts: Sequence[Part], made: Provenance) -> str:
    """A whole report. The warnings and settings come from the result's `_provenance`."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(typeset=typeset, units=_units, heading=_heading, columns=_columns)
    template = (Path(__file__).parent / "page.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        title=headline.title,
        subtitle=headline.subtitle,
        answer=headline.answer,
        cautions=[*headline.cautions, *made.warnings],
        parts=parts,
        settings=format_toml(_given(plain(made.settings)), {}),
        version=__version__,
        most_rows=_MOST_ROWS,
    )


def _units(text: str) -> str:
    return text.replace("(m/s2)", "(m/s²)").replace("(km2)", "(km²)")


def _heading(text: str) -> str:
    return "±" if text == "+/-" else _units(text)


def _columns(table: Table) -> list[tuple[int, str]]:
    """The place and style of each column that holds anything."""
    widths = [max(map(len, cells)) for cells in zip(*table.rows[:_MOST_ROWS], strict=True)]
    return [
        (i, "number" if numeric else "short" if n <= _SHORT else "long" if n > _LONG else "text")
        for i, (n, numeric) in enumerate(zip(widths, table.numeric, strict=True))
        if n
    ]


def _given(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _given(each) for key, each in value.items() if each is not None}
    return [_given(each) for each in value] if isinstance(value, list) else value
