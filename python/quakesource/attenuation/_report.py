"""The report on a region's attenuation, sites and sources."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesource._base import Floats
from quakesource._page import LIMIT, Part, Picture, legend, name_points, report_page, shorten
from quakesource._page import drawing as fig
from quakesource.attenuation import _text as words
from quakesource.attenuation._diagnostics import FormTest, TradeOff
from quakesource.attenuation._residuals import Step, distance_bins, row_means
from quakesource.attenuation._result import AttenuationResult, Evidence

_MOST_POINTS, _MOST_LINES, _MOST_STEPS, _MOST_SITES_NAMED = 1500, 120, 8, 4


@fig.styled
def figure(result: AttenuationResult) -> Figure:
    """Amplitude against distance, at the frequency with the most records."""
    return _curve(result, int(np.argmax([each.records for each in result.frequencies]))).figure


@fig.styled
def page(result: AttenuationResult) -> str:
    seen = result._evidence
    curves = [_curve(result, i) for i in words.shown_frequencies(result)]
    choices = [_trade_off(each) for each in result._trade_offs]
    choices += [_form_test(result.form_test)] if result.form_test else []
    residuals = [
        picture for kind in ("all", "depth", "region") if (picture := _residuals(result, kind))
    ]
    steps = [_step(step, seen) for step in result.steps[:_MOST_STEPS]] if seen else []
    parts = [
        Part(
            "Attenuation with distance",
            "Amplitudes less their source and site terms (grey), their means with 90% limits, "
            "the fitted curve, and a smooth curve of no set form."
            if seen
            else "A smooth curve of no set form. The records themselves are not saved.",
            curves,
        ),
        Part("Q", pictures=[_quality(result)], table=words.frequency_table(result)),
        Part("How sharply the data choose", words.form_test_line(result), choices),
        Part("Residuals", pictures=residuals + steps),
        Part("Sites", "Terms are in log10 units.", [_sites(result)], words.site_table(result)),
        Part(
            "Sources",
            pictures=[_source_spectra(result), _stresses(result)],
            table=words.event_table(result),
        ),
    ]
    parts = [part for part in parts if part.pictures]
    return report_page(words.headline(result), parts, result._provenance)


def _floats(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


def _with_errors(points: Any) -> dict[str, Any]:
    return dict(zip(("x", "y", "yerr"), _floats(points).reshape(-1, 3).T, strict=True))


def _curve(result: AttenuationResult, i: int) -> Picture:
    axes = fig.panel("Hypocentral distance (km)", "log10 amplitude, relative to 1 km", log="x")
    if result._evidence:
        _records(axes, result._evidence, i, result.form)
    smooth = result.smooth_curve
    axes.plot(
        smooth.distance_km, _floats(smooth.log_amplitude[i]), "--", color=fig.RED, label="Smooth"
    )
    axes.set_title(f"{result.frequency_hz[i]:.3g} Hz")
    legend(axes)
    return fig.picture(axes)


def _records(axes: Axes, seen: Evidence, i: int, form: str) -> None:
    rows = np.flatnonzero(np.isfinite(seen.residuals[:, i]))
    rows = rows[np.argsort(seen.distance_km[rows])]
    distance, fitted = seen.distance_km[rows], seen.path[rows, i]
    normalised, thin = (
        fitted + seen.residuals[rows, i],
        slice(None, None, 1 + rows.size // _MOST_POINTS),
    )
    axes.plot(
        distance[thin],
        normalised[thin],
        ".",
        color=fig.GREY,
        alpha=0.5,
        markersize=3,
        rasterized=True,
    )
    bins = [
        own
        for own in np.split(
            np.arange(rows.size), np.flatnonzero(np.diff(distance_bins(distance))) + 1
        )
        if own.size > 2
    ]
    means = [
        (
            np.exp(np.log(distance[b]).mean()),
            normalised[b].mean(),
            1.645 * normalised[b].std(ddof=1) / b.size**0.5,
        )
        for b in bins
    ]
    axes.plot(distance[thin], fitted[thin], color=fig.BLUE, label=form.capitalize())
    axes.errorbar(**_with_errors(means), fmt="o", color=fig.INK, markersize=3, linewidth=1)


def _quality(result: AttenuationResult) -> Picture:
    axes = fig.panel("Frequency (Hz)", "Q", log="xy")
    frequency, q, low, high = _floats(
        [(e.frequency_hz, e.q, e.q_low, e.q_high) for e in result.frequencies]
    ).T
    axes.plot(frequency, q, "o", color=fig.INK)
    axes.vlines(frequency, np.where(np.isfinite(q), low, np.nan), high, color=fig.INK, linewidth=1)
    if result.q0 is not None and result.q_exponent is not None:
        name = f"Q = {result.q0:.0f} f^{result.q_exponent:.2f}"
        axes.plot(frequency, result.q0 * frequency**result.q_exponent, color=fig.BLUE, label=name)
        legend(axes)
    return fig.picture(axes, "Q at each frequency that resolves it, with its 90% interval.")


def _axis_title(name: str) -> str:
    return f"Spreading exponent {name}" if name[1:].isdigit() else name[:1].upper() + name[1:]


def _trade_off(surface: TradeOff) -> Picture:
    hinges = "hinge" in surface.x_name
    log = "xy" if hinges else "y" * surface.y_name.startswith("Q")
    axes = fig.panel(_axis_title(surface.x_name), _axis_title(surface.y_name), log=log)
    misfit = _floats(surface.misfit)
    excess = 100 * (misfit / max(np.nanmin(misfit), 1e-12) - 1)
    top = np.clip(np.nanpercentile(excess, 70), 0.5, 30)
    mesh = axes.pcolormesh(
        surface.x, surface.y, excess, vmin=0, vmax=top, cmap="viridis", rasterized=True
    )
    row, column = np.unravel_index(np.nanargmin(misfit), misfit.shape)
    axes.plot(surface.x[column], surface.y[row], "+", color="white", markersize=10)
    fig.colour_bar(axes, mesh, "Misfit above the least (%)", extend="max")
    return fig.picture(
        axes, "The cross is the least misfit. A long dark valley means that the two trade off."
    )


def _form_test(test: FormTest) -> Picture:
    axes = fig.panel("Fall in mean absolute residual (log10)", "Trials")
    axes.hist(
        test.trial_gains, bins=15, color=fig.SKY, label=f"Made from the {test.simpler_form} curve"
    )
    axes.axvline(test.gain, color=fig.RED, linestyle="--", label="The data")
    axes.locator_params(nbins=5)
    legend(axes)
    return fig.picture(
        axes, "What the richer form gains on the data, and on data that do not need it."
    )


def _residuals(result: AttenuationResult, kind: str) -> Picture | None:
    groups = dict.fromkeys(each.group for each in result.residuals if each.group.split()[0] == kind)
    if len(groups) < (1 if kind == "all" else 2):
        return None
    axes = fig.panel("Hypocentral distance (km)", "Mean residual (log10)", log="x", height_in=3.2)
    for rank, group in zip(range(len(fig.COLOURS)), groups, strict=False):
        points = [
            (e.distance_km, e.mean, 1.645 * e.standard_error)
            for e in result.residuals
            if e.group == group and e.standard_error is not None
        ]
        axes.errorbar(
            **_with_errors(points),
            **fig.series(rank),
            markersize=4,
            linewidth=0.8,
            label=f" {shorten(group.partition(' ')[2], 30)}",
        )
    axes.axhline(0, color=fig.GREY, linewidth=0.8)
    if kind != "all":
        legend(axes)
    return fig.picture(
        axes, f"By distance{'' if kind == 'all' else f' and {kind}'}, with 90% limits."
    )


def _step(step: Step, seen: Evidence) -> Picture:
    rows = np.flatnonzero((seen.station == step.station) & np.isfinite(seen.residuals).any(axis=1))
    rows = rows[np.argsort(seen.time[rows], kind="stable")]
    values, times = row_means(seen.residuals[rows]), seen.time[rows]
    if dated := times.dtype.kind == "M":
        times = 1970 + (times - np.datetime64(0, "s")) / np.timedelta64(31_556_952, "s")
    axes = fig.panel("Year" if dated else "Row of the flatfile", "Residual (log10)", height_in=2.4)
    axes.plot(times, values, ".", color=fig.INK, rasterized=rows.size > _MOST_POINTS)
    for side in (slice(None, step.records_before), slice(step.records_before, None)):
        axes.hlines(values[side].mean(), *times[side][[0, -1]], color=fig.RED)
    axes.set_title(f"{shorten(step.station, 32)} steps by {step.size:+.2f}")
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    return fig.picture(axes, "Each record's mean residual, and the level before and after.")


def _sites(result: AttenuationResult) -> Picture:
    axes = fig.panel("Frequency (Hz)", "Site term (log10)", log="x")
    for site in result.sites[:_MOST_LINES]:
        style: dict[str, Any] = (
            {"color": fig.BLUE, "alpha": 0.6}
            if site.reference
            else {"color": fig.RED, "linestyle": "--"}
        )
        axes.plot(result.frequency_hz, _floats(site.log_amplification), linewidth=0.9, **style)
    drawn = result.sites[:_MOST_LINES]
    terms = np.nan_to_num(_floats([site.log_amplification for site in drawn]))
    rows = np.argsort(-np.abs(terms).max(axis=1))[:_MOST_SITES_NAMED]
    columns = np.abs(terms[rows]).argmax(axis=1)
    axes.margins(0.12, 0.1)
    names = [drawn[row].station for row in rows]
    name_points(axes, _floats(result.frequency_hz)[columns], terms[rows, columns], names)
    return fig.picture(axes, "The reference stations (solid) average zero; the others are dashed.")


def _source_spectra(result: AttenuationResult) -> Picture:
    axes = fig.panel(
        "Frequency (Hz)", f"{result.component.capitalize()} acceleration at 1 km (m/s)", log="xy"
    )
    spectra = 10 ** _floats([event.log_amplitude for event in result.events])
    spectra = spectra[np.isfinite(spectra).any(axis=1)]
    spectra = spectra[np.argsort(row_means(spectra))][:: 1 + len(spectra) // _MOST_LINES]
    for spectrum, colour in zip(spectra, fig.shades(len(spectra)), strict=False):
        axes.plot(result.frequency_hz, spectrum, color=colour, linewidth=0.7)
    return fig.picture(axes, "Source spectra, with the reference sites' response still in them.")


def _stresses(result: AttenuationResult) -> Picture:
    axes = fig.panel("Mw", "Stress parameter (MPa)", log="y")
    rows = [
        (e.mw or e.catalog_mw, e.stress_drop_mpa, e.least_stress_drop_mpa) for e in result.events
    ]
    mw, stress, least = _floats(rows).T
    many = mw.size > _MOST_POINTS
    axes.plot(mw, stress, "o", color=fig.BLUE, markersize=4, label="Resolved", rasterized=many)
    axes.plot(mw, least, "^", label="At least", rasterized=many, **LIMIT)
    legend(axes)
    return fig.picture(axes, "Small events have corners above the band, which can fake a trend.")
