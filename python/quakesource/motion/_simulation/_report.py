"""The report on simulated ground motion."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from quakesource._page import Part, Picture, Stat, Table, legend, render_page, with_unit
from quakesource._page import drawing as fig
from quakesource.model import RegionalModel
from quakesource.motion._simulation import _text as words
from quakesource.motion._simulation._compare import ComparisonResult
from quakesource.motion._simulation._grid import Scenario, SimulationResult, measure_names
from quakesource.motion._simulation._peaks import Trials, station_gain
from quakesource.motion._simulation._settings import Settings

_MOST_MAGNITUDES = 5
_TYPICAL_KM = 20.0


@fig.styled
def simulation_report(
    results: list[SimulationResult],
    models: list[RegionalModel],
    comparison: ComparisonResult | None,
    settings: Settings,
    used: Mapping[str, Any],
    warnings: Sequence[str],
) -> str:
    first = results[0]
    magnitudes = sorted({each.magnitude for each in first.scenarios})
    magnitudes = magnitudes[:: -(-len(magnitudes) // _MOST_MAGNITUDES)]
    middle = magnitudes[len(magnitudes) // 2]
    chosen = min(
        first.scenarios, key=lambda s: (s.magnitude != middle, abs(s.distance_km - _TYPICAL_KM))
    )
    near = [[_find(result, m, chosen.distance_km) for m in magnitudes] for result in results]

    spectra = [_response_spectra(results, near), _fourier_spectra(models, near[0], settings)]
    columns = [0, 1, *(2 + i for i in words.shown_periods(first.periods_s, 2))]
    parts = [Part(f"Spectra at {chosen.distance_km:g} km", _key(results), spectra)]
    if len({each.distance_km for each in first.scenarios}) > 1:
        decay = [_attenuation(results, magnitudes, column) for column in columns]
        parts.append(Part("Attenuation with distance", _key(results), decay))
    parts.append(Part("Simulated records", pictures=[_records(models[0], near[0], settings)]))
    if comparison:
        parts += _comparison(comparison)
    parts += [
        Part(f"Ground motion of {r.model}", "PSA is in m/s².", table=words.scenario_table(r))
        for r in results
    ]
    if first.equations:
        text = (
            "log10 of each measure, in m/s² or m/s, is the sum of the terms times these "
            "coefficients, with R in km. It holds only within the scenarios above."
        )
        parts.append(Part("Fitted equations", text, table=words.equation_table(first)))
    names, where = (
        measure_names(first.periods_s),
        f"M {chosen.magnitude:g} at {chosen.distance_km:g} km",
    )
    where += f", {first.model}" * (len(results) > 1)
    answer = [
        Stat(words.measure_label(names[i]), with_unit(chosen._peaks[i], _unit(i)), where)
        for i in columns
    ]
    subtitle = words.method_line(settings)
    title = f"Ground motion from {' and '.join(result.model for result in results)}"
    return render_page(
        title, f"{subtitle[0].upper()}{subtitle[1:]}.", answer, warnings, parts, used
    )


def _unit(column: int) -> str:
    return "m/s" if column == 1 else "m/s²"


def _find(result: SimulationResult, magnitude: float, distance_km: float) -> Scenario:
    return next(
        s for s in result.scenarios if (s.magnitude, s.distance_km) == (magnitude, distance_km)
    )


def _key(results: list[SimulationResult]) -> str:
    return (
        f"Solid lines are {results[0].model}, dashed ones {results[1].model}."
        if results[1:]
        else ""
    )


def _line(axes: Axes, x: Any, y: Any, model: int, rank: int, magnitude: float) -> None:
    name = f"M {magnitude:g}" if model == 0 else None
    style: dict[str, Any] = fig.series(rank, len(x)) | {
        "markerfacecolor": "white" if model else None
    }
    axes.plot(x, y, linestyle=fig.DASHES[model], markersize=3.5, label=name, **style)


def _response_spectra(results: list[SimulationResult], near: list[list[Scenario]]) -> Picture:
    axes = fig.panel("Period (s)", "PSA (m/s²)", log="xy")
    order = np.argsort(results[0].periods_s)
    periods = np.array(results[0].periods_s)[order]
    for model, scenarios in enumerate(near):
        for rank, each in enumerate(scenarios):
            psa = np.array(each.psa_m_s2)[order]
            _line(axes, periods, psa, model, rank, each.magnitude)
            if each.psa_sigma_log10 and model == 0:
                spread = 10 ** np.array(each.psa_sigma_log10)[order]
                axes.fill_between(
                    periods,
                    psa / spread,
                    psa * spread,
                    color=fig.COLOURS[rank],
                    alpha=0.15,
                    linewidth=0,
                )
    legend(axes)
    shading = (
        " Shading is one standard deviation of the trials." if near[0][0].psa_sigma_log10 else ""
    )
    return fig.picture(axes, f"Response spectra.{shading}")


def _fourier_spectra(
    models: list[RegionalModel], near: list[Scenario], settings: Settings
) -> Picture:
    axes = fig.panel("Frequency (Hz)", "Fourier acceleration (m/s)", log="xy")
    frequency = np.geomspace(0.05, 100, 150)
    for number, model in enumerate(models):
        gain = station_gain(model, None if number else settings.station, frequency)
        for rank, each in enumerate(near):
            amplitude = gain * model.fourier_spectrum(frequency, each.magnitude, each.distance_km)
            _line(axes, frequency, amplitude, number, rank, each.magnitude)
    peaks = [np.max(line.get_ydata()) for line in axes.lines]
    axes.set_ylim(max(min(peaks), 1e-200) / 300, max(*peaks, 1e-200) * 2)
    legend(axes)
    return fig.picture(axes, "The Fourier spectra that they follow from.")


def _attenuation(results: list[SimulationResult], magnitudes: list[float], column: int) -> Picture:
    name = words.measure_label(measure_names(results[0].periods_s)[column])
    axes = fig.panel(
        "Hypocentral distance (km)", f"{name} ({_unit(column)})", log="xy", height_in=3.2
    )
    for model, result in enumerate(results):
        for rank, magnitude in enumerate(magnitudes):
            points = sorted(
                (s.distance_km, s._peaks[column])
                for s in result.scenarios
                if s.magnitude == magnitude
            )
            distances, peaks = np.array(points).T
            _line(axes, distances, peaks, model, rank, magnitude)
    legend(axes)
    return fig.picture(axes)


def _records(model: RegionalModel, near: list[Scenario], settings: Settings) -> Picture:
    shown = near[-3:]
    row = fig.strip([1] * len(shown))
    for axes, each in zip(row, shown, strict=True):
        run = Trials(model, each.magnitude, each.distance_km, replace(settings, trials=1))
        samples = next(run.batches())[0]
        times = run.dt_s * np.arange(samples.size) - (run.n_samples * run.dt_s - run.window_s) / 2
        kept = np.abs(times / run.window_s - 0.5) < 0.7
        values, name = fig.rescaled(samples[kept], "Acceleration", "m/s²")
        axes.plot(*fig.envelope(times[kept], values), color=fig.INK, linewidth=0.5)
        axes.set_title(f"M {each.magnitude:g} at {each.distance_km:g} km")
        axes.locator_params(nbins=5)
        fig.label(axes, "Time (s)", name)
    return fig.picture(row[0], f"The first trial of model {model.name}.")


def _comparison(comparison: ComparisonResult) -> list[Part]:
    residuals, label = comparison._residuals(), "log10(observed / simulated)"
    distances = [record.distance_km for record in comparison.records]
    by_distance = fig.panel("Hypocentral distance (km)", label, log="x")
    for column, marker in zip(
        (0, 1, *(2 + i for i in words.shown_periods(comparison.periods_s, 2))), "osD^", strict=False
    ):
        name = words.measure_label(comparison.measures[column])
        by_distance.plot(
            distances, residuals[:, column], marker, markerfacecolor="none", label=name
        )
    legend(by_distance)
    by_period = fig.panel("Period (s)", label, log="x")
    period_of = dict(zip(comparison.measures[2:], comparison.periods_s, strict=True))
    points = sorted(
        (period_of[b.measure], b.bias, b.standard_error or 0)
        for b in comparison.overall
        if b.measure in period_of
    )
    periods, bias, error = np.array(points).reshape(-1, 3).T
    by_period.errorbar(periods, bias, error, fmt="o-", capsize=2)
    for axes in (by_distance, by_period):
        axes.axhline(0, color=fig.GREY, linewidth=0.8)
    pictures = [
        fig.picture(by_distance, "Each station's residuals. Above zero, the model is too low."),
        fig.picture(by_period, "The mean residual of PSA, with its standard error."),
    ]
    parts = [
        Part(f"{comparison.model} against real records", "", pictures, words.bias_table(comparison))
    ]
    if comparison.rejected:
        rows = [list(each.values()) for each in comparison.rejected]
        parts.append(Part("Records left out", table=Table(["Event", "Station", "Reason"], rows)))
    return parts
