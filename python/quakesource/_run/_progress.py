"""Progress on stderr, on request, for work that turns out to be long."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from datetime import timedelta
from typing import Any

_QUIET_S = 1.5
_LOG_EVERY_S = 10.0
_wanted: ContextVar[bool] = ContextVar("progress_wanted", default=False)


@contextmanager
def showing_progress(wanted: bool = True) -> Iterator[None]:
    """Let every `progress` within this block be seen."""
    token = _wanted.set(wanted or _wanted.get())
    try:
        yield
    finally:
        _wanted.reset(token)


@contextmanager
def progress(what: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `advance(done, total)`. A terminal gets a bar, and a log file a line now and then."""
    if not _wanted.get():
        yield lambda done, total: None
        return
    began = time.monotonic()
    bar: Any = None
    due, first = began + _QUIET_S, None

    def advance(done: int, total: int) -> None:
        nonlocal bar, due, first
        now = time.monotonic()
        # Work that an earlier run did says nothing of this one's pace.
        first = first or (done, now)
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done, total=total)
        elif now < due or not first[0] < done < total:
            return
        elif sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task(what, completed=done, total=total)
        else:
            left = timedelta(seconds=round((now - first[1]) / (done - first[0]) * (total - done)))
            if left:
                sys.stderr.write(f"{what}: {done:,} of {total:,}, about {left} left\n")
                due = now + _LOG_EVERY_S

    with ExitStack() as stack:
        yield advance
