"""The executors behind --jobs and --scheduler."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager

from quakesource._base import InputError, NoResultError

# Python refuses a larger pool there.
_MOST_ON_WINDOWS = 61


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is None and jobs == 1:
        yield None
        return
    try:
        with _processes(jobs) if scheduler is None else _cluster(scheduler) as executor:
            yield executor
    except BrokenExecutor:
        raise NoResultError(
            "the workers were lost, perhaps for want of memory. With --out, the same command goes "
            "on where it stopped"
        ) from None


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    count = min(jobs, _MOST_ON_WINDOWS) if os.name == "nt" else jobs
    pool = ProcessPoolExecutor(count, get_context("spawn"), _serve_parent)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    import gc
    from multiprocessing import parent_process

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(200_000)
    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'quakesource[dask]'") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        # Dask would otherwise hash each task's arguments, to share results between equal ones.
        yield client.get_executor(pure=False)
