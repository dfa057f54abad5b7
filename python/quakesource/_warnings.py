"""Changing the warning filters for a while, safely among threads."""

import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_turn = threading.RLock()


@contextmanager
def in_turn() -> Iterator[None]:
    """Keep other threads out of whatever reports through the whole process's state."""
    with _turn:
        yield


@contextmanager
def own_filters() -> Iterator[None]:
    """`catch_warnings`, which alone leaves its filters behind for good if two threads overlap."""
    with _turn, warnings.catch_warnings():
        yield


@contextmanager
def collected() -> Iterator[list[warnings.WarningMessage]]:
    """As `own_filters`, but warnings are gathered instead of shown."""
    with _turn, warnings.catch_warnings(record=True) as caught:
        yield caught


def _new_turn() -> None:
    """The thread that held the lock does not exist in a forked child."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_turn)
