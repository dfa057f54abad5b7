"""Numbers and tables, the same in the terminal and on a page."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

MISSING = "-"
_EXPONENT = re.compile(r"(?<![\w.])(\d\.\d+)e([+-]\d\d)\b")
_NUMBER = re.compile(r"[-+]?[\d,]+(\.\d+)?(e[-+]\d+)?%?( \+/- .*)?")


def figures(value: float | None, count: int = 3) -> str:
    """A number to some significant figures, with an exponent only where it is long."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    power = math.floor(math.log10(abs(float(f"{value:.{count}g}"))))
    if not -4 < power < 6:
        return f"{value:.{count - 1}e}"
    return f"{round(value, count - 1 - power):.{max(0, count - 1 - power)}f}"


def decimals(value: float | None, count: int = 2) -> str:
    return MISSING if value is None or not math.isfinite(value) else f"{value:z.{count}f}"


def power_of_ten(power: int) -> str:
    return "10" + str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@dataclass(frozen=True)
class Table:
    """Cells already formatted. Columns of numbers are set to the right.

    On a page, the first cell of each row links to its anchor in `links`, unless that is empty.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    links: Sequence[str] = ()

    @property
    def numeric(self) -> list[bool]:
        return [all(_is_number(row[i]) for row in self.rows) for i in range(len(self.header))]

    def __str__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        signs = [">" if numeric else "<" for numeric in self.numeric]
        layout = "  ".join(f"{{:{sign}{width}}}" for sign, width in zip(signs, widths, strict=True))
        return "\n".join(layout.format(*line).rstrip() for line in lines)


def _is_number(cell: str) -> bool:
    return cell == MISSING or bool(_NUMBER.fullmatch(cell))


@dataclass(frozen=True)
class Stat:
    """One figure of the answer."""

    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Headline:
    """The answer first: what heads a report, and what a notebook shows of a result."""

    title: str
    subtitle: str
    answer: Sequence[Stat]
    cautions: Sequence[str] = ()

    def to_html(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(stat.label)}</th>'
            f'<td style="text-align:left">{escape(typeset(stat.value))}</td>'
            f'<td style="text-align:left;opacity:0.7">{escape(typeset(stat.note))}</td></tr>'
            for stat in self.answer
        )
        notes = "".join(f"<li>{escape(caution)}</li>" for caution in self.cautions)
        # The classes keep a notebook from reading a dollar sign in a name as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(self.title)}</strong>'
            f"<br>{escape(self.subtitle)}</p><table>{rows}</table>"
            f"{f'<ul>{notes}</ul>' if notes else ''}</div>"
        )


def typeset(value: str) -> str:
    """The signs that a console may lack: ±, ° and powers of ten."""
    value = _EXPONENT.sub(lambda m: f"{m[1]}×{power_of_ten(int(m[2]))}", value)
    return re.sub(r"(?<=\d) deg(rees)?\b", "°", value).replace("+/-", "±")


def format_stats(stats: Sequence[Stat]) -> str:
    width = max(len(stat.label) for stat in stats)
    lines = [f"  {s.label:<{width}}  {s.value}{f'  ({s.note})' if s.note else ''}" for s in stats]
    return "\n".join(lines)


def with_unit(value: float | None, unit: str, count: int = 3) -> str:
    return "unresolved" if value is None else f"{figures(value, count)} {unit}".strip()
