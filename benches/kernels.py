"""Time each kernel beside a careful NumPy or SciPy version, once their answers agree."""

import argparse
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

# The peers get one thread too. BLAS reads these as NumPy loads.
os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")

import numpy as np
import scipy.fft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.ndimage import map_coordinates
from scipy.signal import get_window

from _harness import best_times, describe_machine, milliseconds, print_table
from quakesource.kernels import (
    fit_source_spectra,
    lag_window_spectrum,
    rvt_spectrum,
    simulate_records,
)
from quakesource.kernels._vector_paths import forced_path, vector_paths

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Workload:
    """Two ways to the same array. Ours takes the number of threads."""

    ours: Callable[[int], Array]
    peer: Callable[[], Array]
    tolerance: float = 1e-9
    # What must agree, where the arrays themselves are random.
    digest: Callable[[Array], Array] = np.asarray


def lag_window(records: int) -> Workload:
    samples = np.random.default_rng(0).standard_normal((records, 4096))
    taper = get_window(("tukey", 0.1), 256)
    scale = 0.01**2 * 4096 / (31 * taper @ taper)

    def strided_fft(block: int = 4) -> Array:
        segments = sliding_window_view(samples, 256, axis=-1)[:, ::128]
        power = np.empty((records, 129))
        buffer = np.empty((block, 31, 256))
        for start in range(0, records, block):
            chosen = segments[start : start + block]
            parts = scipy.fft.rfft(np.multiply(chosen, taper, out=buffer[: len(chosen)])).view(
                float
            )
            squares = np.einsum("rsk,rsk->rk", parts, parts)
            np.add(squares[:, ::2], squares[:, 1::2], out=power[start : start + block])
        power *= scale
        return np.sqrt(power, out=power)

    return Workload(
        lambda threads: lag_window_spectrum(samples, 0.01, threads=threads)[1], strided_fft
    )


def source_grid(spectra: int) -> Workload:
    rng = np.random.default_rng(0)
    f = np.geomspace(0.2, 50, 64)
    fc, fmax, n = np.geomspace(0.2, 20, 100), np.geomspace(5, 50, 50), np.arange(2.0, 11.0)
    true_fc, true_fmax, true_n = rng.uniform([0.5, 10, 2], [8, 30, 10], (spectra, 3)).T[..., None]
    displacement = rng.lognormal(-12, 0.2, (spectra, 64))
    displacement /= (1 + (f / true_fc) ** 2) * np.sqrt(1 + (f / true_fmax) ** true_n)

    def search(threads: int) -> Array:
        fit = fit_source_spectra(
            f, displacement, fc_hz=fc, fmax_hz=fmax, n=n, refine=False, threads=threads
        )
        return np.array([fit.omega0, fit.fc_hz, fit.fmax_hz, fit.n])

    def separable() -> Array:
        logs = np.log(displacement)
        corners = -np.log1p((f / fc[:, None]) ** 2)
        cuts = -0.5 * np.log1p(np.exp(np.log(f / fmax[:, None, None]) * n[:, None])).reshape(-1, 64)
        a, b = (terms - terms.mean(1, keepdims=True) for terms in (corners, cuts))
        cross = 2 * a @ b.T
        cross[np.repeat(fmax, n.size) < fc[:, None]] = np.inf
        corner_parts = (a * a).sum(1) - 2 * logs @ a.T
        cut_parts = (b * b).sum(1) - 2 * logs @ b.T
        corner = (_least_over_cuts(cross, cut_parts) + corner_parts).argmin(1)
        cut = (cross[corner] + cut_parts).argmin(1)
        level = np.exp((logs - corners[corner] - cuts[cut]).mean(1))
        return np.array([level, fc[corner], fmax[cut // n.size], n[cut % n.size]])

    return Workload(search, separable)


def _least_over_cuts(cross: Array, cut_parts: Array) -> Array:
    """Take one spectrum at a time, so that its sums stay in cache."""
    least = np.empty((len(cut_parts), len(cross)))
    sums = np.empty_like(cross)
    for parts, row in zip(cut_parts, least, strict=True):
        np.add(cross, parts, out=sums).min(1, out=row)
    return least


def simulation(trials: int) -> Workload:
    f = np.fft.rfftfreq(4096, 0.01)
    target = f**2 / (1 + f**2) * np.exp(-0.1 * f)
    time = (np.arange(2000) + 0.5) / 2000
    window = time**1.253 * np.exp(-6.266 * time)

    def batched(block: int = 16) -> Array:
        rng, records = np.random.default_rng(0), np.empty((trials, 4096))
        padded = np.zeros((block, 4096))
        for start in range(0, trials, block):
            rows = padded[: min(block, trials - start)]
            noise = np.multiply(
                rng.standard_normal((len(rows), 2000)), window, out=rows[:, 1048:3048]
            )
            noise /= 0.01 * np.sqrt(np.einsum("ij,ij->i", noise, noise))[:, None]
            spectra = scipy.fft.rfft(rows)
            spectra *= target
            records[start : start + block] = scipy.fft.irfft(spectra, overwrite_x=True)
        return records

    ours = partial(
        simulate_records, f, target, 20, dt_s=0.01, n_samples=4096, trials=trials, seed=0
    )
    return Workload(lambda threads: ours(threads=threads), batched, 0.3 / trials**0.5, np.std)


def rvt_inputs(spectra: int) -> tuple[Array, Array, Array, Array]:
    rng, f = np.random.default_rng(0), np.geomspace(0.05, 100, 512)
    amplitude = f**2 / (1 + (f / rng.uniform(0.2, 5, (spectra, 1))) ** 2) * np.exp(-0.1 * f)
    return f, amplitude, rng.uniform(2, 30, spectra), np.geomspace(0.02, 10, 100)


def random_vibration(spectra: int) -> Workload:
    f, amplitude, duration, periods = rvt_inputs(spectra)
    # The peer too reads its peak factors from a table, which is built outside the timing.
    z, log_extrema, regularity = np.ogrid[0.01:6:0.02, 0:12:0.05, 0:1:201j]
    table = (
        np.sqrt(2) * 0.02 * (1 - (1 - regularity * np.exp(-z * z)) ** np.exp(log_extrema)).sum(0)
    )

    def matrix_product() -> Array:
        ratio = np.outer(f, periods) ** 2
        transfer = (np.convolve(np.diff(f), [1, 1]))[:, None] / ((1 - ratio) ** 2 + 0.01 * ratio)
        squared = (2 * np.pi * f[:, None]) ** 2
        moments = amplitude**2 @ np.hstack([transfer, transfer * squared, transfer * squared**2])
        m0, m2, m4 = np.split(moments, 3, axis=1)
        extrema = np.maximum(2, np.sqrt(m4 / m2) * duration[:, None] / np.pi)
        factor = map_coordinates(
            table, [20 * np.log(extrema), 200 * m2 / np.sqrt(m0 * m4)], order=1
        )
        share = periods / duration[:, None]
        longer = duration[:, None] * (1 + share / (0.1 * np.pi) / (1 + share * share * share / 3))
        return factor * np.sqrt(m0 / longer)

    ours = partial(rvt_spectrum, f, amplitude, duration, periods)
    return Workload(lambda threads: ours(threads=threads), matrix_product, 2e-3)


def against_pyrvt(spectra: int) -> Workload:
    from pyrvt.motions import RvtMotion

    f, amplitude, duration, periods = rvt_inputs(spectra)

    def one_at_a_time() -> Array:
        motions = (RvtMotion(f, *each, "BJ84") for each in zip(amplitude, duration, strict=True))
        return np.array([motion.calc_osc_accels(1 / periods) for motion in motions])

    ours = partial(rvt_spectrum, f, amplitude, duration, periods)
    return Workload(lambda threads: ours(threads=threads), one_at_a_time, 2e-3)


WORKLOADS: dict[str, Callable[[], Workload]] = {
    "Lag window, 10,000 records": partial(lag_window, 10_000),
    "Lag window, 1,000 records": partial(lag_window, 1_000),
    "Lag window, 1 record": partial(lag_window, 1),
    "Source grid, 10,000 spectra": partial(source_grid, 10_000),
    "Source grid, 1,000 spectra": partial(source_grid, 1_000),
    "Source grid, 1 spectrum": partial(source_grid, 1),
    "Simulation, 1,000 records": partial(simulation, 1_000),
    "Simulation, 1 record": partial(simulation, 1),
    "Random vibration, 1,000 spectra": partial(random_vibration, 1_000),
    "Random vibration, 1 spectrum": partial(random_vibration, 1),
    "Random vibration, 100 spectra, beside pyRVT": partial(against_pyrvt, 100),
}


def measure(workload: Workload, seconds: float) -> dict[str, str]:
    def ours(path: str, threads: int) -> Array:
        with forced_path(path):
            return workload.ours(threads)

    paths = [path for path in vector_paths() if path != "plain"] or ["plain"]
    calls = {path: partial(ours, path, 1) for path in paths}
    calls["two"] = partial(ours, paths[0], 2)
    expected = workload.digest(workload.peer())
    for call in calls.values():
        np.testing.assert_allclose(workload.digest(call()), expected, rtol=workload.tolerance)

    times = best_times({"peer": workload.peer, **calls}, seconds)
    row = {"Peer": milliseconds(times["peer"])}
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
    print(describe_machine(["quakesource", "numpy", "scipy"]), end="\n\n")
    print_table(
        [{"Workload": name, **measure(WORKLOADS[name](), options.seconds)} for name in names]
    )


if __name__ == "__main__":
    main()
