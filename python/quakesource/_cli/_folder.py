"""The folder of `--out`, in which a command replaces its own earlier files and nothing else."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from quakesource._errors import InputError

#: What each command may write beside result.json and report.html.
FILES = {
    "source": "events.csv stations.csv rejected.csv events.xml corrections.csv",
    "scaling": "scaling.csv sites.csv",
    "spectra": "flatfile.csv events.csv rejected.csv h_over_v.csv",
    "attenuation": "model.toml frequencies.csv sites.csv events.csv residuals.csv smooth_curve.csv",
    "simulate": "ground_motion.csv ground_motion_versus.csv equations.csv bias.csv residuals.csv",
    "response": "components.csv spectra.csv pairs.csv rotd.csv rejected.csv",
    "hazard": "uniform_hazard.csv curves.csv curves_pgv.csv disaggregation.csv map.geojson",
    "rupture": "rupture.json aftershocks.geojson evolution.csv",
    "locate": "events.csv arrivals.csv magnitudes.csv events.xml",
    "screen": "criteria.csv first_motions.csv",
}
PROGRESS = "progress.sqlite"
# The options that would read one of those files if they named its folder.
_READ_FROM_FOLDERS = {
    "model.toml": ("model",),
    "stations.csv": ("stations",),
    **dict.fromkeys(["events.csv", "events.xml"], ("event", "picks", "origin")),
}


def check_folder(folder: Path, command: str, options: Mapping[str, Any]) -> None:
    """Refuse, before any work is done, to overwrite what this command did not write."""
    from quakesource.io._write import command_that_wrote

    names = ["result.json", "report.html", *FILES[command].split()]
    author = command_that_wrote(folder)
    resumes = command in ("source", "spectra") and (folder / PROGRESS).exists()
    own = set(names) if author == command or resumes else set()
    if options.get("station_corrections"):
        names.append("model.toml")
        own |= {"model.toml"} if own and (folder / "corrections.csv").exists() else set()
    present = [folder / name for name in names if (folder / name).exists()]
    if author not in (None, command):
        loss = f"the results of 'quakesource {author}' in {folder}"
    elif read := [path for path in present if _is_input(path, options)]:
        loss = f"{read[0]}, which is an input"
    elif foreign := [path for path in present if path.name not in own]:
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
def without_leftovers(folder: Path, command: str) -> Iterator[None]:
    """Remove the tables of an earlier run that this one does not write again."""

    def identities() -> set[tuple[Path, int, int]]:
        paths = [folder / name for name in FILES[command].split() if (folder / name).is_file()]
        return {(path, path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}

    before = identities()
    yield
    for path, *_ in before & identities():
        path.unlink()
