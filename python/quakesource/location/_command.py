"""`quakesource locate`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from quakesource._base import NoResultError
from quakesource._cli import (
    EXAMPLES,
    EXISTING_PATH,
    Output,
    date_order_flag,
    example_given,
    job,
    output_options,
    stations_option,
    units_flag,
)
from quakesource.io import given_events


@click.command()
@click.argument("picks", required=False, type=EXISTING_PATH)
@stations_option
@click.option(
    "--depth", "depth_km", type=float, metavar="KM", help="Hold the depth.  [default: free]"
)
@click.option(
    "--travel-times",
    default="ak135",
    show_default=True,
    metavar="NAME|FILE",
    help="ak135, iasp91, jb, a table of layers, or one of P times by distance and depth.",
)
@click.option(
    "--misfit",
    type=click.Choice(["huber", "l1", "l2"], case_sensitive=False),
    default="huber",
    show_default=True,
    help="How residuals count; l2 is least squares, which one bad pick can pull far.",
)
@click.option("--corrections", type=EXISTING_PATH, help="Table of station delays.")
@click.option(
    "--ellipticity/--no-ellipticity",
    default=None,
    help="Correct for the Earth's flattening.  [default: with a global model]",
)
@click.option(
    "--elevation/--no-elevation",
    default=None,
    help="Correct for the stations' heights.  [default: unless the times are a table]",
)
@click.option(
    "--pick-error",
    "pick_error_s",
    type=float,
    metavar="SECONDS",
    help="Standard error of a P time.  [default: from the residuals]",
)
@click.option(
    "--origin",
    metavar="FILE|TIME,LAT,LON,DEPTH",
    help="A known hypocentre: give the residuals there, and the mislocation.",
)
@click.option("--amplitudes", type=EXISTING_PATH, help="Table of amplitudes and periods, for mb.")
@click.option(
    "--q-table", type=EXISTING_PATH, help="mb's Q by distance and depth.  [default: zero depth]"
)
@click.option(
    "--waveforms",
    type=EXISTING_PATH,
    multiple=True,
    help="Records on which to read amplitudes and first motions. May repeat.",
)
@units_flag
@date_order_flag
@output_options
@job
def locate(
    output: Output,
    picks: Path | None,
    stations: tuple[Path, ...],
    amplitudes: Path | None,
    origin: str | None,
    waveforms: tuple[Path, ...],
    date_order: str | None,
    example: bool,
    **options: Any,
) -> None:
    """Hypocentre, error ellipse and mb from picks.

    PICKS is a table, QuakeML, ISF/IMS, Nordic or NonLinLoc file, or a folder, of any number of
    events.
    """
    if example_given(example, picks=picks, stations=stations, amplitudes=amplitudes):
        folder = EXAMPLES / "locate"
        picks, amplitudes = folder / "picks.csv", folder / "amplitudes.csv"
        stations = (folder / "stations.csv",)
        options["depth_km"] = options["depth_km"] or 0.0
    if picks is None:
        raise click.UsageError("give PICKS, as a file or folder, or try --example")
    if not stations:
        raise click.UsageError("give the stations' coordinates with --stations")
    if options["units"] and not waveforms:
        raise click.UsageError("--units is that of --waveforms; a table's unit is in its heading")

    from quakesource import io
    from quakesource.location import _text as words
    from quakesource.location._files import write_locations
    from quakesource.location._locate import locate_events

    readings = io.read_picks(picks, amplitudes=amplitudes, date_order=date_order)
    inventory = io.read_stations(stations, date_order=date_order)
    if waveforms:
        inventory.networks += io.stations_in_waveform_files(waveforms).networks
    result = locate_events(
        readings,
        inventory,
        origin=None
        if origin is None
        else given_events(origin, flag="--origin", date_order=date_order),
        waveforms=io.read_waveforms(waveforms) if waveforms else None,
        **options,
    )
    events = result.events
    used = {"picks": picks, "stations": stations, "amplitudes": amplitudes, "origin": origin}
    used |= {"waveforms": waveforms, "date_order": date_order, **options}
    used |= {"ellipticity": result.ellipticity, "elevation": result.elevation}
    body = {"events": result.to_dict()["events"]} if output.as_json or output.folder else {}

    def report() -> str:
        from quakesource.location._report import catalogue_report, shot_report

        if len(events) > 1:
            return catalogue_report(events, used, output.warnings)
        return shot_report(events[0], used, output.warnings)

    output.deliver_parts(
        "locate",
        used,
        body,
        summary=lambda: words.summary(events[0]) if len(events) == 1 else words.listing(events),
        files=lambda folder: write_locations(folder, body["events"]),
        report=report,
    )
    if all(event.reason for event in events):
        raise NoResultError(events[0].reason)
