"""Time `source` and `spectra` on catalogues in miniSEED, as whole processes on two cores."""

import argparse
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from _harness import describe_machine, print_table
from commands import QUAKESOURCE, measure

STATIONS = 20


def _made_archive(folder: Path, events: int) -> list[str | Path]:
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from made_archive import write_archive

    return write_archive(folder, events, STATIONS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=100, help="of the smaller catalogue")
    few = parser.parse_args().events
    rows = []
    for events, jobs in ((few, ("source", "spectra")), (10 * few, ("source",))):
        with tempfile.TemporaryDirectory() as name:
            # A child's peak memory starts from its parent's, so this process must stay small.
            with ProcessPoolExecutor(1) as pool:
                inputs = pool.submit(_made_archive, Path(name), events).result()
            out = Path(name, "out")
            for job in jobs:
                flags = ["--jobs", "2", "--no-report", "--out", out]
                seconds, megabytes = measure([*QUAKESOURCE, job, *inputs, *flags])
                shutil.rmtree(out)
                rows.append(
                    {
                        "Command": job,
                        "Events": f"{events:,}",
                        "Time": f"{seconds:.1f} s",
                        "Records a second": f"{events * STATIONS / seconds:.0f}",
                        "Largest process": f"{megabytes:.0f} MB",
                    }
                )
    print(describe_machine(["quakesource", "numpy", "obspy"]))
    print_table(rows)


if __name__ == "__main__":
    main()
