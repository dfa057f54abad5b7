"""Our own warnings, and changing the warning filters for a while, safely among threads."""

import os
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from quakesource._base._errors import QuakesourceWarning

_turn = threading.RLock()
# The lists that gather warnings, outermost first, and whether those are shown too.
_listeners: ContextVar[tuple[tuple[list[str], ...], bool]] = ContextVar(
    "listeners", default=((), True)
)
_troubles: ContextVar[list[str] | None] = ContextVar("troubles", default=None)


def warn(message: str) -> None:
    """Give a `QuakesourceWarning` that points at the user's own line."""
    lists, shown = _listeners.get()
    for messages in lists:
        messages.append(message)
    if shown:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("quakesource."):
            level, frame = level + 1, frame.f_back
        warnings.warn(message, QuakesourceWarning, stacklevel=level)


@contextmanager
def gathered(*, withheld: bool = False) -> Iterator[list[str]]:
    """List our warnings in this thread. `withheld` ones reach neither the user nor outer lists."""
    messages: list[str] = []
    lists, shown = ((), False) if withheld else _listeners.get()
    token = _listeners.set(((*lists, messages), shown))
    try:
        yield messages
    finally:
        _listeners.reset(token)


def note_trouble(message: str) -> None:
    """Say that the work at hand met something that another try may not, such as a lost disk."""
    if (messages := _troubles.get()) is not None:
        messages.append(message)


@contextmanager
def troubles() -> Iterator[list[str]]:
    """List what `note_trouble` is told in this thread."""
    messages: list[str] = []
    token = _troubles.set(messages)
    try:
        yield messages
    finally:
        _troubles.reset(token)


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
    """As `own_filters`, but other libraries' warnings are listed instead of shown."""
    with _turn, warnings.catch_warnings(record=True) as caught:
        yield caught


def _new_turn() -> None:
    """The thread that held the lock does not exist in a forked child."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_turn)
