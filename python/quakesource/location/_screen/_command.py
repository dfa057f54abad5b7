"""`quakesource screen`."""

from __future__ import annotations

from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._base import InputError, NoResultError, warn
from quakesource._cli import (
    EXAMPLES,
    EXISTING_PATH,
    Output,
    date_order_flag,
    event_id_flag,
    example_given,
    job,
    output_options,
    stations_option,
    units_flag,
)
from quakesource.io import given_events

if TYPE_CHECKING:
    from quakesource.location._result import Location
    from quakesource.location._screen._result import ScreenResult

_FACTS = ("magnitude", "depth_error_km", "deep_ocean", "hydroacoustic")


@click.command()
@click.argument("picks", required=False, type=EXISTING_PATH)
@stations_option
@click.option(
    "--origin",
    metavar="FILE|TIME,LAT,LON,DEPTH",
    help="A known hypocentre.  [default: located from the picks]",
)
@event_id_flag
@click.option("--magnitude", type=float, help="The event's magnitude.  [default: its mb]")
@click.option(
    "--depth-error",
    "depth_error_km",
    type=float,
    metavar="KM",
    help="How far the depth may be off.  [default: the location's 90% interval]",
)
@click.option(
    "--deep-ocean/--no-deep-ocean", default=None, help="The epicentre is in the deep open ocean."
)
@click.option(
    "--hydroacoustic/--no-hydroacoustic", default=None, help="A hydroacoustic signal came with it."
)
@click.option("--catalog", type=EXISTING_PATH, help="Events in which to seek a later mainshock.")
@click.option(
    "--catalog-error",
    "catalog_error_km",
    default=10.0,
    show_default=True,
    metavar="KM",
    help="Accuracy of the catalogue's epicentres.",
)
@click.option("--shuffles", default=1000, show_default=True, help="Trials of shuffled polarities.")
@click.option("--seed", default=0, show_default=True, help="Seed of the shuffles.")
@click.option("--depth", "depth_km", type=float, metavar="KM", help="Hold the depth in locating.")
@click.option(
    "--travel-times",
    default="ak135",
    show_default=True,
    metavar="NAME|FILE",
    help="As in 'quakesource locate'.",
)
@click.option("--amplitudes", type=EXISTING_PATH, help="A table of amplitudes and periods, for mb.")
@click.option(
    "--waveforms",
    type=EXISTING_PATH,
    multiple=True,
    help="Records on which to read and test first motions. May repeat.",
)
@units_flag
@date_order_flag
@output_options
@job
def screen(
    output: Output, example: bool, event_id: tuple[str, ...], catalog: Path | None, **options: Any
) -> None:
    """Mark events as natural by the four test-ban criteria of 1960.

    PICKS is what 'quakesource locate' takes, with --stations; or a table of polarity, azimuth_deg,
    takeoff_deg (from straight down) and distance_km. No criterion can mark an explosion.
    """
    from quakesource.io import read_catalog
    from quakesource.location._screen._judge import screen_event
    from quakesource.location._screen._result import Settings

    inputs = {name: options[name] for name in ("picks", "stations", "amplitudes", "waveforms")}
    if example_given(example, **inputs):
        folder = EXAMPLES / "locate"
        options |= {name: folder / f"{name}.csv" for name in ("picks", "amplitudes")}
        options |= {
            "stations": (folder / "stations.csv",),
            "deep_ocean": bool(options["deep_ocean"]),
        }
    if options["picks"] is None and options["origin"] is None:
        raise click.UsageError("name the PICKS, or try --example")
    settings = vars(Settings(**{each.name: options[each.name] for each in fields(Settings)}))
    events = _chosen(_events(options), event_id)
    if len(events) > 1 and any(settings[name] is not None for name in _FACTS):
        message = f"what the options state is applied to all {len(events):,} events; see --event-id"
        warn(message)
    later = read_catalog(catalog, date_order=options["date_order"]) if catalog else None
    results = [screen_event(each, catalog=later, **settings) for each in events]
    _deliver(output, results, {**options, "event_id": event_id, "catalog": catalog})


def _events(options: dict[str, Any]) -> list[Location]:
    from quakesource.io import NoHeaderError, read_first_motions
    from quakesource.location._screen._judge import unlocated_events

    path, origin = options["picks"], options["origin"]
    if options["stations"] and path:
        return _located(options)
    for name, flag in (("waveforms",) * 2, ("amplitudes",) * 2, ("depth_km", "depth")):
        if options[name] not in (None, ()):
            raise click.UsageError(f"--{flag} needs PICKS and --stations")
    try:
        events = unlocated_events(read_first_motions(path)) if path else []
    except NoHeaderError as error:
        raise InputError(f"{error}. If these are picks, give their --stations") from None
    return (
        _at_origins(events, given_events(origin, flag="--origin", date_order=options["date_order"]))
        if origin
        else events
    )


def _located(options: dict[str, Any]) -> list[Location]:
    from quakesource import io
    from quakesource.location._locate import locate_events

    order, origin = options["date_order"], options["origin"]
    paths, inventory = options["waveforms"], io.read_stations(options["stations"], date_order=order)
    if paths:
        inventory.networks += io.stations_in_waveform_files(paths).networks
    result = locate_events(
        io.read_picks(options["picks"], amplitudes=options["amplitudes"], date_order=order),
        inventory,
        origin=given_events(origin, flag="--origin", date_order=order) if origin else None,
        waveforms=io.read_waveforms(paths) if paths else None,
        **{name: options[name] for name in ("depth_km", "travel_times", "units")},
    )
    if all(each.time is None for each in result.events):
        raise NoResultError(f"{result.events[0].reason}; give the hypocentre (--origin)")
    return list(result.events)


def _at_origins(events: list[Location], origins: Any) -> list[Location]:
    """Events take the origin that bears their id; a lone event takes a lone origin."""
    from quakesource._domain import iso_time
    from quakesource.io import load_events
    from quakesource.location._result import Location

    known = {each.id: each.hypocentre() for each in load_events(origins)}
    events = events or [Location(id=name) for name in known]
    if len(events) == len(known) == 1:
        known = {events[0].id: next(iter(known.values()))}
    if not any(each.id in known for each in events):
        raise InputError("no --origin bears the id of an event; give a table with those ids")
    return [
        replace(
            each,
            time=None if at.time is None else iso_time(at.time),
            latitude=at.latitude,
            longitude=at.longitude,
            depth_km=at.depth_km,
        )
        if (at := known.get(each.id))
        else each
        for each in events
    ]


def _chosen(events: list[Location], names: tuple[str, ...]) -> list[Location]:
    known = {each.id for each in events}
    if missing := [name for name in names if name not in known]:
        raise InputError(f"there is no event {missing[0]!r}; the first is {events[0].id!r}")
    return [each for each in events if not names or each.id in names]


def _deliver(output: Output, results: list[ScreenResult], used: dict[str, Any]) -> None:
    from quakesource.io import write_csv
    from quakesource.location._screen._motions import FirstMotion
    from quakesource.location._screen._result import SCOPE, Criterion
    from quakesource.location._screen._text import summary

    events = [each.to_dict() for each in results]

    def files(folder: Path) -> None:
        for name, kind in (("criteria", Criterion), ("first_motions", FirstMotion)):
            rows = ({"event": event["id"], **row} for event in events for row in event[name])
            write_csv(folder / f"{name}.csv", ["event", *(f.name for f in fields(kind))], rows)

    def report() -> str:
        from quakesource.location._screen._report import screen_report

        return screen_report(results, used, output.warnings)

    body = {"scope": SCOPE, "events": events}
    output.deliver_parts(
        "screen", used, body, summary=lambda: summary(results), files=files, report=report
    )
