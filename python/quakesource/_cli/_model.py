"""`quakesource model`."""

from __future__ import annotations

import click

from quakesource._cli._output import Output, job
from quakesource._cli._say import say


@click.command()
@click.argument("name", required=False, metavar="[NAME|FILE]")
@job
def model(output: Output, name: str | None) -> None:
    """List the regional models, or print one as a file to edit.

    For example: quakesource model generic > my-region.toml
    """
    from quakesource._page import Table
    from quakesource.model import PRESETS, load_model

    if name is None:
        rows = [[preset, load_model(preset).description or ""] for preset in PRESETS]
        say(str(Table(["Preset", "Describes"], rows)))
    else:
        # TOML is UTF-8, whatever the console's code page.
        click.echo(load_model(name).to_toml().encode(), nl=False)
