"""`quakesource response`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli import (
    EXAMPLES,
    EXISTING_PATH,
    NUMBERS,
    Output,
    date_order_flag,
    example_given,
    job,
    output_options,
    stations_option,
    units_flag,
)

if TYPE_CHECKING:
    from quakesource.motion._response._result import ResponseResult


@click.command()
@click.argument("records", nargs=-1, type=EXISTING_PATH)
@click.option(
    "--periods",
    "periods_s",
    type=NUMBERS,
    help="Oscillator periods in seconds; 0 gives the peak.  [default: 49, from 0.01 to 10]",
)
@click.option(
    "--damping",
    type=NUMBERS,
    default="0.05",
    show_default=True,
    help="Fractions of critical damping.",
)
@click.option(
    "--resample",
    type=click.Choice(["band-limited", "linear", "none"]),
    default="band-limited",
    show_default=True,
    help="Motion between samples. PEER NGA-West2 and CESMD match linear, most others none.",
)
@stations_option
@units_flag
@click.option(
    "--dt", "dt_s", type=float, metavar="SECONDS", help="Time step of text without a time column."
)
@click.option(
    "--band",
    "band_hz",
    type=NUMBERS,
    metavar="LOW,HIGH",
    help="Band-pass corners in Hz.  [default: automatic for raw records, none for corrected ones]",
)
@date_order_flag
@output_options
@job
def response(
    output: Output,
    records: tuple[Path, ...],
    stations: tuple[Path, ...],
    dt_s: float | None,
    date_order: str | None,
    example: bool,
    **options: Any,
) -> None:
    """Response spectra, RotD, peaks and duration of records.

    RECORDS are files or folders: PEER AT2, SMC, CESMD V2, COSMOS, ESM, ITACA, K-NET, SAF,
    columns of text, or any format that ObsPy reads.
    """
    from dataclasses import asdict

    from quakesource import io
    from quakesource.motion._response import _text as words
    from quakesource.motion._response._measure import Settings, measure_response

    if example_given(example, records=records, stations=stations, units=options["units"]):
        folder = EXAMPLES / "response"
        records, stations = (folder / "waveforms.mseed",), (folder / "stations.xml",)
    if not records:
        raise click.UsageError("give RECORDS, as files or folders, or try --example")
    settings = asdict(Settings(**{k: value for k, value in options.items() if value is not None}))
    stream = io.read_waveforms(records, dt_s=dt_s)
    inventory = io.stations_in_waveform_files(records)
    if stations:
        inventory.networks[:0] = io.read_stations(stations, date_order=date_order).networks
    result = measure_response(stream, inventory, **settings)
    used = {"records": records, "stations": stations, "dt_s": dt_s, "date_order": date_order}
    used |= settings

    def report() -> str:
        from quakesource.motion._response._report import response_report

        return response_report(result, used, output.warnings)

    output.deliver_parts(
        "response",
        used,
        result.to_dict(),
        summary=lambda: words.summary(result),
        files=lambda folder: _write_files(folder, result),
        report=report,
    )


def _write_files(folder: Path, result: ResponseResult) -> None:
    from dataclasses import fields

    from quakesource.io import write_csv
    from quakesource.motion._response import _result as parts

    for measures, spectra, kind, items, names in (
        ("components", "spectra", parts.ComponentResponse, result.components, parts.SPECTRA),
        ("pairs", "rotd", parts.PairResponse, result.pairs, parts.ROTD),
    ):
        columns = [each.name for each in fields(kind) if each.repr and each.name != "components"]
        write_csv(folder / f"{measures}.csv", columns, map(parts.scalars, items))
        rows = parts.spectrum_rows(result, items, names)
        write_csv(folder / f"{spectra}.csv", ["name", "damping", "period_s", *names], rows)
    write_csv(folder / "rejected.csv", ["name", "station", "reason"], map(vars, result.rejected))
