"""Time `attenuation`: its grid kernel beside NumPy, and the command as a whole process."""

import compileall
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import quakesource
from _harness import DATA, best_times, describe_machine, milliseconds, print_table
from commands import QUAKESOURCE, best_of
from quakesource.attenuation._curve import Form
from quakesource.attenuation._network import prepare
from quakesource.attenuation._settings import Settings
from quakesource.io import read_flatfile
from quakesource.io._write_flatfile import write_flatfile
from quakesource.kernels._attenuation import absolute_misfits

sys.path.append(str(Path(__file__).parents[1] / "tests" / "attenuation"))
from made_flatfiles import made_flatfile  # type: ignore[import-not-found]

Array = NDArray[np.float64]


def with_numpy(layer: Array, nodes: Array, block: int = 64) -> Array:
    """A matrix product for each block of nodes, small enough to stay in cache."""
    sums, residuals = np.empty(len(nodes)), np.empty((block, layer.shape[1]))
    ones = np.ones(layer.shape[1])
    for first in range(0, len(nodes), block):
        part = nodes[first : first + block]
        out = np.matmul(part, layer, out=residuals[: len(part)])
        sums[first : first + block] = np.abs(out, out=out) @ ones
    return sums


def time_grid() -> None:
    """Set OPENBLAS_NUM_THREADS=1, so that both sides have one thread."""
    flatfile = read_flatfile(DATA / "ectn" / "spectra.csv", units="mm/s", component="vertical")
    network = prepare(flatfile, Settings(hinges_km=(70, 130)))
    hinges = tuple(network.layers[0].hinges_km.tolist().index(km) for km in (70, 130))
    mixes = Form(hinges, (None, None, 0.5)).mixes(len(network.layers[0].gram))
    layers = [layer.reduce(mixes) for layer in network.layers]
    b1, b2, c = np.linspace(0.5, 1.5, 20), np.linspace(-0.5, 0.5, 20), np.linspace(0, 0.003, 25)
    b = np.stack(np.meshgrid(b1, b2, indexing="ij"), axis=-1).reshape(-1, 2)
    nodes = np.stack(np.meshgrid([1.0], b1, b2, c, indexing="ij"), axis=-1).reshape(-1, 4)
    calls: dict[str, Callable[[], Array]] = {
        "quakesource": lambda: np.array(
            [absolute_misfits(each, b, c, threads=1).ravel() for each in layers]
        ),
        "NumPy": lambda: np.array([with_numpy(each, nodes) for each in layers]),
    }
    np.testing.assert_allclose(calls["quakesource"](), calls["NumPy"](), rtol=1e-10)
    times = best_times(calls, 3)
    row = {"Workload": f"ECTN, {len(nodes):,} nodes x {len(layers)} frequencies"}
    row |= {name: milliseconds(seconds) for name, seconds in times.items()}
    print_table([row | {"Ratio": f"{times['NumPy'] / times['quakesource']:.1f}"}])


def time_commands() -> None:
    # As pip does on installing.
    compileall.compile_dir(Path(quakesource.__file__).parent, quiet=1)
    runs = {"ECTN, with hinge search": best_of([[*QUAKESOURCE, "attenuation", "--example"]], 5)[0]}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "flatfile.csv"
        for records in (20_000, 200_000):
            frequency = np.geomspace(0.1, 40, 30)
            flatfile, _ = made_flatfile(records // 20, 300, 20, scatter=0.2, frequency=frequency)
            write_flatfile(path, flatfile)
            command: list[str | Path] = [*QUAKESOURCE, "attenuation", path]
            runs[f"{records:,} records, 30 frequencies"] = best_of([command], 1)[0]
    print_table(
        [{"Flatfile": k, "Time": f"{s:.2f} s", "MB": f"{mb:.0f}"} for k, (s, mb) in runs.items()]
    )


if __name__ == "__main__":
    print(describe_machine(["quakesource", "numpy"]))
    time_grid()
    time_commands()
