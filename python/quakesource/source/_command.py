"""`quakesource source`."""

from __future__ import annotations

from typing import Any

import click

from quakesource._base import InputError, NoResultError
from quakesource._cli import (
    Output,
    flags_of,
    given_records,
    job,
    output_options,
    record_arguments,
    worker_options,
    workers,
)
from quakesource.source._settings import CatalogSettings


@click.command()
@record_arguments
@flags_of(CatalogSettings)
@worker_options
@output_options
@job
def source(output: Output, jobs: int, scheduler: str | None, example: bool, **options: Any) -> None:
    """Mw, corner frequency, fmax and stress drop from records.

    WAVEFORMS are files, folders or an SDS archive, in SAF or any format that ObsPy reads, with
    the records of one event or a whole catalogue.
    """
    from quakesource.source._functions import estimate_sources

    records = given_records(options, example, "source", event="event.csv", picks="picks.xml")
    with workers(jobs, scheduler) as executor:
        catalog = estimate_sources(
            *records, executor=executor, resume=output.folder, on_disk=True, **options
        )
    if len(catalog) == 1 and catalog[0]._wrong_input:
        raise InputError(catalog[0].reason)
    output.deliver(catalog)
    if all(event.reason for event in catalog):
        kind = InputError if all(event._wrong_input for event in catalog) else NoResultError
        raise kind(catalog[0].reason)
