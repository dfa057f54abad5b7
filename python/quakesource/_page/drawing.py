"""One style for all figures, and the helpers that keep them quick to draw."""

from __future__ import annotations

import base64
import io
import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib import rcsetup, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

from quakesource._base import Floats
from quakesource._page._html import Picture
from quakesource._page._lettering import fit_ticks
from quakesource._page._text import power_of_ten
from quakesource.io import xml_text

# Okabe and Ito's colours, but for a darker purple: theirs is our grey to a deuteranope. They stay
# apart under colour-blindness, though not in grey, so series also differ in marker or dash.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#7B2D6B",
    "#56B4E9",
)
INK, GREY, PALE = "#1c2430", "#8a94a1", "#d8dde4"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK)
MARKERS = "os^Dv*XP"
DASHES = ("-", "--", "-.", ":")
HALF_IN, WIDE_IN = 5.4, 11.0

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "quakesource",
    "axes.labelcolor": INK,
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
    "figure.dpi": 144,
}

_NO_METADATA = dict.fromkeys(["Date", "Creator", "Type", "Format"])

P = ParamSpec("P")
R = TypeVar("R")


class _Figure(Figure):
    """One that a notebook shows even if pyplot was never loaded."""

    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png", dpi=110)
        return buffer.getvalue()


def styled(report: Callable[P, R]) -> Callable[P, R]:
    """Draw a report's figures in our style, whatever the user's Matplotlib settings."""

    @wraps(report)
    def draw(*args: P.args, **kwargs: P.kwargs) -> R:
        defaults = {k: v for k, v in mpl.rcParamsDefault.items() if k != "backend"}
        with mpl.rc_context(defaults | _STYLE):
            return report(*args, **kwargs)

    return draw


def blank_figure(width_in: float, height_in: float) -> Figure:
    return _Figure(figsize=(width_in, height_in))


def panel(x_label: str, y_label: str, *, log: str = "", height_in: float = 3.7) -> Axes:
    """A figure of half the page's width. `log` names the logarithmic axes: "x", "y" or "xy"."""
    figure = _Figure(figsize=(HALF_IN, height_in))
    axes = figure.add_axes((0.135, 0.52 / height_in, 0.83, 1 - 0.8 / height_in))
    return label(axes, x_label, y_label, log=log)


def map_panel(latitude: float) -> Axes:
    """Axes of longitude and latitude, on which shapes near this latitude keep their form."""
    axes = panel("Longitude (°)", "Latitude (°)")
    axes.set_aspect(1 / max(0.02, math.cos(math.radians(latitude))), adjustable="datalim")
    axes.margins(0.08)
    axes.locator_params(nbins=6)
    axes.xaxis.set_major_formatter(
        lambda x, _: f"{round((x + 180) % 360 - 180, 6):z.9g}".replace("-", "−")
    )
    return axes


def colour_bar(axes: Axes, shading: Any, name: str, **style: Any) -> None:
    """Narrow a panel, and put the scale of its colours beside it."""
    left, bottom, _, height = axes.get_position(original=True).bounds
    axes.set_position((left, bottom, 0.68, height))
    bar = axes.figure.add_axes((0.835, bottom, 0.025, height))
    axes.figure.colorbar(shading, bar, label=name, **style)


def strip(widths: Sequence[float], height_in: float = 2.6) -> list[Axes]:
    """Axes side by side across the page. Margins are fixed: layout engines triple the time."""
    figure = _Figure(figsize=(WIDE_IN, height_in))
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
    axis.set_major_formatter(_LogLabels())
    axis.set_minor_locator(ticker.NullLocator())


class _FewLogTicks(ticker.Locator):
    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        stride = max(1, math.ceil(math.log10(high / low) / 7))
        # The fewest ticks that still show the scale: two do not tell a logarithmic axis.
        for steps in ((1,), (1, 3), (1, 2, 5)):
            ticks = [s * 10.0**p for p in powers if p % stride == 0 for s in steps]
            ticks = [tick for tick in ticks if low * 0.999 <= tick <= high * 1.001]
            if len(ticks) >= (4 if steps == (1, 3) else 3):
                return ticks
        even = ticker.MaxNLocator(5, steps=[1, 2, 5, 10], min_n_ticks=3).tick_values(low, high)
        return [tick for tick in even if low <= tick <= high]

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        low, high = sorted((v0, v1))
        if not (math.isfinite(low) and 0 < high < math.inf):
            return 1.0, 10.0
        low = low if low > 0 else high / 1e3
        return (low / 2, high * 2) if high < low * 1.001 else (low, high)


class _LogLabels(ticker.Formatter):
    """Plain numbers or powers of ten, but not both on one axis."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        mantissa, power = f"{x:.2e}".split("e")
        factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×"
        return factor + power_of_ten(int(power))

    def format_ticks(self, values: list[float]) -> list[str]:
        plain = all(1e-3 <= value * 1.001 < 1e5 for value in values)
        return [f"{value:g}" if plain else self(value) for value in values]


def picture(axes: Axes, caption: str = "") -> Picture:
    """The whole figure that holds these axes."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    for each in figure.axes:
        if each.get_ylabel() and each.yaxis.get_ticks_position() != "right":
            fit_ticks(each)
    buffer = io.StringIO()
    FigureCanvasSVG(figure).print_svg(buffer, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
    encoded = base64.b64encode(xml_text(buffer.getvalue()).encode()).decode()
    wide = figure.get_figwidth() > HALF_IN
    return Picture(f"data:image/svg+xml;base64,{encoded}", caption, wide, figure)


def series(rank: int, points: int = 0) -> dict[str, Any]:
    """A colour and marker of its own. A curve of many points gets a few markers, staggered."""
    step = max(1, points // 8)
    return {
        "color": COLOURS[rank % len(COLOURS)],
        "marker": MARKERS[rank % len(MARKERS)],
        "markevery": (3 * rank % step, step),
    }


def rescaled(values: Floats, name: str, unit: str) -> tuple[Floats, str]:
    """Small values, and their axis's title with the power of ten in its unit."""
    peak = float(np.abs(values).max(initial=0))
    if not 1e-300 < peak < 0.01:
        return values, f"{name} ({unit})"
    power = 3 * math.floor(math.log10(peak) / 3)
    return values / 10.0**power, f"{name} ({power_of_ten(power)} {unit})"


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
