"""The words and tables of `hazard`."""

from __future__ import annotations

import numpy as np

from quakesource._page import Table, counted, decimals, figures
from quakesource.hazard._result import HazardResult

MOST_SITES_LISTED = 20


def unit(measure: str) -> str:
    return "m/s" if measure == "PGV" else "m/s2"


def years(rate: float) -> str:
    return f"{1 / rate:,.0f} years" if rate < 0.1 else f"{figures(1 / rate)} years"


def assumptions(result: HazardResult) -> str:
    study = result._study
    relations = "; ".join(
        each.name
        + (f" (weight {each.weight:.2g}, " if len(study.relations) > 1 else " (")
        + (f"sigma {each.sigma_ln:g} in ln)" if each.sigma_ln else "its own sigma)")
        for each in study.relations
    )
    depths = sorted({depth for source in study.sources for depth in source.depths_km.tolist()})
    deep = f"{depths[0]:g}" + f" to {depths[-1]:g}" * (len(depths) > 1)
    cut = f"cut at {study.job.truncation:g} sigma" if study.job.truncation else "not truncated"
    return (
        f"{counted(len(result.sites), 'site')}, {counted(len(study.sources), 'zone')}, "
        f"point ruptures {deep} km deep, scatter {cut}.\nRelations: {relations}."
    )


def uniform_table(result: HazardResult) -> Table:
    """Each site's values or, for many sites, their range."""
    header = [
        "Site",
        "Return period",
        "Measure",
        *(name[:1].upper() + name[1:] if name == "mean" else name for name in result.relations),
    ]
    if len(result.sites) > MOST_SITES_LISTED:
        rows = []
        for measure, values in result.uniform_hazard.items():
            for i, rate in enumerate(result.annual_rates):
                known = values[0, :, i][np.isfinite(values[0, :, i])]
                spread = np.quantile(known, [0, 0.5, 1]) if known.size else [None] * 3
                rows.append([f"{measure} ({unit(measure)})", years(rate), *map(figures, spread)])
        return Table(["Measure", "Return period", "Least", "Median", "Greatest"], rows)
    rows = [
        [name, years(rate), f"{measure} ({unit(measure)})", *map(figures, values[:, site, i])]
        for site, name in enumerate(result.sites)
        for i, rate in enumerate(result.annual_rates)
        for measure, values in result.uniform_hazard.items()
    ]
    return Table(header, rows)


def zone_table(result: HazardResult) -> Table:
    rows = []
    for source in result._study.sources:
        law = source.recurrence
        rate = figures(law.annual_rate) + f" +/- {figures(law.annual_rate_sigma, 2)}" * bool(
            law.annual_rate_sigma
        )
        b_value = decimals(law.b_value) + f" +/- {decimals(law.b_value_sigma)}" * bool(
            law.b_value_sigma
        )
        span = f"{law.min_magnitude:g} to {law.max_magnitude:g}"
        rows.append(
            [
                source.name,
                f"{source.outline.area_km2:,.0f}",
                span,
                rate,
                b_value,
                str(law.catalog_events or "-"),
            ]
        )
    return Table(
        ["Zone", "Area (km2)", "Magnitudes", "Events a year", "b-value", "Catalogue events"], rows
    )


def disaggregation_table(result: HazardResult) -> Table:
    rows = [
        [
            result.sites[each.site],
            years(each.annual_rate),
            each.measure,
            decimals(each.mean_magnitude),
            figures(each.mean_distance_km),
            decimals(each.mean_epsilon),
        ]
        for each in result.disaggregation
    ]
    return Table(
        ["Site", "Return period", "Measure", "Mean M", "Mean R (km)", "Mean epsilon"], rows
    )


def summary(result: HazardResult) -> str:
    title = result._study.job.title
    blocks = [title, assumptions(result), str(zone_table(result)), str(uniform_table(result))]
    return "\n\n".join(filter(None, blocks))
