"""The report on a catalogue's scaling laws."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesource._base import Floats
from quakesource._domain import Columns, brune
from quakesource._page import (
    LIMIT,
    Part,
    Picture,
    legend,
    name_columns,
    report_page,
    shorten,
    stress_lines,
)
from quakesource._page import drawing as fig
from quakesource.scaling import _text as words
from quakesource.scaling._catalogue import commonest_type, radius_constants
from quakesource.scaling._fmax import FmaxVariance
from quakesource.scaling._lines import Line
from quakesource.scaling._result import ScalingResult

_MOST_VECTOR_POINTS, _MOST_POINTS = 300, 20_000
_MOMENT, _STRESS, _FMAX = "Seismic moment (N m)", "Stress drop (MPa)", "fmax (Hz)"
_FMAX_COLUMNS = ("fmax_hz", "fmax_low_hz", "fmax_high_hz")


@fig.styled
def figure(result: ScalingResult) -> Figure:
    """Moment against corner frequency, or else the first figure that the events allow."""
    pictures = chain(_corners(result), _stresses(result), _magnitudes(result), _fmax(result))
    if first := next(pictures, None):
        return first.figure
    axes = fig.panel("Mw", "Events")
    axes.hist(result._events["mw"], color=fig.BLUE)
    return fig.picture(axes).figure


@fig.styled
def page(result: ScalingResult) -> str:
    parts = []
    table = words.fit_table(result)
    if pictures := [*_corners(result), *_stresses(result), *_magnitudes(result)]:
        text = "Open triangles are limits, and point to where the value lies. " + (
            "The solid lines count them, and weigh each event by its interval."
            if result.weighted
            else "The solid lines leave them out."
        )
        parts.append(Part("Size and stress drop", text, pictures))
    if table.rows:
        parts.append(
            Part("Fitted lines", "Logarithms are to base 10, of Hz, N m and MPa.", table=table)
        )
    if pictures := list(_fmax(result)):
        split = result.fmax_variance
        text = (
            "An fmax set by the source follows the event from station to station. One set by the "
            "ground stays with the station."
        )
        parts.append(
            Part(
                "Where fmax comes from", text, pictures, words.site_table(split) if split else None
            )
        )
    return report_page(words.headline(result), parts, result._provenance)


def _points(axes: Axes, x: Floats, y: Floats, marker: str = "o") -> None:
    """Many points become one image, and a great many are sampled, to keep the page small."""
    rows = np.flatnonzero(np.isfinite(x + y))
    if rows.size > _MOST_POINTS:
        rows = np.random.default_rng(0).choice(rows, _MOST_POINTS, replace=False)
    many = rows.size > _MOST_VECTOR_POINTS
    style: dict[str, Any] = {"color": fig.BLUE, "markeredgewidth": 0} if marker == "o" else LIMIT
    size, alpha = (2.5, 0.4) if many else (5, 0.85)
    axes.plot(x[rows], y[rows], marker, markersize=size, alpha=alpha, rasterized=many, **style)


def _fitted(line: Line, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The ends of a line, over the points that it was fitted to."""
    used = x[np.isfinite(x + y)]
    ends = np.array([used.min(), used.max()])
    return ends, line.intercept + line.slope.value * ends


def _in_fit(result: ScalingResult, values_and_limits: tuple[Floats, ...]) -> Floats:
    return np.asarray(np.fmin.reduce(values_and_limits[: 3 if result.weighted else 1]))


def _limits(table: Columns, value: str, low: str, high: str) -> tuple[Floats, ...]:
    """A column, and the limits of the rows that have no value in it."""
    lacking = np.isnan(table[value])
    limits = (np.where(lacking, table.get(name, np.nan), np.nan) for name in (low, high))
    return table[value], *limits


def _corners(result: ScalingResult) -> Iterator[Picture]:
    corners, moment = (
        _limits(result._events, "fc_hz", "fc_low_hz", "fc_high_hz"),
        result._events["moment_n_m"],
    )
    if np.isnan(corners).all():
        return
    axes = fig.panel("Corner frequency (Hz)", _MOMENT, log="xy")
    for values, marker in zip(corners, "o><", strict=True):
        _points(axes, values, moment, marker)
    if line := result.corner_vs_moment:
        x, y = _fitted(line, np.log10(moment), _in_fit(result, corners))
        axes.plot(10**y, 10**x, color=fig.RED)
    velocity = float(np.median(result._events["velocity_km_s"]))
    constant = float(np.median(radius_constants(result._events)))
    stress_lines(axes, velocity * constant / brune.RADIUS_CONSTANT)
    yield fig.picture(
        axes,
        "Moment against corner frequency, with the fit as a solid line. Dotted lines are "
        f"constant stress drops at {velocity:.2f} km/s and a radius constant of {constant:.2f}, "
        "and have the exponent −3.",
    )


def _stresses(result: ScalingResult) -> Iterator[Picture]:
    stresses = _limits(
        result._events, "stress_drop_mpa", "stress_drop_low_mpa", "stress_drop_high_mpa"
    )
    for name, label, line, caption in (
        (
            "moment_n_m",
            _MOMENT,
            result.stress_vs_moment,
            "A level line means self-similar sources.",
        ),
        ("depth_km", "Depth (km)", result.stress_vs_depth, "The line is for a fixed moment."),
    ):
        x, log = result._events[name], name == "moment_n_m"
        if np.isnan(x + stresses).all():
            continue
        axes = fig.panel(label, _STRESS, log="xy" if log else "y")
        for values, marker in zip(stresses, "o^v", strict=True):
            _points(axes, x, values, marker)
        if line:
            ends, y = _fitted(line, np.log10(x) if log else x, _in_fit(result, stresses))
            axes.plot(10**ends if log else ends, 10**y, color=fig.RED)
        against = "moment" if log else "depth"
        yield fig.picture(axes, f"Stress drop against {against}. {caption if line else ''}")


def _magnitudes(result: ScalingResult) -> Iterator[Picture]:
    kind, rows = commonest_type(result._events)
    if not rows.any():
        return
    x, mw = result._events["catalog_magnitude"][rows], result._events["mw"][rows]
    axes = fig.panel(f"Catalogue magnitude {shorten(kind, 12)}", "Mw")
    _points(axes, x, mw)
    ends = [min(x.min(), mw.min()), max(x.max(), mw.max())]
    axes.plot(ends, ends, ":", color=fig.GREY, label="Equal magnitudes")
    if line := result.mw_vs_catalog:
        axes.plot(*_fitted(line, x, mw), color=fig.RED, label="Orthogonal regression")
    legend(axes)
    yield fig.picture(axes, "Mw against the catalogue's magnitude, taking their errors as equal.")


def _fmax(result: ScalingResult) -> Iterator[Picture]:
    records, events = result._records, result._events
    values, mw = _limits(records, *_FMAX_COLUMNS), events["mw"][records["event"]]
    distance = np.where(records["distance_km"] > 0, records["distance_km"], np.nan)
    own = _limits(events, *_FMAX_COLUMNS)
    if np.isnan(values).all() or (np.isnan(values[0]).all() and np.isfinite(own[0]).any()):
        values, mw, distance = own, events["mw"], np.full(result.event_count, np.nan)
    fmax = values[0]
    for x, label, trend in (
        (mw, "Mw", result.fmax_vs_mw),
        (distance, "Distance (km)", result.fmax_vs_distance),
    ):
        if np.isnan(x + values).all():
            continue
        known, log = np.isfinite(x + fmax), x is distance
        axes = fig.panel(label, _FMAX, log="xy" if log else "y")
        for each, marker in zip(values, "o^v", strict=True):
            _points(axes, x, each, marker)
        caption = f"fmax against {'distance' if log else 'magnitude'}."
        if np.isfinite(x + values[1:]).any():
            caption += " Open triangles are limits, and enter no fit."
        if trend and known.any():
            used = np.log10(x[known]) if log else x[known]
            ends = np.array([used.min(), used.max()])
            y = np.log10(fmax[known]).mean() + trend.value * (ends - used.mean())
            axes.plot(10**ends if log else ends, 10**y, color=fig.RED)
            if result.fmax_variance:
                caption += " The slope allows for the terms of events and sites."
        if known.sum() > _MOST_POINTS:
            caption += f" A random {_MOST_POINTS:,} values are drawn; all are fitted."
        yield fig.picture(axes, caption)
    if result.fmax_variance:
        yield _sites(result, result.fmax_variance)


def _sites(result: ScalingResult, split: FmaxVariance) -> Picture:
    sites = sorted(split.sites, key=lambda site: site.fmax_hz)
    place = {site.station: index for index, site in enumerate(sites)}
    x = np.array([place.get(name, np.nan) for name in result._records["station"].tolist()], float)
    x += np.random.default_rng(0).uniform(-0.25, 0.25, x.size)
    (axes,) = fig.strip([1], 3.6)
    fig.label(axes, "", _FMAX, log="y")
    for values, marker in zip(_limits(result._records, *_FMAX_COLUMNS), "o^v", strict=True):
        _points(axes, x, values, marker)
    middles = np.arange(len(sites))
    axes.hlines([site.fmax_hz for site in sites], middles - 0.4, middles + 0.4, fig.RED, zorder=3)
    name_columns(axes, [site.station for site in sites])
    return fig.picture(
        axes,
        f"fmax at each station, with its value for an average event as a bar. Sites hold "
        f"{split.site_share.value:.0%} of the variance, events {split.event_share.value:.0%}, and "
        f"paths and errors of measurement {split.rest_share:.0%}.",
    )
