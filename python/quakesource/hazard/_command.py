"""`quakesource hazard`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from quakesource._cli import (
    EXAMPLES,
    EXISTING_PATH,
    Output,
    date_order_flag,
    example_given,
    job,
    output_options,
)

if TYPE_CHECKING:
    from quakesource.hazard._result import HazardResult


@click.command()
@click.argument("job_file", metavar="JOB.toml", type=EXISTING_PATH, required=False)
@date_order_flag
@output_options
@job
def hazard(output: Output, job_file: Path | None, date_order: str | None, example: bool) -> None:
    """Hazard curves, uniform hazard spectra and disaggregation.

    'quakesource example DIR' copies out a job file to start from.
    """
    from quakesource._run import progress
    from quakesource.hazard import _text as words
    from quakesource.hazard._compute import solve
    from quakesource.hazard._study import load_study

    if example_given(example, job=job_file):
        job_file = EXAMPLES / "hazard" / "job.toml"
    if job_file is None:
        raise click.UsageError("give a JOB.toml, or try --example")
    study = load_study(job_file, date_order)
    with progress("Hazard") as advance:
        result = solve(study, progress=advance)
    used = {"job": job_file, "date_order": date_order, **study.job.to_dict()}

    def report() -> str:
        from quakesource.hazard._report import hazard_report

        return hazard_report(result, used, output.warnings)

    output.deliver_parts(
        "hazard",
        used,
        result.to_dict() if output.as_json or output.folder else {},
        summary=lambda: words.summary(result),
        files=lambda folder: _write_files(folder, result),
        report=report,
    )


def _write_files(folder: Path, result: HazardResult) -> None:
    from quakesource.hazard._result import column_name
    from quakesource.io import format_json, write_csv, write_number_rows, write_text

    place = ["site", "latitude", "longitude", "relation"]
    columns = [*place, "annual_rate", *map(column_name, result.levels)]
    write_csv(folder / "uniform_hazard.csv", columns, result._uniform_rows())
    for name, measures in (
        ("curves", [measure for measure in result.levels if measure != "PGV"]),
        ("curves_pgv", [measure for measure in result.levels if measure == "PGV"]),
    ):
        if measures:
            labels = [f"{level:.10g}" for level in result.levels[measures[0]]]
            rows = (
                ([*where.values(), relation, measure], result.curves[measure][i, site])
                for site, where in enumerate(result._places("site"))
                for i, relation in enumerate(result.relations)
                for measure in measures
            )
            write_number_rows(folder / f"{name}.csv", [*place, "measure", *labels], rows)
    bins = [
        {
            "site": result.sites[each.site],
            "measure": each.measure,
            "target_annual_rate": each.annual_rate,
        }
        | {
            f"{name}_{end}{unit}": value
            for name, unit in (("magnitude", ""), ("distance", "_km"), ("epsilon", ""))
            for end, value in zip(("from", "to"), getattr(part, name + unit), strict=True)
        }
        | {"annual_rate": part.annual_rate}
        for each in result.disaggregation
        for part in each.bins
    ]
    if bins:
        write_csv(folder / "disaggregation.csv", list(bins[0]), bins)
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [where["longitude"], where["latitude"]]},
            "properties": {"site": where["site"]}
            | {
                f"{column_name(measure)}_{1 / rate:.6g}yr": float(values[0, site, i])
                for measure, values in result.uniform_hazard.items()
                for i, rate in enumerate(result.annual_rates)
            },
        }
        for site, where in enumerate(result._places("site"))
    ]
    write_text(
        folder / "map.geojson", format_json({"type": "FeatureCollection", "features": features})
    )
