"""Time the table reader, and measure its memory, on a large flatfile and a large catalogue.

Each reading runs in a fresh process. pandas, which checks nothing, is there for scale.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from _harness import describe_machine, print_table
from quakesource.io import read_catalog, read_flatfile

COMCAT = (
    "time,latitude,longitude,depth,mag,magType,nst,gap,dmin,rms,net,id,updated,place,type,"
    "horizontalError,depthError,magError,magNst,status,locationSource,magSource"
)


def flatfile_lines(records: int) -> Iterator[str]:
    random = np.random.default_rng(1)
    frequencies = ",".join(f"{value:.5g}" for value in np.geomspace(0.1, 50, 30))
    yield f"event,station,distance_km,{frequencies},time,units,component,format_version"
    for row in range(records):
        cells = ("" if value < -3 else f"{value:.10g}" for value in random.normal(-2, 1, 30))
        yield (
            f"E{row // 40},XX.S{row % 400},{random.uniform(5, 900):.10g},{','.join(cells)},"
            "2020-03-04T05:06:07.890Z,log10 mm/s,vertical,1"
        )


def catalogue_lines(rows: int) -> Iterator[str]:
    random = np.random.default_rng(2)
    yield COMCAT
    for row in range(rows):
        stamp = f"{np.datetime64(10**12 + row * 600_007, 'ms')}Z"
        a, b, c, d = random.random(4).tolist()
        yield (
            f"{stamp},{140 * a - 70:.4f},{360 * b - 180:.4f},{99 * c:.2f},{6 * d:.2f},ml,24,71,"
            f'0.0312,0.17,ci,ci{row:08},{stamp},"{row % 90} km NNE of Searles Valley, CA",'
            "earthquake,0.21,0.58,0.14,,reviewed,ci,ci"
        )


def flatfile(path: Path) -> int:
    return len(read_flatfile(path))


def catalogue(path: Path) -> int:
    return len(read_catalog(path))


def with_pandas(path: Path) -> int:
    import pandas as pd

    return len(pd.read_csv(path))


def measure(read: Callable[[Path], int], path: Path) -> tuple[float, float, int]:
    """Processor seconds with imports, peak megabytes, and rows."""
    start = time.process_time()
    rows = read(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (1e6 if sys.platform == "darwin" else 1e3), rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="share of the full sizes")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    tables = (
        ("flatfile, 30 frequencies", flatfile_lines, flatfile, 200_000),
        ("ComCat catalogue, 22 columns", catalogue_lines, catalogue, 1_000_000),
    )
    print(describe_machine(["quakesource", "numpy", "pandas"]))
    rows = []
    pool = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for name, lines, read, full in tables:
            size = round(full * options.scale)
            with path.open("w") as file:
                file.writelines(f"{line}\n" for line in lines(size))
            row = {
                "table": name,
                "rows": f"{size:,}",
                "file": f"{path.stat().st_size / 1e6:.0f} MB",
            }
            for label, reader in (("quakesource", read), ("pandas", with_pandas)):
                runs = [pool.apply(measure, (reader, path)) for _ in range(options.rounds)]
                seconds, megabytes, count = min(runs)
                assert count == size
                row[label] = f"{seconds:.1f} s, {megabytes:.0f} MB"
            rows.append(row)
    print_table(rows)


if __name__ == "__main__":
    main()
