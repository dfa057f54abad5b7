"""`quakesource attenuation`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli._options import (
    EXAMPLES,
    EXISTING_PATH,
    NUMBERS,
    date_order_option,
    example_given,
    output_options,
)
from quakesource._cli._run import Output, job

if TYPE_CHECKING:
    from quakesource.attenuation import AttenuationResult


def _codes(_: click.Context, __: click.Parameter, value: str | None) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, (value or "").split(","))))


def _exponents(
    context: click.Context, option: click.Parameter, value: str | None
) -> list[Any] | None:
    words = _codes(context, option, value)
    return [
        None if w.lower() == "free" else NUMBERS.convert(w, option, context)[0] for w in words
    ] or None


def _one_table(_: click.Context, __: click.Parameter, paths: tuple[Path, ...]) -> Path | None:
    """Elsewhere `--stations` repeats, so a second table must not silently replace the first."""
    if len(paths) > 1:
        raise click.BadParameter("this command takes one table; join them")
    return paths[0] if paths else None


@click.command(context_settings={"show_default": True})
@click.argument("flatfile", type=EXISTING_PATH, required=False)
@click.option(
    "--form",
    type=click.Choice(["linear", "bilinear", "trilinear"]),
    help="Segments of the spreading.  [default: as many as the distances allow]",
)
@click.option("--hinges", "hinges_km", type=NUMBERS, help="In km.  [default: searched]")
@click.option(
    "--spreading",
    callback=_exponents,
    metavar="LIST",
    help="Each segment's exponent, or 'free'.  [default: the last of several is 0.5]",
)
@click.option("--frequency-dependent", is_flag=True, help="Also fit each frequency alone.")
@click.option("--soil", callback=_codes, metavar="CODES", help="Stations that are not on rock.")
@click.option(
    "--reference",
    callback=_codes,
    metavar="CODES",
    help="Stations whose terms average zero.  [default: all on rock]",
)
@click.option(
    "--model",
    default="atkinson1993",
    metavar="NAME|FILE",
    help="Supplies the constants of the source and of the reference site.",
)
@click.option(
    "--velocity",
    "velocity_km_s",
    type=float,
    metavar="KM_S",
    help="Shear velocity.  [default: the model's, 3.8]",
)
@click.option("--min-records", default=3, help="Records that an event or station needs.")
@click.option("--bootstrap", default=200, help="Draws of the events, for the intervals.")
@click.option("--monte-carlo", default=0, help="Trials of the test against a simpler form.")
@click.option("--seed", default=0, help="Seed of the draws and trials.")
@click.option("--units", metavar="UNIT", help="Of Fourier acceleration, if the file does not say.")
@click.option(
    "--amplitude-scale", type=click.Choice(["log", "linear"]), help="If the file does not say."
)
@click.option(
    "--component",
    type=click.Choice(["vertical", "horizontal"]),
    help="If the file does not say, or holds both.",
)
@click.option(
    "--event", type=EXISTING_PATH, help="A table with each event's time, depth, Mw or region."
)
@click.option(
    "--stations",
    type=EXISTING_PATH,
    multiple=True,
    callback=_one_table,
    help="A table with each station's site or region.",
)
@date_order_option
@output_options
@job
def attenuation(
    output: Output,
    flatfile: Path | None,
    model: str,
    event: Path | None,
    stations: Path | None,
    example: bool,
    **options: Any,
) -> None:
    """Spreading, Q, site terms and sources from a flatfile, and the model that they make.

    FLATFILE is what 'quakesource spectra' writes, or your own table of Fourier spectra.
    """
    from dataclasses import asdict

    from quakesource._cli._progress import progress
    from quakesource._report import _attenuation_text as words
    from quakesource.attenuation._fit import fit_flatfile
    from quakesource.attenuation._settings import Settings
    from quakesource.io import read_flatfile
    from quakesource.model import load_model

    reading = {
        name: options.pop(name) for name in ("units", "amplitude_scale", "component", "date_order")
    }
    if example_given(example, flatfile=flatfile, event=event, stations=stations):
        flatfile, event, stations = (
            EXAMPLES / "attenuation" / f"{name}.csv" for name in ("spectra", "events", "stations")
        )
        reading |= {"units": "mm/s", "component": "vertical"}
    if flatfile is None:
        raise click.UsageError("give a FLATFILE, or try --example")
    settings, base = Settings(**options), load_model(model)
    spectra = read_flatfile(flatfile, events=event, stations=stations, **reading)
    with progress("Monte Carlo trials") as advance:
        result = fit_flatfile(spectra, base, settings, progress=advance)
    inputs = {"flatfile": flatfile, "event": event, "stations": stations}
    used = {**inputs, **reading, **asdict(settings), "model": base.to_dict()}

    def report() -> str:
        from quakesource._report._attenuation import attenuation_report

        return attenuation_report(result, used, output.warnings)

    output.deliver(
        "attenuation",
        used,
        result.to_dict(),
        summary=lambda: words.summary(result),
        files=lambda folder: _write_files(folder, result),
        report=report,
    )


def _write_files(folder: Path, result: AttenuationResult) -> None:
    from quakesource.io._write import write_csv, write_text

    labels = [f"{frequency:.5g}" for frequency in result.frequency_hz]

    def flat(row: Any) -> dict[str, Any]:
        cells: dict[str, Any] = {}
        for name, value in vars(row).items():
            if name.startswith("log_"):
                cells |= dict(zip(labels, value, strict=True))
            elif name == "two_corners":
                cells |= {key: getattr(value, key, None) for key in ("fa_hz", "fb_hz", "epsilon")}
            else:
                cells[name] = value
        return cells

    curve = result.smooth_curve
    tables = {
        name: list(map(flat, getattr(result, name)))
        for name in ("frequencies", "sites", "events", "residuals")
    }
    tables["smooth_curve"] = [
        {"distance_km": distance, **dict(zip(labels, values, strict=True))}
        for distance, *values in zip(curve.distance_km, *curve.log_amplitude, strict=True)
    ]
    for name, rows in tables.items():
        write_csv(folder / f"{name}.csv", list(rows[0]), rows)
    write_text(folder / "model.toml", result.model.to_toml())
