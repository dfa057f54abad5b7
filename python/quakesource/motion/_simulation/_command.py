"""`quakesource simulate`."""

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
    model_flag,
    output_options,
    stations_option,
    units_flag,
)

if TYPE_CHECKING:
    from obspy.core.inventory import Response

    from quakesource.model import RegionalModel
    from quakesource.motion._simulation._compare import ComparisonResult
    from quakesource.motion._simulation._grid import SimulationResult
    from quakesource.motion._simulation._settings import Settings

_MAGNITUDES = (5.0, 6.0, 7.0)
_DISTANCES_KM = (10.0, 20.0, 50.0, 100.0, 200.0)
_MOST_RECORD_FILES = 100_000


@click.command(context_settings={"show_default": True})
@model_flag
@click.option("--magnitude", type=NUMBERS, help="Moment magnitudes.  [default: 5,6,7]")
@click.option(
    "--distance",
    "distance_km",
    type=NUMBERS,
    help="Hypocentral distances, in km.  [default: 10,20,50,100,200]",
)
@click.option("--periods", "periods_s", type=NUMBERS, help="In seconds.  [default: 0.02 to 5]")
@click.option("--damping", default=0.05, help="Fraction of critical damping.")
@click.option(
    "--method",
    type=click.Choice(["rvt", "time"]),
    default="rvt",
    help="Random vibration, or the mean over simulated records.",
)
@click.option(
    "--rvt-method",
    type=click.Choice(["bj84", "cl56", "bt15"]),
    default="bj84",
    help="Peak factor and oscillator duration.",
)
@click.option("--trials", default=100, help="Simulated records for each scenario.")
@click.option("--seed", default=0, help="Seed of the simulated records.")
@click.option(
    "--window",
    type=click.Choice(["saragoni-hart", "boxcar"]),
    default="saragoni-hart",
    help="Envelope of the simulated records.",
)
@click.option("--dt", "dt_s", type=float, help="Sampling interval, in s.  [default: automatic]")
@click.option("--station", help="Apply this station's term from the model.")
@click.option("--versus", metavar="NAME|FILE", help="A second model, to set beside the first.")
@click.option(
    "--accelerograms",
    type=click.Choice(["mseed", "saf", "at2", "csv"], case_sensitive=False),
    help="Write each trial's record to --out, in this format.",
)
@click.option("--components", help="Which of ZNE to write.  [default: N; ZNE for SAF]")
@click.option("--instrument", type=EXISTING_PATH, help="Write counts, through this response.")
@click.option(
    "--compare",
    type=EXISTING_PATH,
    multiple=True,
    help="Real records to measure the model's bias against. May repeat.",
)
@stations_option
@click.option("--event", type=EXISTING_PATH, help="The events of those records, with their Mw.")
@units_flag
@date_order_flag
@output_options
@job
def simulate(
    output: Output,
    model: str,
    magnitude: tuple[float, ...] | None,
    distance_km: tuple[float, ...] | None,
    versus: str | None,
    accelerograms: str | None,
    components: str | None,
    instrument: Path | None,
    compare: tuple[Path, ...],
    stations: tuple[Path, ...],
    event: Path | None,
    units: str | None,
    date_order: str | None,
    example: bool,
    **options: Any,
) -> None:
    """Peaks, response spectra and accelerograms from a model."""
    from dataclasses import asdict, replace

    from quakesource._run import progress
    from quakesource.model import load_model
    from quakesource.motion._simulation import _text as words
    from quakesource.motion._simulation._compare import compare_motion
    from quakesource.motion._simulation._grid import simulate_grid
    from quakesource.motion._simulation._settings import Settings

    if example_given(example, records=compare, stations=stations, event=event):
        compare, stations = (
            (EXAMPLES / "response" / "waveforms.mseed",),
            (EXAMPLES / "response" / "stations.xml",),
        )
        event, versus = EXAMPLES / "simulate" / "event.csv", versus or "atkinson1993"
    if components and not accelerograms:
        raise click.UsageError("--components needs --accelerograms")
    components = (components or ("ZNE" if accelerograms == "saf" else "N")).upper()
    _check_usage(
        output,
        accelerograms,
        components,
        instrument,
        bool(compare),
        bool(stations or event or units),
    )
    settings = Settings.from_dict({k: v for k, v in options.items() if v is not None})
    models = [load_model(name) for name in (model, versus) if name is not None]
    response = _read_instrument(instrument) if instrument else None

    comparison = None
    if compare:
        from quakesource import io

        only = magnitude[0] if magnitude and len(magnitude) == 1 and not example else None
        at_km = distance_km[0] if distance_km and len(distance_km) == 1 else None
        stream = io.read_waveforms(compare)
        events = event or io.events_from_headers(stream, date_order=date_order)
        records = (stream, stations or None, events)
        at_km = None if events else at_km
        comparison = compare_motion(
            *records,
            model=models[0],
            units=units,
            magnitude=only,
            distance_km=at_km,
            **replace(settings, station=None).to_dict(),
        )
    usual = _grid_around(comparison) if comparison and not example else (_MAGNITUDES, _DISTANCES_KM)
    grid = (magnitude or usual[0], distance_km or usual[1])
    with progress("Scenarios") as advance:
        results = [simulate_grid(*grid, models[0], settings, progress=advance)]
        results += [
            simulate_grid(*grid, other, replace(settings, station=None)) for other in models[1:]
        ]
    if accelerograms and len(results[0].scenarios) * settings.trials > _MOST_RECORD_FILES:
        raise click.UsageError(f"that makes over {_MOST_RECORD_FILES:,} records; lower --trials")

    used = {"magnitude": grid[0], "distance_km": grid[1], **asdict(settings)}
    used |= {"accelerograms": accelerograms, "components": components, "instrument": instrument}
    used |= {"compare": compare, "stations": stations, "event": event, "units": units}
    used["date_order"] = date_order
    used |= dict(zip(("model", "versus"), (each.to_dict() for each in models), strict=False))
    body = results[0].to_dict()
    body["versus"] = results[1].to_dict() if versus else None
    body["comparison"] = comparison and comparison.to_dict()

    def files(folder: Path) -> None:
        _write_tables(folder, results, comparison)
        if accelerograms:
            _write_accelerograms(
                folder, results[0], models[0], settings, accelerograms, components, response
            )

    def report() -> str:
        from quakesource.motion._simulation._report import simulation_report

        return simulation_report(results, models, comparison, settings, used, output.warnings)

    output.deliver_parts(
        "simulate",
        used,
        body,
        summary=lambda: words.summary(results, comparison, settings),
        files=files,
        report=report,
    )


def _grid_around(comparison: ComparisonResult) -> tuple[tuple[float, ...], ...]:
    """The least, middle and greatest of the records' magnitudes and distances."""
    grid = []
    for name in ("magnitude", "distance_km"):
        values = sorted(float(f"{getattr(each, name):.3g}") for each in comparison.records)
        grid.append(tuple(sorted({values[0], values[len(values) // 2], values[-1]})))
    return tuple(grid)


def _check_usage(
    output: Output,
    accelerograms: str | None,
    components: str,
    instrument: Path | None,
    has_records: bool,
    describes_records: bool,
) -> None:
    for wrong, message in (
        (accelerograms and output.folder is None, "--accelerograms needs --out"),
        (instrument and not accelerograms, "--instrument needs --accelerograms"),
        (instrument and accelerograms == "at2", "AT2 files hold g, not an instrument's counts"),
        (accelerograms == "saf" and len(components) != 3, "SAF files hold all of ZNE"),
        (describes_records and not has_records, "--stations, --event and --units need --compare"),
    ):
        if wrong:
            raise click.UsageError(message)


def _read_instrument(path: Path) -> Response:
    from quakesource._base import InputError
    from quakesource.io import read_stations

    channels = [c for network in read_stations(path) for station in network for c in station]
    responses = [channel.response for channel in channels if channel.response]
    if not responses or any(response != responses[0] for response in responses):
        raise InputError(f"{path} must hold one response, but holds {len(responses)}")
    return responses[0]


def _write_tables(
    folder: Path, results: list[SimulationResult], comparison: ComparisonResult | None
) -> None:
    from dataclasses import asdict

    from quakesource.io import write_csv

    tables: dict[str, list[dict[str, Any]]] = dict(
        zip(("ground_motion", "ground_motion_versus"), (r._rows() for r in results), strict=False)
    )
    tables["equations"] = [
        {"measure": each.measure}
        | dict(zip(each.terms, each.coefficients, strict=True))
        | {"rms_misfit": each.rms_misfit, "largest_misfit": each.largest_misfit}
        for each in results[0].equations
    ]
    if comparison:
        tables["bias"] = [asdict(each) for each in (*comparison.by_distance, *comparison.overall)]
        tables["residuals"] = [
            {name: getattr(record, name) for name in ("event", "station", "distance_km")}
            | dict(zip(comparison.measures, row, strict=True))
            for record, row in zip(
                comparison.records, comparison._residuals().tolist(), strict=True
            )
        ]
    for name, rows in tables.items():
        if rows:
            write_csv(folder / f"{name}.csv", list(rows[0]), rows)


def _write_accelerograms(
    folder: Path,
    result: SimulationResult,
    model: RegionalModel,
    settings: Settings,
    file_format: str,
    components: str,
    instrument: Response | None,
) -> None:
    from quakesource._run import progress
    from quakesource.io import write_record
    from quakesource.motion._simulation._accelerograms import records
    from quakesource.motion._simulation._peaks import Trials

    with progress("Accelerograms") as advance:
        for done, scenario in enumerate(result.scenarios):
            run = Trials(model, scenario.magnitude, scenario.distance_km, settings)
            name = f"M{scenario.magnitude:g}_R{scenario.distance_km:g}"
            for trial, traces in enumerate(records(run, components, instrument), start=1):
                title = f"Simulated: {name}, seed {settings.seed}, trial {trial}"
                write_record(
                    folder / "accelerograms" / f"{name}_{trial:03}", traces, file_format, title
                )
                advance(done * settings.trials + trial, len(result.scenarios) * settings.trials)
