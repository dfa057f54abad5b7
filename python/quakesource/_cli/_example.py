"""`quakesource example`."""

from __future__ import annotations

from pathlib import Path

import click

from quakesource._base import InputError
from quakesource._cli._options import EXAMPLES
from quakesource._cli._output import Output, job
from quakesource._cli._say import say


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@job
def example(output: Output, folder: Path) -> None:
    """Copy the inputs of each command's --example to FOLDER."""
    from quakesource.io import replacing

    copies = {
        folder / path.relative_to(EXAMPLES): path.read_bytes()
        for path in sorted(EXAMPLES.rglob("*"))
        if path.is_file()
    }
    for target, content in copies.items():
        if target.exists() and target.read_bytes() != content:
            raise InputError(f"{target} exists and differs from the example; choose another folder")
    for target, content in copies.items():
        with replacing(target) as file:
            file.write(content)
    say(f"Copied the examples to {folder}. The README.md in each folder gives its command.")
