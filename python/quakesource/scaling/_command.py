"""`quakesource scaling`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from quakesource._cli import (
    EXAMPLES,
    EXISTING_PATH,
    Output,
    example_given,
    flags_of,
    job,
    output_options,
)
from quakesource.scaling._settings import Settings


@click.command()
@click.argument("results", required=False, type=EXISTING_PATH)
@flags_of(Settings)
@output_options
@job
def scaling(output: Output, results: Path | None, example: bool, **options: Any) -> None:
    """Scaling of fc, stress drop and fmax over a catalogue.

    RESULTS is the folder that 'quakesource source --out' wrote, its result.json or events.csv,
    or a table of your own with moment or Mw, and fc.
    """
    from quakesource.scaling._catalogue import fit_scaling

    if example_given(example, results=results):
        results = EXAMPLES / "scaling" / "events.csv"
    if results is None:
        raise click.UsageError("give RESULTS, a folder or a table, or try --example")
    output.deliver(fit_scaling(results, **options))
