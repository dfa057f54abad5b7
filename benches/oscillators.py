"""Time the response-spectrum kernels beside esi-core and pyrotd, once their answers agree."""

import argparse
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

# The peers get one thread too. BLAS reads these as NumPy loads.
os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")

import numpy as np
import pyrotd  # type: ignore[import-untyped]
from esi_core.gmprocess.metrics.oscillators import calculate_spectrals  # type: ignore[import-untyped]
from numpy.typing import NDArray

from _harness import best_times, describe_machine, milliseconds, print_table
from quakesource.kernels import response_spectrum, rotd_spectrum
from quakesource.kernels._vector_paths import forced_path, vector_paths

Array = NDArray[np.float64]

DT_S = 0.01
PERIODS_S = np.geomspace(0.01, 10, 100)


@dataclass(frozen=True)
class Workload:
    """Two ways to the same spectra. Ours takes `threads`."""

    ours: Callable[..., Array]
    peer: Callable[[], Array]
    #: The periods at which the peer is accurate, and how closely the two must agree there.
    compared: NDArray[np.bool_]
    tolerance: float


def noise(records: int, samples: int, *, steady: bool = False) -> Array:
    """Return white noise that swells and fades. Steady noise leaves the least to prune."""
    time = np.linspace(0, 12, samples)
    envelope = 1.0 if steady else time * np.exp(-time)
    return envelope * np.random.default_rng(0).standard_normal((records, samples))


def response(records: Array, resample: str, periods_s: Array = PERIODS_S) -> Workload:
    def peak(record: Array, period_s: float) -> float:
        displacement = calculate_spectrals(record, record.size, DT_S, 1 / DT_S, period_s, 0.05)[2]
        return float(np.abs(displacement).max() * (2 * np.pi / period_s) ** 2)

    return Workload(
        partial(response_spectrum, records, DT_S, periods_s, resample=resample),
        lambda: np.array([[peak(record, period) for period in periods_s] for record in records]),
        periods_s > 0 if resample == "none" else (periods_s > 0.3) & (periods_s < 2),
        1e-6 if resample == "none" else 0.02,
    )


def rotd50(records: Array) -> Workload:
    first, second = np.split(records, 2)
    pyrotd.processes = 1

    def peer(a: Array, b: Array) -> Array:
        found = pyrotd.calc_rotated_spec_accels(DT_S, a, b, 1 / PERIODS_S, percentiles=[50])
        return np.asarray(found.spec_accel)

    return Workload(
        partial(rotd_spectrum, first, second, DT_S, PERIODS_S),
        lambda: np.array(list(map(peer, first, second))),
        (PERIODS_S > 0.3) & (PERIODS_S < 1),
        0.02,
    )


WORKLOADS: dict[str, Callable[[], Workload]] = {
    "Response, no resampling, 100 records": lambda: response(noise(100, 8192), "none"),
    "Response, band-limited, 100 records": lambda: response(noise(100, 8192), "band-limited"),
    "Response, band-limited, 100 of steady noise": lambda: response(
        noise(100, 8192, steady=True), "band-limited"
    ),
    "Response, band-limited, 1 record": lambda: response(noise(1, 8192), "band-limited"),
    "Response, band-limited, 1,000 samples, 5 periods": lambda: response(
        noise(1, 1000), "band-limited", PERIODS_S[::20]
    ),
    "RotD50, 10 pairs": lambda: rotd50(noise(20, 8192)),
    "RotD50, 10 pairs of steady noise": lambda: rotd50(noise(20, 8192, steady=True)),
    "RotD50, 1 pair": lambda: rotd50(noise(2, 8192)),
}


def measure(workload: Workload, seconds: float) -> dict[str, str]:
    def ours(path: str, threads: int) -> Array:
        with forced_path(path):
            return workload.ours(threads=threads)

    paths = [path for path in vector_paths() if path != "plain"] or ["plain"]
    calls = {path: partial(ours, path, 1) for path in paths}
    calls["two"] = partial(ours, paths[0], 2)
    expected = workload.peer()
    for call in calls.values():
        errors = np.abs(expected / call() - 1)
        # The median, since a peer's treatment of the record's ends spoils a few values.
        np.testing.assert_array_less(np.median(errors[:, workload.compared]), workload.tolerance)

    times = best_times({"peer": workload.peer, **calls}, seconds)
    row = {"Peer": milliseconds(times["peer"]), "Peer differs by": f"{errors.max():.0%}"}
    for path in paths:
        row[path] = f"{milliseconds(times[path])} ({times['peer'] / times[path]:.1f}×)"
    row["Two threads over one"] = f"{times[paths[0]] / times['two']:.2f}×"
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="part of a workload's name")
    parser.add_argument("--seconds", type=float, default=5, help="time spent on each workload")
    options = parser.parse_args()
    names = [name for name in WORKLOADS if options.only.lower() in name.lower()]
    if not names:
        parser.error(f"no workload has {options.only!r} in its name")
    print(describe_machine(["quakesource", "numpy", "esi-core", "pyrotd"]), end="\n\n")
    print_table(
        [{"Workload": name, **measure(WORKLOADS[name](), options.seconds)} for name in names]
    )


if __name__ == "__main__":
    main()
