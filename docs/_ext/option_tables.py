"""The fence ```{options} COMMAND: a table of a job's options, from its settings and flags."""

import inspect
from collections.abc import Callable
from importlib import import_module
from typing import Any

import click
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from quakesource._base import JOBS, Option
from quakesource._cli import cli

HEADINGS = ("Flag", "Keyword", "Unit", "Default", "Meaning")
# Flags for inputs and workers whose keyword has another name.
KEYWORDS = {
    "stations": ("inventory",),
    "event": ("events",),
    "jobs": ("executor",),
    "scheduler": ("executor",),
}


def functions_of(command: str) -> list[Callable[..., Any]]:
    """The public functions that take a job's settings."""

    def owner(function: Callable[..., Any]) -> str:
        home = function.__module__.removeprefix("quakesource.")
        around = [name for name, job in JOBS.items() if home.startswith(f"{job.package}.")]
        return max(around, key=lambda name: len(JOBS[name].package))

    package = import_module(f"quakesource.{JOBS[command].package.split('.')[0]}")
    offered = [getattr(package, name) for name in package.__all__]
    return [each for each in offered if hasattr(each, "__wrapped__") and owner(each) == command]


def options_of(function: Callable[..., Any]) -> list[Option]:
    inner = inspect.unwrap(function)
    return inner.__globals__[inner.__annotations__["settings"]].declared()


def default_text(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ", ".join(map(default_text, value))
    if isinstance(value, int | float):
        return f"{value:.10g}"
    return value if isinstance(value, str) else ""


def code(*names: str) -> list[nodes.Node]:
    return [part for name in names for part in (nodes.Text(" "), nodes.literal(text=name))][1:]


def cells(
    flag: click.Option | None, option: Option | None, keywords: list[str]
) -> list[list[nodes.Node]]:
    """One row. An input has a flag alone, and an option that only scripts have has no flag."""
    if option:
        meaning, default = option.help, option.otherwise or default_text(option.default)
        choices = option.choices
    else:
        meaning, _, default = (flag.help or "").removesuffix("]").partition("  [default: ")
        default = default or ("" if flag.is_flag else default_text(flag.default))
        choices = getattr(flag.type, "choices", ())
    words = [*flag.opts, *flag.secondary_opts] if flag else []
    typed = code(*words)
    if flag and flag.metavar and not choices:
        typed += [nodes.Text(" "), nodes.emphasis(text=flag.metavar.replace(",", ",\u200b"))]
    if flag and option and option.repeats:
        meaning += " May repeat."
    if choices:
        meaning += f" One of {', '.join(choices)}."
    texts = ((option and option.unit) or "", default, meaning)
    return [typed, code(*keywords), *([nodes.Text(text)] for text in texts)]


def rows_of(command: str) -> list[list[list[nodes.Node]]]:
    functions = functions_of(command)
    options = {option.name: option for each in functions for option in options_of(each)}
    accepted = {name for each in functions for name in inspect.signature(each).parameters}
    rows = []
    for flag in cli.commands[command].params:
        if isinstance(flag, click.Option) and not flag.hidden:
            names = [name for name in (flag.name, *KEYWORDS.get(flag.name, ())) if name in accepted]
            rows.append(cells(flag, options.pop(flag.name, None), names))
    return rows + [cells(None, option, [name]) for name, option in options.items()]


class OptionTable(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        (command,) = self.arguments
        if command not in JOBS:
            raise self.error(f"{command!r} is no job; name one of {', '.join(JOBS)}")

        def row(contents: list[list[nodes.Node]]) -> nodes.row:
            return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", *c)) for c in contents))

        group = nodes.tgroup(cols=len(HEADINGS))
        group.extend(nodes.colspec(colwidth=1) for _ in HEADINGS)
        group += nodes.thead("", row([[nodes.Text(heading)] for heading in HEADINGS]))
        group += nodes.tbody("", *map(row, rows_of(command)))
        return [nodes.table("", group, classes=["options", "colwidths-auto"])]


def setup(app: Sphinx) -> None:
    app.add_directive("options", OptionTable)
