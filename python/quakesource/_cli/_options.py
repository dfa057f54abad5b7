"""Flags: those that a job's options declare, and those that mean the same in every command."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from quakesource._base import Option, Options

Command = TypeVar("Command", bound=Callable[..., Any])

EXISTING_PATH = click.Path(exists=True, path_type=Path)
EXAMPLES = Path(__file__).parents[1] / "_examples"


class _Parsed(click.ParamType[Any]):
    """Text that a function turns into a value, or refuses with a `ValueError`."""

    name = "list"

    def __init__(self, parse: Callable[[str], Any]) -> None:
        self._parse = parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(str(error), param, ctx)


def _numbers(text: str) -> tuple[float, ...]:
    try:
        numbers = tuple(float(item) for item in text.strip(", ").split(","))
    except ValueError:
        numbers = (math.nan,)
    if not all(map(math.isfinite, numbers)):
        raise ValueError(f"{text!r} is not a list of numbers such as 1,2.5,10")
    return numbers


def _words(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


NUMBERS = _Parsed(_numbers)
# By the start of an option's annotation. Any other is passed on as text.
_TYPES: dict[str, Any] = {
    "float": float,
    "int": int,
    "tuple[float": NUMBERS,
    "tuple[str": _Parsed(_words),
    "StrPath": EXISTING_PATH,
}


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def flags_of(options: type[Options]) -> Callable[[Command], Command]:
    """A flag for each option, whose value the command passes on under the option's name."""
    return together(*map(_flag, options.declared()))


def _flag(option: Option) -> Callable[[Any], Any]:
    text = option.help + (f"  [default: {option.otherwise}]" if option.otherwise else "")
    if option.kind == "bool":
        both = f"{option.flag}/--no-{option.flag[2:]}"
        flag = option.flag if option.default is False else both
        return click.option(flag, option.name, is_flag=True, default=option.default, help=text)
    name = option.kind.removeprefix("tuple[") if option.repeats else option.kind
    kind = next((kind for start, kind in _TYPES.items() if name.startswith(start)), str)
    if option.choices:
        kind = click.Choice(option.choices, case_sensitive=False)
    extra: dict[str, Any] = {}
    if isinstance(option.default, tuple):
        extra["callback"] = lambda context, flag, value: value or option.default
    elif option.default is not None:
        default = str(option.default) if kind is NUMBERS else option.default
        extra = {"default": default, "show_default": not option.otherwise}
    return click.option(
        option.flag,
        option.name,
        type=_Parsed(option.parse) if option.parse else kind,
        multiple=option.repeats,
        metavar=option.metavar,
        help=text + " May repeat." * option.repeats,
        **extra,
    )


def example_given(example: bool, **inputs: object) -> bool:
    """Whether to run the example, which must not silently replace the user's own input."""
    if example and (given := [name for name, value in inputs.items() if value]):
        raise click.UsageError(f"--example brings its own input; leave out the {given[0]}")
    return example


stations_option = click.option(
    "--stations",
    type=EXISTING_PATH,
    multiple=True,
    help="StationXML, SEED, RESP, SAC pole-zeros or a table; a file or folder. May repeat.",
)
record_arguments = together(
    click.argument("waveforms", nargs=-1, type=EXISTING_PATH),
    stations_option,
    click.option(
        "--event",
        metavar="FILE|TIME,LAT,LON,DEPTH",
        help="QuakeML, a table or one origin.  [default: from the headers]",
    ),
)
worker_options = together(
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


def given_records(
    options: dict[str, Any], example: bool, job: str, **files: str
) -> tuple[Any, Any, Any]:
    """Take the waveforms, stations and events out of a command's options, or its example's."""
    inputs = {name: options[name] for name in ("waveforms", "stations", "event", "picks")}
    if example_given(example, **inputs):
        files |= {"waveforms": "waveforms.mseed", "stations": "stations.xml"}
        options |= {name: EXAMPLES / job / file for name, file in files.items()}
    if not options["waveforms"]:
        raise click.UsageError("give WAVEFORMS, as files or folders, or try --example")
    return options.pop("waveforms"), options.pop("stations") or None, options.pop("event")
