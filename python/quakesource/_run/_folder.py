"""The folder of a result, in which a job replaces its own earlier files and nothing else."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from quakesource._base import InputError, job_part, path_names
from quakesource._run._exchange import STAGING, exchange, remove_partial_files, settle
from quakesource._run._lock import locked
from quakesource.io import command_that_wrote

PROGRESS = "progress.sqlite"
# The options and arguments that would read a file if they named its folder.
_READ_FROM_FOLDERS = {
    "model.toml": ("model", "versus", "travel_times"),
    "stations.csv": ("stations", "inventory"),
    **dict.fromkeys(["events.csv", "events.xml"], ("event", "events", "picks", "origin")),
}


class Lasting(NamedTuple):
    """A file that only `option` writes, and that stays for later runs to read.

    It is the job's own where the file `beside` lies with it. Without an option, it is one that
    users edit, and the job itself decides whether to replace it.
    """

    name: str
    option: str = ""
    beside: str = ""


class Series(NamedTuple):
    """The files that `option` writes in `subfolder`, whose whole names match the regex `names`.

    Those that a run reads, through an option or argument in `read_by`, outlast it.
    """

    subfolder: str
    names: str
    option: str
    read_by: tuple[str, ...]

    def found(self, folder: Path) -> list[Path]:
        paths = sorted(folder.glob(f"{self.subfolder}/*"))
        return [path for path in paths if re.fullmatch(self.names, path.name)]

    def read(self, folder: Path, options: Mapping[str, Any]) -> set[Path]:
        given, found = [options.get(name) for name in self.read_by], set(self.found(folder))
        # Folders are searched to any depth.
        inner = (folder / self.subfolder).resolve()
        if found and any(_is_among(each, given) for each in (inner, *inner.parents)):
            return found
        named = {os.path.realpath(path) for each in given for path in path_names(each)}
        return {path for path in found if os.path.realpath(path) in named}


def _series(command: str) -> list[Series]:
    return [each for each in job_part(command, "files").FILES if isinstance(each, Series)]


def _patterns(command: str) -> list[str]:
    """What a job may write: names, or patterns with `*`."""
    files = job_part(command, "files").FILES
    return ["result.json", "report.html", *(each for each in files if isinstance(each, str))]


def _matching(folder: Path, patterns: list[str]) -> list[Path]:
    return [path for pattern in patterns for path in sorted(folder.glob(pattern))]


@contextmanager
def claimed_folder(folder: Path, command: str, options: Mapping[str, Any]) -> Iterator[None]:
    """Hold a folder that this job may write in, cleared of what a killed run left."""
    with locked(folder):
        settle(folder)
        _check_folder(folder, command, options)
        for inner in (folder, *(folder / each.subfolder for each in _series(command))):
            remove_partial_files(inner)
            if inner.is_dir() and not os.access(inner, os.W_OK | os.X_OK):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(inner))
        yield


def _check_folder(folder: Path, command: str, options: Mapping[str, Any]) -> None:
    """Refuse to overwrite what this job did not write."""
    files = job_part(command, "files").FILES
    author = command_that_wrote(folder)
    ours = author == command or (PROGRESS in files and (folder / PROGRESS).exists())
    present = _matching(folder, _patterns(command))
    read = [path for path in present if _is_input(path, options)]
    for series in _series(command):
        present += series.found(folder)
        read += sorted(series.read(folder, options)) if options.get(series.option) else []
    own = set(present) if ours else set()
    for each in files:
        if isinstance(each, Lasting) and options.get(each.option):
            present += (lasting := _matching(folder, [each.name]))
            read += [path for path in lasting if _is_input(path, options)]
            own |= {folder / each.name} if ours and (folder / each.beside).exists() else set()
    if author not in (None, command):
        loss = f"the results of 'quakesource {author}' in {folder}"
    elif read:
        loss = f"{read[0]}, which is an input"
    elif foreign := [path for path in present if path not in own]:
        loss = f"{foreign[0]}, which is no part of an earlier result"
    else:
        return
    raise InputError(f"--out would overwrite {loss}; choose another folder")


def _is_input(path: Path, options: Mapping[str, Any]) -> bool:
    by_folder = [options.get(option) for option in _READ_FROM_FOLDERS.get(path.name, ())]
    return _is_among(path, list(options.values())) or _is_among(path.parent, by_folder)


def _is_among(path: Path, value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(_is_among(path, each) for each in value)
    # Unlike Path's, this test never raises, whatever text an option holds.
    exists = isinstance(value, str | Path) and os.path.exists(value)  # noqa: PTH110
    return exists and path.samefile(str(value))


@contextmanager
def replacing_results(folder: Path, command: str, options: Mapping[str, Any]) -> Iterator[Path]:
    """A hidden folder to write in. Once all is written, its files replace the earlier run's."""
    staging = folder / STAGING
    with claimed_folder(folder, command, options):
        try:
            staging.mkdir()
            yield staging
            outdated = set(_matching(folder, _patterns(command))) - {folder / PROGRESS}
            for series in _series(command):
                outdated |= set(series.found(folder)) - series.read(folder, options)
            exchange(folder, outdated)
        except OSError as error:
            # Name the file that the user knows, which a spreadsheet may be holding open.
            if error.filename and Path(error.filename).is_relative_to(staging):
                error.filename = str(folder / Path(error.filename).relative_to(staging))
            raise
        finally:
            settle(folder)
