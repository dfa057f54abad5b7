"""The `quakesource` command. Each job imports its libraries only when it runs."""

from __future__ import annotations

import gc
import io
import os
import sys

import click

from quakesource._cli._attenuation import attenuation
from quakesource._cli._example import example
from quakesource._cli._hazard import hazard
from quakesource._cli._locate import locate
from quakesource._cli._model import model
from quakesource._cli._response import response
from quakesource._cli._rupture import rupture
from quakesource._cli._scaling import scaling
from quakesource._cli._screen import screen
from quakesource._cli._simulate import simulate
from quakesource._cli._source import source
from quakesource._cli._spectra import spectra
from quakesource._core import __version__


class _InOrderOfWork(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrderOfWork,
    commands=[
        source,
        scaling,
        spectra,
        attenuation,
        simulate,
        response,
        hazard,
        rupture,
        locate,
        screen,
        model,
        example,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="quakesource")
def cli() -> None:
    """From a seismic network's records to source parameters, ground motion and hazard.

    Try: quakesource source --example --out results
    """


def main() -> None:
    # Our matrices are small, and starting BLAS's threads costs more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Collecting garbage while libraries load, and again at exit, takes a tenth of a short run.
    gc.set_threshold(200_000)
    try:
        cli(prog_name="quakesource")
    finally:
        gc.freeze()
