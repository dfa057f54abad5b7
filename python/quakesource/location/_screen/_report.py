"""The report of `screen`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from quakesource._base import Floats
from quakesource._page import (
    BLUE,
    GREY,
    HALF_IN,
    INK,
    PALE,
    RED,
    WIDE_IN,
    Part,
    Picture,
    Table,
    blank_figure,
    name_points,
    panel,
    picture,
    report_page,
    shorten,
    styled,
)
from quakesource.location._screen import _text as words
from quakesource.location._screen._motions import FAR_KM, SHADOW_KM
from quakesource.location._screen._quadrants import plane_vectors, ray_vectors
from quakesource.location._screen._result import ScreenCatalog, ScreenResult, events_of

_ACROSS, _MOST_SPHERES, _MOST_IN_ONE_FIGURE = 4, 48, 12
_KEY = (
    "Lower hemisphere, equal area, north up. Filled: compression; open: rarefaction; grey "
    "triangles: left out. Where planes pass, the compressive quadrants of the best are shaded."
)


@styled
def page(result: ScreenResult | ScreenCatalog) -> str:
    results = events_of(result)
    parts = _one_event(results[0]) if len(results) == 1 else _many_events(results)
    return report_page(words.headline(result), parts, result._provenance)


@styled
def figure(result: ScreenResult | ScreenCatalog) -> Figure:
    """The focal sphere of one event, or those of the first few that have first motions."""
    results = events_of(result)
    shown = [each for each in results if each.first_motions][:_MOST_IN_ONE_FIGURE] or results[:1]
    return (_named_sphere(shown[0]) if len(results) == 1 else _spheres(shown)).figure


def _named_sphere(result: ScreenResult) -> Picture:
    axes = blank_figure(HALF_IN, 4.4).add_axes((0, 0, 1, 1))
    name_points(axes, *_sphere(axes, result, 7))
    return picture(axes, _KEY)


def _one_event(result: ScreenResult) -> list[Part]:
    text = words.chance([result])
    if result.quadrants and result.quadrants.passes:
        planes = " and ".join(
            "{:.0f}/{:.0f}/{:z.0f}".format(*p) for p in result.quadrants.planes_deg
        )
        text += (
            f" The best planes (strike/dip/rake) are {planes}; wrong signs: "
            f"{result.quadrants.misfits}. Others may fit as well."
        )
    pictures = [_named_sphere(result)]
    if any(each.distance_km for each in result.first_motions):
        pictures.append(_distances(result))
    return [Part("First motions", text, pictures, words.motions_table(result))]


def _many_events(results: Sequence[ScreenResult]) -> list[Part]:
    shown = [each for each in results if each.first_motions][:_MOST_SPHERES]
    parts = [Part("Events", words.chance(results), table=words.events_table(results))]
    if shown:
        first = f"The first {_MOST_SPHERES} events. " if len(shown) == _MOST_SPHERES else ""
        # A figure for each row lets a printed page break between them.
        rows = [_spheres(shown[i : i + _ACROSS]) for i in range(0, len(shown), _ACROSS)]
        parts.append(Part("Focal spheres", first + _KEY, rows))
    evidence = [
        [each.id, words.NAMES[c.name], c.answer, c.evidence]
        for each in results
        for c in each.criteria
        if c.answer != "unknown"
    ]
    table = Table(["Event", "Criterion", "Answer", "Evidence"], evidence)
    return [*parts, Part("Evidence", "criteria.csv also says why the rest are unknown.", (), table)]


def _spheres(results: Sequence[ScreenResult]) -> Picture:
    rows = -(-len(results) // _ACROSS)
    sheet = blank_figure(WIDE_IN, 2.6 * rows)
    for place, result in enumerate(results):
        row, column = divmod(place, _ACROSS)
        axes = sheet.add_axes((column / _ACROSS, 1 - (row + 1) / rows, 1 / _ACROSS, 0.9 / rows))
        _sphere(axes, result, 4.5)
        axes.set_title(f"{shorten(result.id, 22)}: {result.criteria[-1].answer}", loc="center")
    return picture(axes)


def _sphere(axes: Axes, result: ScreenResult, size: float) -> tuple[Floats, Floats, list[str]]:
    """Draw the focal sphere, and return the stations' places on it."""
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.1, 1.1), aspect="equal")
    axes.set_axis_off()
    rim = Circle((0, 0), 1, fill=False, color=INK, linewidth=1)
    axes.add_patch(rim)
    axes.plot([0, 0], [1, 1.05], color=INK, linewidth=1)
    axes.plot(0, 0, "+", color=GREY)
    if result.quadrants and result.quadrants.passes:
        east, north = np.meshgrid(*[np.linspace(-1.02, 1.02, 91)] * 2)
        takeoff = 2 * np.arcsin(np.minimum(np.hypot(east, north) / np.sqrt(2), 1))
        rays = ray_vectors(np.degrees(np.arctan2(east, north)), np.degrees(takeoff))
        normal, slip = (rays @ each for each in plane_vectors(*result.quadrants.planes_deg[0]))
        axes.contourf(east, north, normal * slip, [0, 1], colors=PALE, zorder=0).set_clip_path(rim)
        for side in (normal, slip):
            axes.contour(east, north, side, [0], colors=INK, linewidths=0.8).set_clip_path(rim)
    motions = [m for m in result.first_motions if None not in (m.azimuth_deg, m.takeoff_deg)]
    rays = ray_vectors([m.azimuth_deg or 0 for m in motions], [m.takeoff_deg or 0 for m in motions])
    # An upgoing ray has the sign of its opposite.
    rays[rays[:, 2] < 0] *= -1
    y, x = rays[:, :2].T / np.sqrt(1 + rays[:, 2])
    _marks(axes, x, y, motions, size)
    return x, y, [each.station for each in motions]


def _marks(axes: Axes, x: Floats, y: Floats, motions: Sequence[Any], size: float) -> None:
    for used in (False, True):
        for sign, colour in (("C", RED), ("D", BLUE)):
            rows = [i for i, m in enumerate(motions) if (m.polarity, not m.reason) == (sign, used)]
            edge = colour if used else GREY
            face = edge if sign == "C" else "white"
            marker = "o" if used else "^"
            axes.plot(x[rows], y[rows], marker, markersize=size, color=edge, markerfacecolor=face)


def _distances(result: ScreenResult) -> Picture:
    motions = [m for m in result.first_motions if m.distance_km and m.azimuth_deg is not None]
    x, y = np.array([(m.distance_km, m.azimuth_deg) for m in motions]).reshape(-1, 2).T
    axes = panel("Distance (km)", "Azimuth (°)", log="x", height_in=4.4)
    axes.axvspan(*SHADOW_KM, color=PALE, linewidth=0)
    axes.axvspan(FAR_KM, 20_040, color=PALE, alpha=0.4, linewidth=0)
    _marks(axes, x, y, motions, 6)
    axes.set(xlim=(0.7 * x.min(initial=100), 20_040), ylim=(-10, 370), yticks=range(0, 361, 90))
    return picture(
        axes,
        "Motions in the dark band (1100 to 2500 km) never count. Those in the light one (past "
        "3500 km) count from magnitude 5.5.",
    )
