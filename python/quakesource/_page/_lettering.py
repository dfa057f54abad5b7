"""Words on a figure, placed where they cover nothing.

Widths are estimated: the reader's browser chooses the font, and measuring is slow.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from quakesource._base import Floats

_MOST_NAMES, _MOST_OBSTACLES = 80, 5000
_SMALL_PT, _KEY_PT, _TICK_PT = 7, 8, 9
# The room between an axis's ticks and its title.
_TICK_ROOM_PT = 29


def shorten(name: str, most: int) -> str:
    """A name less its middle: those of one network or catalogue differ at one end or the other."""
    return name if len(name) <= most else f"{name[: (most - 1) // 2]}…{name[-(most // 2) :]}"


def _width_pt(text: str, size_pt: float) -> float:
    def ems(letter: str) -> float:
        if letter in "MWm−×…%" or unicodedata.east_asian_width(letter) in "WF":
            return 0.95
        return 0.4 if letter in " .,:()-Ifijlrt⁻⁰¹²³⁴⁵⁶⁷⁸⁹" else 0.72 if letter.isupper() else 0.64

    return size_pt * sum(map(ems, text))


def legend(axes: Axes) -> None:
    """Lengthen a panel, and put its key underneath, where it hides no data."""
    handles, names = axes.get_legend_handles_labels()
    figure = axes.get_figure(root=True)
    if not names or figure is None:
        return
    width_in, height_in = figure.get_size_inches()
    entry_pt = max(_width_pt(name, _KEY_PT) for name in names) + 4.2 * _KEY_PT
    rows = math.ceil(len(names) / max(1, 0.95 * 72 * width_in // entry_pt))
    added_in = (1.6 * rows + 0.6) * _KEY_PT / 72
    share = added_in / (height_in + added_in)
    figure.set_figheight(height_in + added_in)
    for each in figure.axes:
        left, bottom, width, height = each.get_position(original=True).bounds
        each.set_position((left, share + bottom * (1 - share), width, height * (1 - share)))
    key = figure.legend(
        handles,
        names,
        loc="upper center",
        bbox_to_anchor=(0.52, share),
        ncols=math.ceil(len(names) / rows),
        fontsize=_KEY_PT,
        borderaxespad=0,
        columnspacing=1.2,
        handlelength=2.6,
        handletextpad=0.4,
    )
    for line in key.get_lines():
        line.set(markersize=min(9, max(4, line.get_markersize())), alpha=1)


def fit_ticks(axes: Axes) -> None:
    """Set long numbers smaller, so that they stay clear of the vertical axis's title."""
    axes.apply_aspect()
    low, high = sorted(axes.get_ylim())
    ticks = [tick for tick in axes.yaxis.get_majorticklocs() if low <= tick <= high]
    texts = axes.yaxis.get_major_formatter().format_ticks(ticks)
    widest = max((_width_pt(text, 1) for text in texts), default=1)
    axes.tick_params("y", labelsize=min(_TICK_PT, _TICK_ROOM_PT / max(1, widest)))


def name_columns(axes: Axes, names: Sequence[str]) -> None:
    """Name the places 0, 1, 2... along the foot of a wide figure, upright if they are crowded."""
    step = math.ceil(len(names) / _MOST_NAMES)
    texts = [shorten(name, 22) for name in names[::step]]
    longest_pt = max(_width_pt(text, _SMALL_PT) for text in texts)
    upright = longest_pt + 6 > axes.bbox.width * 72 / axes.figure.dpi / len(texts)
    foot = ((longest_pt if upright else _SMALL_PT) + 14) / (
        axes.figure.bbox.height * 72 / axes.figure.dpi
    )
    left, _, width, _ = axes.get_position().bounds
    axes.set_position((left, foot, width, 0.96 - foot))
    axes.set_xticks(range(0, len(names), step), texts, rotation=90 * upright, size=_SMALL_PT)
    axes.set_xlim(-0.7, len(names) - 0.3)


def name_points(axes: Axes, x: ArrayLike, y: ArrayLike, names: Iterable[str]) -> None:
    """Label the points, in order, wherever a label covers nothing. Draw all else first."""
    axes.autoscale_view()
    axes.apply_aspect()
    points_per_pixel = 72 / axes.figure.dpi
    points = np.column_stack([x, y])[:_MOST_NAMES]
    spots = axes.transData.transform(points) * points_per_pixel
    frame = np.array(axes.bbox.extents) * points_per_pixel
    taken = np.vstack([np.hstack([spots - 3, spots + 3]), *_drawn(axes, points_per_pixel)])
    for spot, point, name in zip(spots, points, names, strict=False):
        text = shorten(name, 16)
        width = _width_pt(text, _SMALL_PT)
        for dx, dy, side in (
            (5, -3, 0),
            (-5, -3, 1),
            (0, 5, 0.5),
            (0, -11, 0.5),
            (4, 3, 0),
            (4, -9, 0),
            (-4, 3, 1),
            (-4, -9, 1),
        ):
            corner = spot + np.array([dx - side * width, dy])
            box = np.concatenate([corner, corner + np.array([width, 6])])
            apart = (box[:2] > taken[:, 2:]).any(axis=1) | (box[2:] < taken[:, :2]).any(axis=1)
            if apart.all() and (box[:2] > frame[:2]).all() and (box[2:] < frame[2:]).all():
                align = {0: "left", 0.5: "center", 1: "right"}[side]
                axes.annotate(
                    text, point, (dx, dy), textcoords="offset points", size=_SMALL_PT, ha=align
                )
                taken = np.vstack([taken, box + np.array([-2, -1.5, 2, 1.5])])
                break


def _drawn(axes: Axes, points_per_pixel: float) -> Iterable[Floats]:
    """Boxes around the markers, and along the lines, that are already on the axes."""
    for line in axes.lines:
        spots = line.get_transform().transform(line.get_xydata()) * points_per_pixel
        spots = spots[np.isfinite(spots).all(axis=1)]
        reach = line.get_markersize() / 2
        if line.get_linestyle() != "None" and len(spots) > 1:
            along, reach = np.linspace(0, len(spots) - 1, 100), 0.7
            spots = np.column_stack([np.interp(along, range(len(spots)), c) for c in spots.T])
        spots = spots[:: 1 + len(spots) // _MOST_OBSTACLES]
        yield np.hstack([spots - reach, spots + reach])
