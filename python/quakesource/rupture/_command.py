"""`quakesource rupture`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from quakesource._cli import (
    EXAMPLES,
    NUMBERS,
    Output,
    date_order_flag,
    example_given,
    job,
    output_options,
    together,
)

if TYPE_CHECKING:
    from quakesource.rupture._result import RuptureResult

_CONSTANTS = (
    ("--min-mainshock-magnitude", 5.0, "Below this, a rupture is too short to measure."),
    ("--unilateral-share", 0.75, "Part of the length on one side that makes it unilateral."),
    ("--min-elongation", 1.5, "Length over breadth below which the cloud is round."),
    ("--box-lengths", 4.0, "Kwong: side of the box, in lengths from magnitude."),
    ("--doubling-lengths", 2.0, "Kwong: estimate, in those lengths, that doubles the box."),
    ("--neighbour-deg", 0.4, "Kwong: radius within which events are neighbours."),
    ("--neighbour-share", 0.05, "Kwong: part of the others that must be an event's neighbours."),
    ("--step-deg", 10.0, "Kwong: step in azimuth."),
    ("--bin-km", 5.0, "Kwong: width of a bin."),
    ("--contained-share", 0.9, "Kwong: part of the events that the length holds."),
)


@click.command()
@click.argument("catalog", required=False, type=click.Path(path_type=Path))
@click.option(
    "--mainshock",
    metavar="TIME|ID|TIME,LAT,LON,DEPTH,MAG",
    help="The event nearest a UTC time (within 60 s), an id, or one not yet in the catalogue.  "
    "[default: the largest]",
)
@click.option(
    "--minutes",
    type=float,
    default=120.0,
    show_default=True,
    help="Use aftershocks up to this time after the mainshock.",
)
@click.option(
    "--method",
    type=click.Choice(["robust", "min-length", "largest-bin"]),
    default="robust",
    show_default=True,
    help="The last two are Kwong's (2011), and give no intervals.",
)
@click.option(
    "--mechanism", type=NUMBERS, metavar="STRIKE,DIP,RAKE", help="Either nodal plane, in degrees."
)
@click.option(
    "--width",
    "width_km",
    type=float,
    metavar="KM",
    help="Down-dip width in rupture.json.  [default: from magnitude]",
)
@click.option("--watch", is_flag=True, help="Estimate again whenever the file changes.")
@click.option(
    "--interval",
    "interval_s",
    type=float,
    default=2.0,
    show_default=True,
    metavar="SECONDS",
    help="How often --watch looks.",
)
@date_order_flag
@together(
    *(
        click.option(flag, type=float, default=default, show_default=True, help=text)
        for flag, default, text in _CONSTANTS
    )
)
@output_options
@job
def rupture(
    output: Output,
    catalog: Path | None,
    mainshock: str | None,
    watch: bool,
    interval_s: float,
    date_order: str | None,
    example: bool,
    **options: Any,
) -> None:
    """Rupture length, strike and direction from early aftershocks.

    CATALOG is ComCat CSV or GeoJSON, FDSN text, QuakeML or a table.
    """
    from quakesource._base import checked, number
    from quakesource.io import read_catalog
    from quakesource.rupture import _watch as _rupture_watch
    from quakesource.rupture._estimate import estimate_rupture
    from quakesource.rupture._mainshock import given_mainshock
    from quakesource.rupture._settings import Settings

    if example_given(example, catalog=catalog):
        catalog = EXAMPLES / "rupture" / "ridgecrest2019.csv"
    if catalog is None:
        raise click.UsageError("name a CATALOG, or try --example")
    # Wrong options must stop a watch now, since no change of the file will mend them.
    settings = Settings(**options)
    checked("interval_s", number(0.01, 86_400), interval_s)
    given_mainshock(mainshock)
    used = {"catalog": catalog, "mainshock": mainshock, "date_order": date_order, **vars(settings)}

    def estimate(path: Path) -> RuptureResult:
        events = read_catalog(path, date_order=date_order)
        return estimate_rupture(events, mainshock=mainshock, **options)

    if not watch:
        _deliver(output, estimate(catalog), used)
        return
    if catalog.is_dir():
        raise click.UsageError(f"--watch follows one file, but {catalog} is a folder")
    as_lines, output.as_json = output.as_json, False
    shown: dict[str, Any] = {}

    def update(copy: Path) -> None:
        output.warnings.clear()
        result = estimate(copy)
        # A feed grows all day, mostly by events that have nothing to do with this one.
        latest = result.to_dict() | {"events_read": None, "evolution": None}
        if latest != shown:
            _deliver(output, result, used, as_line=as_lines)
            shown.update(latest)

    _rupture_watch.watch(catalog, interval_s, update)


def _deliver(
    output: Output, result: RuptureResult, used: dict[str, Any], *, as_line: bool = False
) -> None:
    import json

    from quakesource.io import (
        plain,
        result_document,
        write_csv,
        write_events_geojson,
        write_shakemap_rupture,
    )
    from quakesource.rupture._plane import USUAL_DEPTH_KM
    from quakesource.rupture._text import summary

    body = result.to_dict()

    def line() -> str:
        document = result_document("rupture", used, {**body, "warnings": output.warnings})
        return json.dumps(plain(document))

    def files(folder: Path) -> None:
        write_shakemap_rupture(folder / "rupture.json", body, USUAL_DEPTH_KM)
        write_events_geojson(folder / "aftershocks.geojson", result.events)
        rows = [each._row() for each in result.evolution]
        write_csv(folder / "evolution.csv", list(rows[0]), rows)

    def report() -> str:
        from quakesource.rupture._report import rupture_report

        return rupture_report(result, used, output.warnings)

    printed = line if as_line else lambda: summary(result)
    output.deliver_parts("rupture", used, body, summary=printed, files=files, report=report)
