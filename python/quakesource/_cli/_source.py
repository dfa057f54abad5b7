"""`quakesource source`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli._options import (
    EXAMPLES,
    NUMBERS,
    example_given,
    output_options,
    record_options,
)
from quakesource._cli._run import Output, job

if TYPE_CHECKING:
    from obspy import Catalog

    from quakesource.source import SourceResult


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
    "--window",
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
@output_options
@job
def source(
    output: Output,
    waveforms: tuple[Path, ...],
    stations: tuple[Path, ...],
    event: Path | None,
    picks: Path | None,
    date_order: str | None,
    model: str,
    example: bool,
    **options: Any,
) -> None:
    """Mw, corner frequency, fmax and stress drop from records.

    WAVEFORMS are files or folders, in SAF or any format that ObsPy reads.
    """
    from dataclasses import asdict, replace

    from quakesource._cli._records import read_records
    from quakesource._errors import InputError, NoResultError
    from quakesource._records._metadata import Metadata
    from quakesource._report import _source_text as words
    from quakesource._units import require_unit
    from quakesource.model import load_model
    from quakesource.source._estimate import estimate_event
    from quakesource.source._settings import Settings
    from quakesource.source._summary import describe_event

    if example_given(example, waveforms=waveforms, stations=stations, event=event, picks=picks):
        folder = EXAMPLES / "source"
        waveforms, stations = (folder / "waveforms.mseed",), (folder / "stations.xml",)
        event, picks = folder / "event.csv", folder / "picks.xml"
    settings, regional = Settings(**options), load_model(model)
    unit = require_unit(settings.units)
    stream, inventory, catalog = read_records(waveforms, stations, event, picks, date_order)
    metadata = Metadata(inventory, unit)
    results = []
    for each in catalog:
        try:
            results.append(estimate_event(stream, metadata, each, regional, settings))
        except InputError as error:
            if len(catalog) == 1:
                raise
            results.append(replace(describe_event(each), reason=str(error)))

    inputs = {"waveforms": waveforms, "stations": stations, "event": event, "picks": picks}
    used = {**inputs, "date_order": date_order, **asdict(settings), "model": regional.to_dict()}

    def report() -> str:
        from quakesource._report._source import events_report, source_report

        if len(results) > 1:
            return events_report(results, used, output.warnings)
        return source_report(results[0], used, output.warnings)

    output.deliver(
        "source",
        used,
        {"events": [result.to_dict() for result in results]},
        summary=lambda: (
            words.summary(results[0]) if len(results) == 1 else str(words.event_table(results))
        ),
        files=lambda folder: _write_files(folder, catalog, results),
        report=report,
    )
    if all(result.reason for result in results):
        raise NoResultError(results[0].reason)


def _write_files(folder: Path, catalog: Catalog, results: list[SourceResult]) -> None:
    from dataclasses import fields

    from quakesource.io._write import write_csv
    from quakesource.io._write_quakeml import with_moment_magnitude, write_quakeml
    from quakesource.source import StationSource

    events = [result.to_dict() for result in results]
    columns = [name for name in events[0] if name not in ("stations", "rejected")]
    write_csv(folder / "events.csv", columns, events)
    for name, columns in (
        ("stations", [f.name for f in fields(StationSource) if not f.name.startswith("_")]),
        ("rejected", ["station", "channels", "reason"]),
    ):
        rows = ({"event": event["id"], **row} for event in events for row in event[name])
        write_csv(folder / f"{name}.csv", ["event", *columns], rows)
    write_quakeml(folder / "events.xml", list(map(with_moment_magnitude, catalog, events)))
