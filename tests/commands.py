"""Running the command in this process, as a user would type it."""

import csv
import json
import subprocess
import sys

from click.testing import CliRunner

from quakesource._cli import cli


def run(*arguments, code=0):
    result = CliRunner().invoke(cli, [str(each) for each in arguments], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def run_json(*arguments, code=0):
    return json.loads(run(*arguments, "--json", code=code).stdout)


def modules_loaded_by(*arguments):
    """What the command imports, when it is started afresh."""
    command = [sys.executable, "-X", "importtime", "-m", "quakesource", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.split("|")[-1].strip() for line in log.splitlines()}


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def waveform_set(shared, name):
    """The arguments that point `source` or `spectra` at one of the shared sets."""
    folder = next(each for top in ("waveforms", "corpus") if (each := shared / top / name).is_dir())
    arguments = [folder / "waveforms"]
    for option in ("stations", "event", "picks"):
        for path in folder.glob(f"{option}*"):
            arguments += [f"--{option}", path]
    index = {row["name"]: row for row in read_rows(folder.parent / "index.csv")}
    return arguments + ["--units", index[name]["units"]] * bool(index[name]["units"])
