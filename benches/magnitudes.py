"""Score `source`, with no option but --units, against independent moment magnitudes."""

import json
import subprocess

import numpy as np

from _harness import print_table
from commands import source_command, waveform_sets


def main() -> None:
    rows, errors, sigmas = [], [], []
    for name, known in waveform_sets().items():
        if not known["reference_mw"]:
            continue
        printed = subprocess.run([*source_command(name), "--json"], capture_output=True, check=True)
        event = json.loads(printed.stdout)["events"][0]
        errors.append(event["mw"] - float(known["reference_mw"]))
        sigmas.append(event["mw_sigma"])
        rows.append(
            {
                "Event": name,
                "Stations": str(len(event["stations"])),
                "Mw": f"{event['mw']:.2f} ± {event['mw_sigma']:.2f}",
                "Reference": known["reference_mw"],
                "Error": f"{errors[-1]:+.2f}",
                "Reference from": known["reference"],
            }
        )
    print_table(rows)
    misses = np.abs(errors)
    print(
        f"rms {np.sqrt(np.mean(misses**2)):.3f}, mean {np.mean(errors):+.3f}, "
        f"largest {misses.max():.2f}; {np.sum(misses <= 1.645 * np.array(sigmas))} of "
        f"{misses.size} inside the 90% interval"
    )


if __name__ == "__main__":
    main()
