"""What the figures of moment against corner frequency share."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from quakesource._domain import corner_frequency_hz
from quakesource._page import drawing as fig

LIMIT: dict[str, Any] = {"color": fig.INK, "markerfacecolor": "none", "markeredgewidth": 0.7}


def stress_lines(axes: Axes, velocity_km_s: float) -> None:
    """Rule lines of constant stress drop behind the points, each named where it enters."""
    axes.margins(0.15)
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    if right < 10 * left:
        left, right = np.sqrt(left * right) * np.array([0.3, 3.3])
    axes.set(xlim=(left, right), ylim=(bottom, top))
    stride = 1 if top / bottom < 1e12 else 2
    for stress in 10.0 ** np.arange(-3, 4, stride):
        ends = corner_frequency_hz([top, bottom], stress, velocity_km_s=velocity_km_s)
        if ends[0] >= right or ends[1] <= left:
            continue
        axes.plot(ends, [top, bottom], ":", color=fig.GREY, linewidth=1, zorder=1)
        start = max(left, ends[0])
        x, y = (axes.transData + axes.transAxes.inverted()).transform(
            (start, top * (ends[0] / start) ** 3)
        )
        if x < 0.88 and y > 0.05:
            axes.annotate(
                f"{stress:g} MPa",
                (x, y),
                (3, 2),
                xycoords="axes fraction",
                textcoords="offset points",
                fontsize=7,
            )
