"""Time `source` and `spectra` on catalogues in miniSEED, as whole processes on two cores."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from _harness import describe_machine, print_table
from commands import QUAKESOURCE, measure

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from made_archive import write_archive

STATIONS = 20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=100, help="of the smaller catalogue")
    few = parser.parse_args().events
    rows = []
    for events, jobs in ((few, ("source", "spectra")), (10 * few, ("source",))):
        with tempfile.TemporaryDirectory() as name:
            inputs, out = write_archive(Path(name), events, STATIONS), Path(name, "out")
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
