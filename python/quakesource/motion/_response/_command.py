"""`quakesource response`."""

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
    stations_option,
)
from quakesource.motion._response._settings import Settings


@click.command()
@click.argument("records", nargs=-1, type=EXISTING_PATH)
@stations_option
@flags_of(Settings)
@output_options
@job
def response(
    output: Output,
    records: tuple[Path, ...],
    stations: tuple[Path, ...],
    example: bool,
    **options: Any,
) -> None:
    """Response spectra, RotD, peaks and duration of records.

    RECORDS are files or folders: PEER AT2, SMC, CESMD V2, COSMOS, ESM, ITACA, K-NET, SAF,
    columns of text, or any format that ObsPy reads.
    """
    from quakesource.motion._response._measure import measure_response

    if example_given(example, records=records, stations=stations, units=options["units"]):
        folder = EXAMPLES / "response"
        records, stations = (folder / "waveforms.mseed",), (folder / "stations.xml",)
    if not records:
        raise click.UsageError("give RECORDS, as files or folders, or try --example")
    output.deliver(measure_response(records, stations or None, **options))
