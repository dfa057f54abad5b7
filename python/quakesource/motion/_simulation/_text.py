"""The words and tables of `simulate`."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesource._page import Table, counted, decimals, figures
from quakesource.motion._simulation._compare import ComparisonResult
from quakesource.motion._simulation._grid import SimulationResult
from quakesource.motion._simulation._settings import Settings

_MOST_ROWS_PRINTED = 60


def shown_periods(periods_s: Sequence[float], most: int = 5) -> list[int]:
    """The places of all periods if they are few, else of those nearest the usual ones."""
    if len(periods_s) <= most:
        return list(range(len(periods_s)))
    usual = (0.2, 1.0, 0.1, 2.0, 0.5)[:most]
    return sorted({int(np.abs(np.log(np.divide(periods_s, each))).argmin()) for each in usual})


def measure_label(name: str) -> str:
    """PGA, PGV or PSA 0.2 s, from the name of a table's column."""
    kind, period, *_ = name.split("_")
    return f"PSA {period[:-1]} s" if kind == "psa" else kind.upper()


def method_line(settings: Settings) -> str:
    how = f"the mean of {counted(settings.trials, 'trial')} (seed {settings.seed})"
    if settings.method == "rvt":
        how = f"random vibration ({settings.rvt_method})"
    return f"one horizontal component, {100 * settings.damping:g}% damping, by {how}"


def scenario_table(result: SimulationResult) -> Table:
    shown = shown_periods(result.periods_s)
    scatter = result.scenarios[0].pga_sigma_log10 is not None
    header = ["M", "R (km)", "Duration (s)", "PGA (m/s2)", "PGV (m/s)"]
    header += [f"PSA {result.periods_s[i]:g} s" for i in shown] + ["Scatter of log PGA"] * scatter
    rows = [
        [f"{each.magnitude:g}", f"{each.distance_km:g}", decimals(each.duration_s, 1)]
        + [figures(v) for v in (each.pga_m_s2, each.pgv_m_s, *(each.psa_m_s2[i] for i in shown))]
        + [decimals(each.pga_sigma_log10, 3)] * scatter
        for each in result.scenarios
    ]
    return Table(header, rows)


def equation_table(result: SimulationResult) -> Table:
    rows = [
        [measure_label(each.measure)]
        + [figures(value, 4) for value in each.coefficients]
        + [decimals(each.rms_misfit, 3), decimals(each.largest_misfit, 3)]
        for each in result.equations
    ]
    return Table(["Measure", *result.equations[0].terms, "rms misfit", "Largest"], rows)


def bias_table(comparison: ComparisonResult) -> Table:
    measures = [
        comparison.measures[i]
        for i in (0, 1, *(2 + i for i in shown_periods(comparison.periods_s, 4)))
    ]
    ranges: dict[str, dict[str, str]] = {}
    for each in (*comparison.by_distance, *comparison.overall):
        name = (
            "all"
            if any(each is one for one in comparison.overall)
            else f"{each.from_km:g}-{each.to_km:g}"
        )
        error = "" if each.standard_error is None else f" +/- {each.standard_error:.2f}"
        ranges.setdefault(name, {"records": str(each.records)})[each.measure] = (
            f"{each.bias:+z.2f}{error}"
        )
    rows = [
        [name, *(cells.get(key, "-") for key in ("records", *measures))]
        for name, cells in ranges.items()
    ]
    return Table(["R (km)", "Records", *map(measure_label, measures)], rows)


def summary(
    results: list[SimulationResult], comparison: ComparisonResult | None, settings: Settings
) -> str:
    blocks = []
    for result in results:
        table = scenario_table(result)
        blocks += [f"Model {result.model}: {method_line(settings)}"]
        blocks += [str(Table(table.header, table.rows[:_MOST_ROWS_PRINTED]))]
        if len(table.rows) > _MOST_ROWS_PRINTED:
            blocks[-1] += f"\n... --json or --out gives all {len(table.rows):,} scenarios"
    if comparison:
        blocks += [
            f"log10(observed / simulated) for model {comparison.model}, with its standard error"
        ]
        blocks += [str(bias_table(comparison))]
        blocks += [
            "\n".join(
                f"Left out {each['station']}: {each['reason']}" for each in comparison.rejected
            )
        ]
    return "\n\n".join(filter(None, blocks))
