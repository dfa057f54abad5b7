"""`quakesource source`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli._options import NUMBERS, output_options, record_options
from quakesource._cli._run import Output, job
from quakesource._errors import NoResultError

if TYPE_CHECKING:
    from quakesource._cli._catalog import CatalogRun
    from quakesource._cli._records import Records
    from quakesource.source._catalog import SourceJob


@click.command()
@record_options
@click.option(
    "--method",
    type=click.Choice(["joint", "kumar2012"]),
    default="joint",
    show_default=True,
    help="One corner frequency for all stations, or each station's SH spectrum on its own.",
)
@click.option(
    "--high-cut",
    type=click.Choice(["fmax", "kappa"]),
    default="fmax",
    show_default=True,
    help="The form of each station's high-frequency loss.",
)
@click.option(
    "--window-length",
    "window_s",
    type=float,
    metavar="SECONDS",
    help="Length of the S window.  [default: from distance and source size]",
)
@click.option(
    "--band", "band_hz", type=NUMBERS, metavar="LOW,HIGH", help="Limits of the fitted band, in Hz."
)
@click.option(
    "--min-snr", type=float, default=3.0, show_default=True, help="Least signal-to-noise ratio."
)
@click.option(
    "--station-corrections",
    is_flag=True,
    help="Find each station's correction from the catalogue, and apply it on a second pass.",
)
@output_options
@job
def source(
    output: Output,
    date_order: str | None,
    model: str,
    jobs: int,
    scheduler: str | None,
    station_corrections: bool,
    example: bool,
    **options: Any,
) -> None:
    """Mw, corner frequency, fmax and stress drop from records.

    WAVEFORMS are files, folders or an SDS archive, in SAF or any format that ObsPy reads, with
    the records of one event or a whole catalogue.
    """
    from dataclasses import asdict

    from quakesource._cli._records import read_records, take_inputs
    from quakesource._records._metadata import Metadata
    from quakesource._units import require_unit
    from quakesource.model import load_model
    from quakesource.source._catalog import SourceJob
    from quakesource.source._settings import Settings

    inputs = take_inputs(options, example, "source", event="event.csv", picks="picks.xml")
    settings, regional = Settings(**options), load_model(model)
    unit = require_unit(settings.units)
    records = read_records(**inputs, date_order=date_order)
    work = SourceJob(Metadata(records.inventory, unit), regional, settings)
    used = {**inputs, "date_order": date_order, **asdict(settings), "model": regional.to_dict()}
    used["station_corrections"] = station_corrections
    if len(records.chosen) == 1 and not station_corrections:
        _one_event(output, records, work, used)
        return
    from quakesource._cli._catalog import catalog_run

    with catalog_run(records, output.folder, jobs, scheduler) as catalog:
        _many_events(output, catalog, work, used)


def _one_event(output: Output, records: Records, work: SourceJob, used: dict[str, Any]) -> None:
    from quakesource._report._source_text import summary

    (share,) = records.archive.shares(records.chosen, work.settings.window_s)
    result = work.in_full(share)
    events = [result.to_dict()]

    def report() -> str:
        from quakesource._report._source import source_report

        return source_report(result, used, output.warnings)

    output.deliver(
        "source",
        used,
        {"events": events},
        summary=lambda: summary(result),
        files=lambda folder: _write_tables(folder, records, events),
        report=report,
    )
    if result.reason:
        raise NoResultError(result.reason)


def _many_events(
    output: Output, catalog: CatalogRun, work: SourceJob, used: dict[str, Any]
) -> None:
    from dataclasses import asdict, replace

    from quakesource._report._catalog_text import catalog_summary
    from quakesource.io._write import write_csv, write_text
    from quakesource.source import SourceResult
    from quakesource.source._corrections import with_station_corrections

    def one_pass(work: SourceJob) -> Iterable[dict[str, Any]]:
        used["model"] = work.model.to_dict()
        method = {**asdict(work.settings), "model": used["model"]}
        return catalog.run(work, method, SourceResult.to_dict)

    events, model = one_pass(work), work.model
    corrections: list[dict[str, Any]] = []
    if used["station_corrections"]:
        model, corrections = with_station_corrections(model, events)
        events = one_pass(replace(work, model=model))

    def files(folder: Path) -> None:
        _write_tables(folder, catalog.records, events)
        if corrections:
            write_csv(folder / "corrections.csv", list(corrections[0]), corrections)
            write_text(folder / "model.toml", model.to_toml())

    def report() -> str:
        from quakesource._report._catalog import catalog_report

        return catalog_report(events, used, output.warnings, corrections)

    output.deliver(
        "source",
        used,
        {"events": events, "station_corrections": corrections},
        summary=lambda: catalog_summary(events),
        files=files,
        report=report,
    )
    if all(event["reason"] for event in events):
        raise NoResultError(next(iter(events))["reason"])


def _write_tables(folder: Path, records: Records, events: Iterable[dict[str, Any]]) -> None:
    from quakesource.io._write_sources import write_source_files

    write_source_files(folder, [records.archive.events[i] for i in records.chosen], events)
