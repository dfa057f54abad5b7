"""`quakesource attenuation`."""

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
from quakesource.attenuation._settings import Settings


@click.command()
@click.argument("flatfile", type=EXISTING_PATH, required=False)
@flags_of(Settings)
@output_options
@job
def attenuation(output: Output, flatfile: Path | None, example: bool, **options: Any) -> None:
    """Spreading, Q, sites and a regional model from a flatfile.

    FLATFILE is the file or folder that 'quakesource spectra' wrote, or your own table of
    Fourier spectra.
    """
    from quakesource.attenuation._fit import fit_attenuation

    if example_given(
        example, flatfile=flatfile, event=options["events"], stations=options["stations"]
    ):
        folder = EXAMPLES / "attenuation"
        flatfile = folder / "spectra.csv"
        options |= {"events": folder / "events.csv", "stations": folder / "stations.csv"}
        options |= {"units": "mm/s", "component": "vertical"}
    if flatfile is None:
        raise click.UsageError("give a FLATFILE, or try --example")
    output.deliver(fit_attenuation(flatfile, **options))
