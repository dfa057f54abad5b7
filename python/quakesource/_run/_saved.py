"""Each event's outcome, saved as it finishes, so that a run can go on where it stopped."""

from __future__ import annotations

import dataclasses
import io
import pickle
import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from quakesource._base import InputError, warn
from quakesource._domain import Unusable
from quakesource._run._folder import PROGRESS

_PLAIN_PARTS = {"range", "slice", "dtype", "ndarray", "scalar", "_reconstruct", "_frombuffer"}
# What damaged bytes make the unpickler raise.
_UNREADABLE = (
    *(pickle.UnpicklingError, EOFError, AttributeError, ImportError, LookupError),
    *(ValueError, TypeError, ArithmeticError, MemoryError),
)


class _DataOnly(pickle.Unpickler):
    """Results folders are passed around, so what they hold must not be able to run code."""

    def find_class(self, module: str, name: str) -> Any:
        package, found = module.partition(".")[0], getattr(sys.modules.get(module), name, None)
        if package in ("builtins", "numpy") and name in _PLAIN_PARTS:
            return super().find_class(module, name)
        record = isinstance(found, type) and dataclasses.is_dataclass(found)
        if record and package == "quakesource":
            return found
        if isinstance(found, type) and issubclass(found, Unusable):
            return found
        raise pickle.UnpicklingError(f"{module}.{name} is no part of a result")


class Saved:
    """Outcomes by a key that stands for all their inputs, so a stale one is never found."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def get(self, key: str) -> Any:
        """None for what is absent or cannot be read, and so has to be computed."""
        row = self._connection.execute("SELECT data FROM outcomes WHERE key = ?", [key]).fetchone()
        try:
            return row and _DataOnly(io.BytesIO(row[0])).load()
        except _UNREADABLE:
            return None

    def put(self, key: str, outcome: Any) -> None:
        pickler = pickle.Pickler(data := io.BytesIO())
        # Dask registers its own way to pickle exceptions, which `_DataOnly` would refuse.
        pickler.dispatch_table = {}
        pickler.dump(outcome)
        row = (key, data.getvalue())
        self._connection.execute("INSERT OR REPLACE INTO outcomes VALUES (?, ?)", row)

    def keep_only(self, keys: Iterable[str]) -> None:
        held = {key for (key,) in self._connection.execute("SELECT key FROM outcomes")}
        with self._connection:
            self._connection.execute("BEGIN")
            stale = [[key] for key in held.difference(keys)]
            self._connection.executemany("DELETE FROM outcomes WHERE key = ?", stale)


@contextmanager
def saved_outcomes(folder: Path) -> Iterator[Saved]:
    path = folder / PROGRESS
    try:
        with closing(_open(path)) as connection:
            yield Saved(connection)
    except sqlite3.Error as error:
        if "locked" in str(error):
            raise InputError(f"another run is writing to {folder}") from None
        raise InputError(
            f"{path}: {error}. If the disk is full, make room; with --out, "
            "the same command goes on where it stopped"
        ) from None


def _open(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        return _connect(str(path))
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError:
        message = f"{path} is damaged, so every event is computed again"
        warn(message)
        path.unlink()
        return _connect(str(path))


def _connect(name: str) -> sqlite3.Connection:
    connection = sqlite3.connect(name, timeout=1, isolation_level=None)
    try:
        # The lock keeps a second run out, and lets the log work on network file systems.
        connection.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL;"
            "PRAGMA synchronous = NORMAL;"
            "CREATE TABLE IF NOT EXISTS outcomes (key TEXT PRIMARY KEY, data BLOB)"
        )
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise sqlite3.DatabaseError
    except sqlite3.Error:
        connection.close()
        raise
    return connection
