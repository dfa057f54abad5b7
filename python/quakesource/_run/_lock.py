"""One run at a time in a folder. The system drops the lock of a run that is killed."""

from __future__ import annotations

import errno
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from quakesource._base import InputError

_LOCK = ".quakesource.lock"
# The system's locks tell processes apart, and this tells the threads of one.
_holders: dict[tuple[int, str], int] = {}


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make the folder and hold it. If it is new and stays empty, it is removed again."""
    key, thread = (os.getpid(), os.path.realpath(folder)), threading.get_ident()
    if _holders.get(key) == thread:
        yield
        return
    if _holders.setdefault(key, thread) != thread:
        raise _taken(folder)
    new = list(takewhile(lambda each: not os.path.lexists(each), (folder, *folder.parents)))
    try:
        descriptor = _acquire(folder)
        try:
            yield
        finally:
            _release(descriptor, folder / _LOCK)
    finally:
        del _holders[key]
        with suppress(OSError):
            for each in new:
                each.rmdir()


def _taken(folder: Path) -> InputError:
    return InputError(f"another run is writing to {folder}; wait for it, or choose another folder")


def _acquire(folder: Path) -> int:
    while True:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            descriptor = os.open(folder / _LOCK, os.O_RDWR | os.O_CREAT, 0o666)
        except OSError as error:
            error.filename = str(folder)
            raise
        if not _take(descriptor):
            os.close(descriptor)
            raise _taken(folder)
        # A run that ended just now has removed the file that was opened.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), (folder / _LOCK).stat()):
                return descriptor
        os.close(descriptor)


def _take(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            # Unlike those of flock, these locks do not live on in forked workers.
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some network file systems have no locks, which must not bar their use.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def _release(descriptor: int, path: Path) -> None:
    """POSIX must remove the file while it is held, and Windows can only once nobody has it open."""
    if os.name == "nt":
        os.close(descriptor)
    with suppress(OSError):
        path.unlink()
    if os.name != "nt":
        os.close(descriptor)
