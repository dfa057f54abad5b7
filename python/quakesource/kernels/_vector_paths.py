"""Forcing a narrower instruction set, for tests and benchmarks."""

from collections.abc import Iterator
from contextlib import contextmanager

from quakesource import _core


def vector_paths() -> list[str]:
    """Name the instruction sets that this processor can run, widest first."""
    return _core.vector_paths()


@contextmanager
def forced_path(name: str) -> Iterator[None]:
    """Run the kernels of all threads on the named path inside the block."""
    before = _core.select_vector_path(name)
    try:
        yield
    finally:
        _core.select_vector_path(before)
