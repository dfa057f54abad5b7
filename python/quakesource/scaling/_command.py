"""`quakesource scaling`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli import EXAMPLES, EXISTING_PATH, Output, example_given, job, output_options

if TYPE_CHECKING:
    from quakesource.scaling._result import ScalingResult


@click.command()
@click.argument("results", required=False, type=EXISTING_PATH)
@click.option(
    "--velocity",
    "velocity_km_s",
    type=float,
    default=3.5,
    show_default=True,
    metavar="KM_S",
    help="S velocity at the source, for events that give none.",
)
@click.option("--min-mw", type=float, metavar="MW", help="Leave out smaller events.")
@click.option("--max-mw", type=float, metavar="MW", help="Leave out larger events.")
@output_options
@job
def scaling(output: Output, results: Path | None, example: bool, **options: Any) -> None:
    """Scaling of fc, stress drop and fmax over a catalogue.

    RESULTS is the folder that 'quakesource source --out' wrote, its result.json or events.csv,
    or a table of your own with moment or Mw, and fc.
    """
    from quakesource.io import read_source_results
    from quakesource.scaling import _text as words
    from quakesource.scaling._catalogue import fit_scaling

    if example_given(example, results=results):
        results = EXAMPLES / "scaling" / "events.csv"
    if results is None:
        raise click.UsageError("give RESULTS, a folder or a table, or try --example")
    result = fit_scaling(*read_source_results(results), **options)
    used = {"results": results, **options}

    def report() -> str:
        from quakesource.scaling._report import scaling_report

        return scaling_report(result, used, output.warnings)

    output.deliver_parts(
        "scaling",
        used,
        result.to_dict(),
        summary=lambda: words.summary(result),
        files=lambda folder: _write_files(folder, result),
        report=report,
    )


def _write_files(folder: Path, result: ScalingResult) -> None:
    from dataclasses import fields

    from quakesource.io import write_csv
    from quakesource.scaling._fmax import Site

    names = list(result._events)
    rows = zip(*(values.tolist() for values in result._events.values()), strict=True)
    write_csv(folder / "scaling.csv", names, (dict(zip(names, row, strict=True)) for row in rows))
    sites = result.fmax_variance.sites if result.fmax_variance else ()
    write_csv(folder / "sites.csv", [each.name for each in fields(Site)], map(vars, sites))
