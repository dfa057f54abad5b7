"""The library's log and warnings, printed as a command runs."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from quakesource._base import QuakesourceWarning
from quakesource._cli._say import say

_MOST_WARNINGS_SHOWN = 20


class _Messages(logging.Handler):
    """Prints what the library logs and warns of."""

    def __init__(self) -> None:
        super().__init__()
        self.warned: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), err=True)

    def warn(self, message: Warning | str, category: type[Warning], *_: Any) -> None:
        if issubclass(category, QuakesourceWarning) and str(message) not in self.warned:
            self.warned.append(str(message))
            if len(self.warned) <= _MOST_WARNINGS_SHOWN:
                say(f"Warning: {message}", err=True)
            elif len(self.warned) == _MOST_WARNINGS_SHOWN + 1:
                say("Further warnings are listed only in the JSON result.", err=True)


@contextmanager
def printing_messages() -> Iterator[list[str]]:
    messages, log = _Messages(), logging.getLogger("quakesource")
    level = log.level
    log.addHandler(messages)
    log.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", QuakesourceWarning)
            warnings.showwarning = messages.warn  # type: ignore[assignment]
            yield messages.warned
    finally:
        log.removeHandler(messages)
        log.setLevel(level)
