"""`quakesource spectra`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli import _options as shared
from quakesource._cli._run import Output, job

if TYPE_CHECKING:
    from quakesource.spectra import SpectraResult


def _choice(flag: str, choices: list[str], text: str) -> Callable[[shared.Command], shared.Command]:
    kind = click.Choice(choices)
    return click.option(flag, type=kind, default=choices[0], show_default=True, help=text)


@click.command()
@shared.record_options
@click.option(
    "--band",
    "band_hz",
    type=shared.NUMBERS,
    metavar="LOW,HIGH",
    help="Limits of the frequencies, in Hz.  [default: what the records allow]",
)
@click.option(
    "--component",
    type=click.Choice(["vertical", "horizontal"]),
    help="The flatfile's motion.  [default: horizontal if most stations record it]",
)
@click.option(
    "--min-snr", type=float, default=2.0, show_default=True, help="Least signal-to-noise ratio."
)
@_choice("--smoothing", ["bins", "konno-ohmachi"], "How power is averaged around each frequency.")
@_choice("--noise", ["before-p", "before-s"], "Where the noise is measured.")
@_choice("--unbiased", ["log", "power"], "Which mean of random motion's amplitudes is true.")
@shared.output_options
@job
def spectra(
    output: Output,
    date_order: str | None,
    model: str,
    jobs: int,
    scheduler: str | None,
    example: bool,
    **options: Any,
) -> None:
    """A flatfile of S-wave spectra, with H/V and duration.

    WAVEFORMS are files, folders or an SDS archive, with the records of any number of events.
    """
    from dataclasses import asdict

    from quakesource._cli._catalog import catalog_run
    from quakesource._cli._records import read_records, take_inputs
    from quakesource._records._metadata import Metadata
    from quakesource._report._spectra_text import summary
    from quakesource._units import require_unit
    from quakesource.model import load_model
    from quakesource.spectra._combine import combine_events
    from quakesource.spectra._event import SpectraJob
    from quakesource.spectra._settings import Settings

    inputs = take_inputs(options, example, "spectra", event="events.xml")
    settings, regional = Settings(**options), load_model(model)
    unit = require_unit(settings.units)
    records = read_records(**inputs, date_order=date_order)
    work = SpectraJob(Metadata(records.inventory, unit), regional, settings)
    method = {**asdict(settings), "model": regional.to_dict()}
    with catalog_run(records, output.folder, jobs, scheduler) as catalog:
        measured = list(catalog.run(work, method, lambda each: each))
    result = combine_events(measured, settings)

    table = result.flatfile
    used = {**inputs, "date_order": date_order, **method}
    used["component"] = table.component
    used["band_hz"] = settings.band_hz or table.frequency_hz[[0, -1]]
    body = result.to_dict()

    def report() -> str:
        from quakesource._report._spectra import spectra_report

        return spectra_report(result, used, output.warnings)

    output.deliver(
        "spectra",
        used,
        body,
        summary=lambda: summary(result, written=output.folder is not None),
        files=lambda folder: _write_files(folder, result, body),
        report=report,
    )


def _write_files(folder: Path, result: SpectraResult, body: dict[str, Any]) -> None:
    from quakesource.io._write import write_csv
    from quakesource.io._write_flatfile import write_flatfile

    write_flatfile(folder / "flatfile.csv", result.flatfile)
    events = body["events"]
    write_csv(folder / "events.csv", [name for name in events[0] if name != "rejected"], events)
    rejected = ({"event": event["id"], **row} for event in events for row in event["rejected"])
    write_csv(folder / "rejected.csv", ["event", "station", "channels", "reason"], rejected)

    network = body["h_over_v"]
    names = {"count": "records"} | {
        f"log10_{n}": f"log10_{n}" for n in ("mean", "low", "high", "sigma")
    }
    ratios = (
        {"station": ratio.get("station", "all"), "frequency_hz": frequency}
        | {column: ratio[name][i] for name, column in names.items()}
        for ratio in ([network, *network["stations"]] if network else [])
        for i, frequency in enumerate(body["frequency_hz"])
        if ratio["count"][i]
    )
    write_csv(folder / "h_over_v.csv", ["station", "frequency_hz", *names.values()], ratios)
