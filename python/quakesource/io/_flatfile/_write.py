"""The flatfile as CSV."""

from pathlib import Path

from quakesource._domain import Flatfile
from quakesource.io._files import write_csv


def write_flatfile(path: Path, flatfile: Flatfile) -> None:
    write_csv(path, list(flatfile._columns()), flatfile._rows())
