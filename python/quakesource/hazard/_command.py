"""`quakesource hazard`."""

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
from quakesource.hazard._settings import Settings


@click.command()
@click.argument("job_file", metavar="JOB.toml", type=EXISTING_PATH, required=False)
@flags_of(Settings)
@output_options
@job
def hazard(output: Output, job_file: Path | None, example: bool, **options: Any) -> None:
    """Hazard curves, uniform hazard spectra and disaggregation.

    'quakesource example DIR' copies out a job file to start from.
    """
    from quakesource.hazard._compute import compute_hazard

    if example_given(example, job=job_file):
        job_file = EXAMPLES / "hazard" / "job.toml"
    if job_file is None:
        raise click.UsageError("give a JOB.toml, or try --example")
    output.deliver(compute_hazard(job_file, **options))
