"""Timing, the machine's description and the table, for all benchmarks."""

import ctypes
import os
import platform
import time
from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def best_times(calls: Mapping[str, Callable[[], object]], seconds: float) -> dict[str, float]:
    """Return the shortest time of each call, in seconds.

    The calls take turns, so that a busy spell on the machine cannot favour one of them.
    """
    best = dict.fromkeys(calls, float("inf"))
    deadline = time.perf_counter() + seconds
    rounds = 0
    while rounds < 3 or time.perf_counter() < deadline:
        rounds += 1
        for name, call in calls.items():
            # A short call repeats, so that it is not timed only with its rival's data in cache.
            turn_ends = time.perf_counter() + 0.03
            while (start := time.perf_counter()) < turn_ends:
                call()
                best[name] = min(best[name], time.perf_counter() - start)
    return best


def working_memory(call: Callable[[], Any]) -> float | None:
    """Return the rise in peak resident memory, less the array returned, in MB. Needs glibc."""
    if platform.libc_ver()[0] != "glibc":
        return None

    def peak_bytes() -> int:
        status = Path("/proc/self/status").read_text()
        return 1024 * int(status.partition("VmHWM:")[2].split()[0])

    # Freed memory that is still resident would hide the call's own.
    ctypes.CDLL(None).malloc_trim(0)
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        return None
    before = peak_bytes()
    result = call()
    return max(0, peak_bytes() - before - result.nbytes) / 1e6


def describe_machine(packages: Sequence[str]) -> str:
    processor = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        for line in cpuinfo.read_text().splitlines():
            if line.startswith("model name"):
                processor = line.partition(":")[2].strip()
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()}; "
        f"Python {platform.python_version()}, {versions}"
    )


def milliseconds(seconds: float) -> str:
    return f"{1e3 * seconds:.3g} ms" if seconds < 1 else f"{1e3 * seconds:,.0f} ms"


def print_table(rows: Sequence[Mapping[str, str]]) -> None:
    """Print rows with the same keys as an aligned Markdown table."""
    widths = {key: max(len(key), *(len(row[key]) for row in rows)) for key in rows[0]}
    header = {key: key for key in widths}
    rule = {key: "-" * width for key, width in widths.items()}
    for row in (header, rule, *rows):
        print("| " + " | ".join(row[key].ljust(width) for key, width in widths.items()) + " |")
