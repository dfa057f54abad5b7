"""One set of files in exchange for another, wherever the run is stopped.

The new set is written in a hidden folder. All old files then move out, `result.json` first, before
any new one moves in, `result.json` last. So a folder never shows files of two runs, and its set is
whole if `result.json` is there. The names of the hidden folders tell how far an exchange came.
"""

from __future__ import annotations

import errno
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

STAGING = ".quakesource.partial"
_READY, _EARLIER = ".quakesource.ready", ".quakesource.earlier"
_MARK = Path("result.json")
# As `io.replacing` names a file that is not yet whole.
_PARTIAL = re.compile(r"(\..+)?\.[0-9a-f]{8}\.partial")


def exchange(folder: Path, outdated: Iterable[Path]) -> None:
    """Move out what is `outdated` or has a staged successor. `settle` must follow in any case."""
    new = _files_in(folder / STAGING)
    for parent in {name.parent for name in new}:
        (folder / parent).mkdir(exist_ok=True)
    for path in (folder / name for name in new):
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    names = {*new, *(path.relative_to(folder) for path in outdated)}
    old = [name for name in reversed(_in_order(names)) if (folder / name).is_file()]
    _move(old, folder, folder / _EARLIER)
    (folder / STAGING).rename(folder / _READY)


def settle(folder: Path) -> None:
    """Finish an exchange whose old files are all out, and undo any other."""
    emptied = {name.parent for name in _files_in(folder / _EARLIER)} - {Path()}
    source = folder / (_READY if (folder / _READY).is_dir() else _EARLIER)
    _move(_files_in(source), source, folder)
    # In this order, so that what is left of the old files is never put back.
    for name in (_EARLIER, _READY, STAGING):
        with suppress(FileNotFoundError):
            shutil.rmtree(folder / name)
    for subfolder in emptied:
        with suppress(OSError):
            (folder / subfolder).rmdir()


def remove_partial_files(folder: Path) -> None:
    for path in folder.glob(".*.partial"):
        if _PARTIAL.fullmatch(path.name):
            with suppress(OSError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def _files_in(hidden: Path) -> list[Path]:
    paths = () if hidden.is_symlink() else hidden.rglob("*")
    return _in_order(path.relative_to(hidden) for path in paths if not path.is_dir())


def _in_order(names: Iterable[Path]) -> list[Path]:
    return sorted(names, key=lambda name: (name == _MARK, name))


def _move(names: list[Path], source: Path, target: Path) -> None:
    for parent in {name.parent for name in names}:
        (target / parent).mkdir(parents=True, exist_ok=True)
    for name in names:
        (source / name).replace(target / name)
