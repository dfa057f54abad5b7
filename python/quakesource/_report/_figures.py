"""One style for all figures, and the helpers that keep them quick to draw."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, ParamSpec

import matplotlib as mpl
import numpy as np
from matplotlib import rcsetup, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy
from numpy.typing import ArrayLike

from quakesource._arrays import Floats
from quakesource._report._page import Picture
from quakesource._report._text import power_of_ten
from quakesource.io._write import xml_text

# Okabe and Ito's colours, which stay apart under colour-blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY, PALE = "#1c2430", "#8a94a1", "#d8dde4"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK)
DASHES = ("-", "--", "-.", ":")
HALF_IN, WIDE_IN = 5.4, 11.0

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "quakesource",
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": rcsetup.cycler(color=COLOURS),
    "lines.linewidth": 1.4,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "figure.dpi": 144,
}

_NO_METADATA = dict.fromkeys(["Date", "Creator", "Type", "Format"])

P = ParamSpec("P")


def styled(report: Callable[P, str]) -> Callable[P, str]:
    """Draw a report's figures in our style, whatever the user's Matplotlib settings."""

    @wraps(report)
    def draw(*args: P.args, **kwargs: P.kwargs) -> str:
        defaults = {k: v for k, v in mpl.rcParamsDefault.items() if k != "backend"}
        with mpl.rc_context(defaults | _STYLE):
            return report(*args, **kwargs)

    return draw


def panel(x_label: str, y_label: str, *, log: str = "", height_in: float = 3.7) -> Axes:
    """A figure of half the page's width. `log` names the logarithmic axes: "x", "y" or "xy"."""
    figure = Figure(figsize=(HALF_IN, height_in))
    axes = figure.add_axes((0.135, 0.52 / height_in, 0.83, 1 - 0.8 / height_in))
    return label(axes, x_label, y_label, log=log)


def map_panel(latitude: float) -> Axes:
    """Axes of longitude and latitude, on which shapes near this latitude keep their form."""
    axes = panel("Longitude (°)", "Latitude (°)")
    axes.set_aspect(1 / max(0.02, math.cos(math.radians(latitude))), adjustable="datalim")
    axes.margins(0.08)
    axes.locator_params(nbins=6)
    axes.xaxis.set_major_formatter(lambda x, _: f"{round((x + 180) % 360 - 180, 6):zg}")
    return axes


def colour_bar(axes: Axes, shading: Any, name: str) -> None:
    """Narrow a panel, and put the scale of its colours beside it."""
    left, bottom, _, height = axes.get_position(original=True).bounds
    axes.set_position((left, bottom, 0.68, height))
    axes.figure.colorbar(shading, axes.figure.add_axes((0.84, bottom, 0.025, height)), label=name)


def strip(widths: Sequence[float], height_in: float = 2.6) -> list[Axes]:
    """Axes side by side across the page. Margins are fixed: layout engines triple the time."""
    figure = Figure(figsize=(WIDE_IN, height_in))
    margin, bottom = 0.75 / WIDE_IN, 0.48 / height_in
    shares = np.array(widths) / sum(widths) * (0.985 - margin * len(widths))
    lefts = np.cumsum(shares + margin) - shares
    height = 1 - bottom - 0.3 / height_in
    return [figure.add_axes((x, bottom, w, height)) for x, w in zip(lefts, shares, strict=True)]


def label(axes: Axes, x_label: str, y_label: str, *, log: str = "") -> Axes:
    axes.set(xlabel=x_label, ylabel=y_label)
    # Fixed places spare a second layout of every tick.
    for axis, corner, shift_in in (
        (axes.xaxis, (0.5, 0), (0, -0.27)),
        (axes.yaxis, (0, 0.5), (-0.53, 0)),
    ):
        moved = offset_copy(axes.transAxes, axes.get_figure(root=True), *shift_in)
        axis.set_label_coords(corner[0], corner[1], moved)
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        if name in log:
            axes.set(**{f"{name}scale": "log"})
            log_ticks(axis)
    return axes


def log_ticks(axis: Axis) -> None:
    axis.set_major_locator(_FewLogTicks())
    axis.set_major_formatter(ticker.FuncFormatter(_log_label))
    axis.set_minor_locator(ticker.NullLocator())


class _FewLogTicks(ticker.Locator):
    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        span = math.log10(high / low)
        if span < 0.6:
            ticks = list(ticker.MaxNLocator(5).tick_values(low, high))
        else:
            powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            steps = (1, 2, 5) if span < 1.9 else (1,)
            ticks = [s * 10.0**p for p in powers if p % math.ceil(span / 6) == 0 for s in steps]
        return [tick for tick in ticks if low * 0.999 <= tick <= high * 1.001]

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        low, high = sorted((v0, v1))
        if not (math.isfinite(low) and 0 < high < math.inf):
            return 1.0, 10.0
        low = low if low > 0 else high / 1e3
        return (low / 2, high * 2) if high < low * 1.001 else (low, high)


def _log_label(value: float, _: int) -> str:
    if 1e-3 <= value * 1.001 < 1e5:
        return f"{value:g}"
    mantissa, power = f"{value:.2e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×"
    return factor + power_of_ten(int(power))


def picture(axes: Axes, caption: str = "") -> Picture:
    """The whole figure that holds these axes."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    buffer = io.StringIO()
    FigureCanvasSVG(figure).print_svg(buffer, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
    encoded = base64.b64encode(xml_text(buffer.getvalue()).encode()).decode()
    return Picture(f"data:image/svg+xml;base64,{encoded}", caption, figure.get_figwidth() > HALF_IN)


def shades(count: int) -> list[Any]:
    """Colours for an ordered family, which darken in print too."""
    return list(mpl.colormaps["viridis"](np.linspace(0.85, 0, count) if count > 1 else [0.3]))


def envelope(times: Floats, values: Floats, columns: int = 500) -> tuple[Floats, Floats]:
    """A long trace thinned to its extremes in each column, which draws the same."""
    if values.size <= 2 * columns:
        return times, values
    starts = np.linspace(0, values.size, columns, endpoint=False).astype(int)
    extremes = [np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)]
    return np.repeat(times[starts], 2), np.column_stack(extremes).ravel()


def name_points(axes: Axes, x: ArrayLike, y: ArrayLike, names: Iterable[str]) -> None:
    """Label the points, in order, wherever a label covers no other. Set the limits first."""
    axes.autoscale_view()
    axes.apply_aspect()
    points_per_pixel = 72 / axes.figure.dpi
    spots = axes.transData.transform(np.column_stack([x, y])) * points_per_pixel
    frame = np.array(axes.bbox.extents) * points_per_pixel
    taken = np.hstack([spots - 3, spots + 3])
    for spot, point, name in zip(spots[:80], np.column_stack([x, y]), names, strict=False):
        text = name if len(name) <= 16 else f"{name[:15]}…"
        width = 5.0 * len(text)
        for dx, dy in ((5, -3), (-5 - width, -3), (-width / 2, 5), (-width / 2, -12)):
            box = np.tile(spot + np.array([dx, dy]), 2) + np.array([0, 0, width, 7])
            apart = (box[:2] > taken[:, 2:]).any(axis=1) | (box[2:] < taken[:, :2]).any(axis=1)
            if apart.all() and box[0] > frame[0] and box[2] < frame[2]:
                axes.annotate(text, point, (dx, dy), textcoords="offset points", fontsize=7)
                taken = np.vstack([taken, box])
                break
