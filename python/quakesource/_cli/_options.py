"""Options that mean the same in every command."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

EXISTING_PATH = click.Path(exists=True, path_type=Path)
EXAMPLES = Path(__file__).parents[1] / "_examples"


class NumberList(click.ParamType[tuple[float, ...]]):
    name = "list"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[float, ...]:
        if isinstance(value, tuple):
            return value
        try:
            numbers = tuple(float(item) for item in str(value).strip(", ").split(","))
        except ValueError:
            numbers = (math.nan,)
        if not all(map(math.isfinite, numbers)):
            self.fail(f"{value!r} is not a list of numbers such as 1,2.5,10", param, ctx)
        return numbers


NUMBERS = NumberList()


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def example_given(example: bool, **inputs: object) -> bool:
    """Whether to run the example, which must not silently replace the user's own input."""
    if example and (given := [name for name, value in inputs.items() if value]):
        raise click.UsageError(f"--example brings its own input; leave out the {given[0]}")
    return example


model_option = click.option(
    "--model",
    default="generic",
    show_default=True,
    metavar="NAME|FILE",
    help="Regional model: a preset (see 'quakesource model') or a TOML file.",
)
stations_option = click.option(
    "--stations",
    type=EXISTING_PATH,
    multiple=True,
    help="StationXML, SEED, RESP, SAC pole-zeros or a table; a file or folder. May repeat.",
)
units_option = click.option(
    "--units", metavar="UNIT", help="Unit of corrected records: m, cm/s, m/s2, gal, g and the like."
)
date_order_option = click.option(
    "--date-order",
    type=click.Choice(["dmy", "mdy", "ymd"]),
    help="How to read dates such as 06/02/2023 in tables.",
)
event_id_option = click.option(
    "--event-id", multiple=True, metavar="ID", help="Only this event of many. May repeat."
)
record_options = together(
    click.argument("waveforms", nargs=-1, type=EXISTING_PATH),
    stations_option,
    click.option(
        "--event", type=EXISTING_PATH, help="QuakeML or a table.  [default: from the headers]"
    ),
    click.option("--picks", type=EXISTING_PATH, help="QuakeML or a table.  [default: predicted]"),
    units_option,
    date_order_option,
    model_option,
    event_id_option,
    click.option(
        "--jobs",
        type=click.IntRange(1, 1024),
        default=1,
        show_default=True,
        metavar="N",
        help="Share a catalogue's events among N processes.",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="Share them among a Dask cluster's workers instead."
    ),
)
output_options = together(
    click.option("--example", is_flag=True, help="Run on the data shipped with the package."),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON."),
    click.option(
        "--out",
        type=click.Path(file_okay=False, path_type=Path),
        help="Write result.json, tables and report.html to this folder.",
    ),
    click.option("--no-report", is_flag=True, help="Leave report.html out."),
)
