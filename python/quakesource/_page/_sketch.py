"""Small figures written straight as SVG, for a page that holds hundreds of them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakesource._page._text import power_of_ten

_WIDTH, _HEIGHT = 250, 170
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 240, 10, 134


@dataclass(frozen=True)
class Sketch:
    """`anchor` is what a link names, and `svg` holds no text of the user's."""

    anchor: str
    caption: str
    svg: str


class Panel:
    """Axes whose x is logarithmic. The limits hold all the values given."""

    def __init__(self, x: ArrayLike, y: ArrayLike, labels: tuple[str, str], *, log_y: bool) -> None:
        self._log_y, self._labels, self._marks = log_y, labels, list[str]()
        self._x, self._y = _limits(np.log10(x), 0.5), _limits(np.log10(y) if log_y else y, 0.3)

    def line(self, x: ArrayLike, y: ArrayLike, colour: str, *, dashed: bool = False) -> None:
        points = " ".join(f"{a:.0f},{b:.0f}" for a, b in self._placed(x, y))
        style = ' stroke-dasharray="5 3" stroke-width="2"' * dashed
        self._marks.append(f'<polyline points="{points}" fill="none" stroke="{colour}"{style}/>')

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        path = "".join(f"M{a:.0f} {b:.0f}h0" for a, b in self._placed(x, y))
        self._marks.append(
            f'<path d="{path}" stroke="{colour}" stroke-width="5" stroke-linecap="round"/>'
        )

    def level(self, y: float, colour: str, *, dashed: bool = False) -> None:
        self.line(10 ** np.array(self._x), [y, y], colour, dashed=dashed)

    def _placed(self, x: ArrayLike, y: ArrayLike) -> Iterable[tuple[float, float]]:
        across = np.interp(np.log10(x), self._x, (_LEFT, _RIGHT))
        up = np.interp(np.log10(y) if self._log_y else np.asarray(y), self._y, (_BOTTOM, _TOP))
        return zip(across.tolist(), up.tolist(), strict=True)

    def svg(self, shift: int) -> str:
        texts = [
            f'<text x="{(_LEFT + _RIGHT) / 2}" y="164">{self._labels[0]}</text>',
            f'<text transform="translate(12 {(_TOP + _BOTTOM) / 2})rotate(-90)">',
            f"{self._labels[1]}</text>",
        ]
        for tick in _log_ticks(*self._x):
            across = np.interp(math.log10(tick), self._x, (_LEFT, _RIGHT))
            texts.append(f'<text x="{across:.0f}" y="148">{tick:g}</text>')
        low, high = self._y
        step = (
            math.ceil((high - low) / 4)
            if self._log_y or high - low > 2
            else 0.25 * math.ceil(high - low)
        )
        for tick in np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step:
            up = np.interp(tick, self._y, (_BOTTOM, _TOP)) + 4
            name = power_of_ten(round(tick)) if self._log_y else f"{tick:g}"
            texts.append(f'<text x="{_LEFT - 16}" y="{up:.0f}">{name}</text>')
        frame = f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="#8a94a1"/>'
        return f'<g transform="translate({shift})">{frame}{"".join(self._marks + texts)}</g>'


def side_by_side(panels: list[Panel]) -> str:
    drawn = "".join(panel.svg(_WIDTH * place) for place, panel in enumerate(panels))
    box = f"0 0 {2 * _WIDTH} {_HEIGHT}"
    return f'<svg viewBox="{box}" font-size="11" text-anchor="middle">{drawn}</svg>'


def _limits(values: ArrayLike, least_reach: float) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    reach = max(0.55 * (high - low), least_reach)
    return (low + high) / 2 - reach, (low + high) / 2 + reach


def _log_ticks(low: float, high: float) -> list[float]:
    factors = (1,) if high - low > 2 else (1, 3)
    ticks = (f * 10.0**p for p in range(math.floor(low), math.ceil(high)) for f in factors)
    return [tick for tick in ticks if low <= math.log10(tick) <= high]
