"""The one way in which a command prints text."""

import re

import click


def say(text: str, *, err: bool = False) -> None:
    """Print, without letting names in users' files send codes to the terminal."""
    click.echo(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text), err=err)
