"""Time each kernel beside its peer, once their answers agree, and print one table."""

import argparse
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

# The peers get one thread too. BLAS reads these as NumPy loads.
os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")

import _workloads as work
from _harness import best_times, describe_machine, milliseconds, print_table, working_memory
from quakesource.kernels._vector_paths import forced_path, vector_paths

PATH_NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON"}


@dataclass(frozen=True)
class Row:
    name: str
    make: Callable[[int], work.Workload]
    size: int
    aim: float
    single: int = 1
    #: Where ten times `size` would not fit in memory, growth is measured up to `size` instead.
    grows_from: int | None = None


ROWS = [
    Row("Lag window", work.lag_window, 10_000, 4, grows_from=1_000),
    Row("Source grid", work.source_grid, 1_000, 3),
    Row("Attenuation grid", work.attenuation_grid, 10_000, 10, single=100),
    Row("Simulation", work.simulation, 1_000, 2.5),
    Row("Response, no resampling", partial(work.response, "none"), 100, 40),
    Row("Response, band-limited", partial(work.response, "band-limited"), 100, 12),
    Row("RotD50", work.rotd50, 10, 25),
    Row("Random vibration", work.random_vibration, 1_000, 2.5),
    Row("The same, beside pyRVT", work.against_pyrvt, 100, 500),
]


def on_path(workload: work.Workload, path: str, threads: int) -> work.Array:
    with forced_path(path):
        return workload.ours(threads=threads)


def agreement(workload: work.Workload) -> float:
    """Return the largest difference from the peer on any path, or stop if it is too large."""
    expected = workload.peer()
    found = [workload.difference(on_path(workload, path, 2), expected) for path in vector_paths()]
    if not all(difference <= workload.tolerance for difference in found):
        raise SystemExit(f"the paths differ from the peer by {found}, over {workload.tolerance:g}")
    return max(found)


def ratio(value: float) -> str:
    return f"{value:.1f}×" if value < 100 else f"{value:,.0f}×"


def beside_peer(workload: work.Workload, seconds: float) -> dict[str, str]:
    difference = agreement(workload)
    paths = [path for path in vector_paths() if path != "plain"] or ["plain"]
    calls: dict[str, Callable[[], object]] = {p: partial(on_path, workload, p, 1) for p in paths}
    calls["two"] = partial(on_path, workload, paths[0], 2)
    with ThreadPoolExecutor(2) as pool:
        calls["apart"] = lambda: list(pool.map(lambda _: workload.ours(threads=1), range(2)))
        times = best_times({"peer": workload.peer, **calls}, seconds)
    cells = {"Peer": milliseconds(times["peer"])}
    for path in paths:
        gain = ratio(times["peer"] / times[path])
        cells[PATH_NAMES.get(path, path)] = f"{milliseconds(times[path])}, {gain}"
    cells["Differs"] = f"{difference:.0e}" if difference else "0"
    gain, ceiling = times[paths[0]] / times["two"], 2 * times[paths[0]] / times["apart"]
    return cells | {"Two threads": f"{ratio(gain)} of {ratio(ceiling)}"}


def single_call(workload: work.Workload, seconds: float) -> dict[str, str]:
    agreement(workload)
    times = best_times({"peer": workload.peer, "ours": partial(workload.ours, threads=1)}, seconds)
    return {"Single call": ratio(times["peer"] / times["ours"])}


def growth(row: Row, seconds: float) -> dict[str, str]:
    size = row.grows_from or row.size
    small, large = (partial(row.make(count).ours, threads=1) for count in (size, 10 * size))
    times = best_times({"small": small, "large": large}, seconds)
    megabytes = working_memory(large)
    return {
        "Tenfold job": ratio(times["large"] / times["small"]),
        "Memory": "unknown" if megabytes is None else f"{megabytes:.1f} MB",
    }


def main(rows: Sequence[Row], description: str | None) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("only", nargs="?", default="", help="part of a row's name")
    parser.add_argument("--seconds", type=float, default=6, help="least time spent on each row")
    options = parser.parse_args()
    rows = [row for row in rows if options.only.lower() in row.name.lower()]
    if not rows:
        parser.error(f"no row has {options.only!r} in its name")
    print(
        describe_machine(["quakesource", "numpy", "scipy", "esi-core", "pyrotd", "pyrvt"]),
        end="\n\n",
    )
    print_table(
        [
            {"Kernel": row.name, "Aim": f"{row.aim:g}×"}
            | beside_peer(row.make(row.size), 0.7 * options.seconds)
            | single_call(row.make(row.single), 0.1 * options.seconds)
            | growth(row, 0.2 * options.seconds)
            for row in rows
        ]
    )


if __name__ == "__main__":
    main(ROWS, __doc__)
