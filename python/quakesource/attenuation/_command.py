"""`quakesource attenuation`."""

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
)

if TYPE_CHECKING:
    from quakesource.attenuation._result import AttenuationResult


def _codes(_: click.Context, __: click.Parameter, value: str | None) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, (value or "").split(","))))


def _exponents(
    context: click.Context, option: click.Parameter, value: str | None
) -> list[Any] | None:
    words = _codes(context, option, value)
    return [
        None if w.lower() == "free" else NUMBERS.convert(w, option, context)[0] for w in words
    ] or None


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
    metavar="NAME|FILE",
    help="Constants of the source and reference site.  "
    "[default: generic; atkinson1993 for vertical spectra]",
)
@click.option(
    "--velocity",
    "velocity_km_s",
    type=float,
    metavar="KM_S",
    help="Shear velocity.  [default: the model's]",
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
    "--event",
    type=EXISTING_PATH,
    help="QuakeML or a table, with each event's time, depth, Mw or region.",
)
@click.option(
    "--stations",
    type=EXISTING_PATH,
    multiple=True,
    help="A table with each station's site or region. May repeat.",
)
@date_order_flag
@output_options
@job
def attenuation(
    output: Output,
    flatfile: Path | None,
    model: str | None,
    event: Path | None,
    stations: tuple[Path, ...],
    example: bool,
    **options: Any,
) -> None:
    """Spreading, Q, sites and a regional model from a flatfile.

    FLATFILE is the file or folder that 'quakesource spectra' wrote, or your own table of
    Fourier spectra.
    """
    from dataclasses import asdict

    from quakesource._run import progress
    from quakesource.attenuation import _text as words
    from quakesource.attenuation._fit import base_model, fit_flatfile
    from quakesource.attenuation._settings import Settings
    from quakesource.io import read_flatfile

    reading = {
        name: options.pop(name) for name in ("units", "amplitude_scale", "component", "date_order")
    }
    if example_given(example, flatfile=flatfile, event=event, stations=stations):
        folder = EXAMPLES / "attenuation"
        flatfile, event = folder / "spectra.csv", folder / "events.csv"
        stations = (folder / "stations.csv",)
        reading |= {"units": "mm/s", "component": "vertical"}
    if flatfile is None:
        raise click.UsageError("give a FLATFILE, or try --example")
    settings = Settings(**options)
    spectra = read_flatfile(flatfile, events=event, stations=stations, **reading)
    base = base_model(model, spectra)
    with progress("Monte Carlo trials") as advance:
        result = fit_flatfile(spectra, base, settings, progress=advance)
    inputs = {"flatfile": flatfile, "event": event, "stations": stations}
    used = {**inputs, **reading, **asdict(settings), "model": base.to_dict()}
    chosen = ("form", "hinges_km", "velocity_km_s", "component")
    used |= {name: getattr(result, name) for name in chosen}
    used["hinges_searched"] = result.hinge_ranges_km is not None

    def report() -> str:
        from quakesource.attenuation._report import attenuation_report

        return attenuation_report(result, used, output.warnings)

    output.deliver_parts(
        "attenuation",
        used,
        result.to_dict(),
        summary=lambda: words.summary(result),
        files=lambda folder: _write_files(folder, result),
        report=report,
    )


def _write_files(folder: Path, result: AttenuationResult) -> None:
    from quakesource.io import write_csv, write_text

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
