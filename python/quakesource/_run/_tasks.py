"""One job run for each of many events, here or on any executor."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from quakesource._base import InputError, gathered, troubles

Task = TypeVar("Task")
Answer = TypeVar("Answer")

# Tasks handed over at a time: few at first, then enough to fill a large cluster.
_FIRST_PENDING, _MOST_PENDING = 8, 1024
# What may go wrong without any fault in our code, and may go right another time.
_MISHAPS = (InputError, OSError, MemoryError)
# The job that this process last unpacked, by its token.
_unpacked: dict[bytes, Callable[[Any], Any]] = {}


@dataclass(frozen=True)
class Outcome(Generic[Answer]):
    """A `mishap`, which another try may not meet, has cost the result or may have changed it."""

    result: Answer | None
    warnings: tuple[str, ...] = ()
    mishap: str | None = None


def run_tasks(
    job: Callable[[Task], Answer], tasks: Iterable[Task], executor: Executor | None
) -> Iterator[tuple[Task, Outcome[Answer]]]:
    """Each task with its outcome, as they finish. A fault in our code raises."""
    if executor is None:
        yield from ((task, _attempt(job, task)) for task in tasks)
        return
    # The job holds all station metadata. It travels only until each worker has it.
    token, packed, waiting = os.urandom(16), pickle.dumps(job), iter(tasks)
    pending: dict[Future[Any], Task] = {
        executor.submit(_work, token, packed, task): task
        for task in islice(waiting, _FIRST_PENDING)
    }
    room = _FIRST_PENDING
    try:
        while pending:
            # Without a timeout, Ctrl-C is not noticed on Windows.
            for future in wait(pending, 1.0, FIRST_COMPLETED).done:
                task = pending.pop(future)
                if (outcome := _outcome_of(future)) is None:
                    pending[executor.submit(_work, token, packed, task)] = task
                else:
                    room = min(room + 1, _MOST_PENDING)
                    yield task, outcome
            for task in islice(waiting, room - len(pending)):
                pending[executor.submit(_work, token, None, task)] = task
    finally:
        for future in pending:
            future.cancel()


def _work(token: bytes, packed: bytes | None, task: Any) -> Outcome[Any] | None:
    """None asks for the job to be sent."""
    if (job := _unpacked.get(token)) is None:
        if packed is None:
            return None
        _unpacked.clear()
        job = _unpacked[token] = pickle.loads(packed)
    return _attempt(job, task)


def _attempt(job: Callable[[Task], Answer], task: Task) -> Outcome[Answer]:
    with gathered(withheld=True) as messages, troubles() as met:
        try:
            result, mishap = job(task), next(iter(met), None)
        except _MISHAPS as error:
            result, mishap = None, _describe(error)
        except Exception as error:
            error.add_note(f"This is a fault in quakesource, met in the work on {task}.")
            raise
    return Outcome(result, tuple(dict.fromkeys(messages)), mishap)


def _outcome_of(future: Future[Any]) -> Outcome[Any] | None:
    if future.cancelled():
        raise BrokenExecutor("the executor cancelled an event")
    error = future.exception()
    # Dask has errors of its own for a task whose workers died.
    if error and type(error).__module__.startswith("distributed."):
        return Outcome(None, mishap=_describe(error))
    return future.result()


def _describe(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
