"""The keys of result.json and the headings of tables are kept for good: output_keys.txt lists them.

After adding some, record them with `python tests/test_output_keys.py`. That never drops one.
"""

import json
import re
import tempfile
from collections import defaultdict
from pathlib import Path

import pytest

from commands import read_rows, run
from quakesource._base import JOBS, job_part

PINNED = Path(__file__).with_name("output_keys.txt")
MORE = {"simulate": ["--method", "time", "--trials", "2", "--magnitude", "4,5,6"]}


def json_keys(value, where):
    if isinstance(value, list):
        for each in value[:20]:
            yield from json_keys(each, f"{where}[]")
    elif isinstance(value, dict):
        for key, each in value.items():
            yield where, key
            # The model file has a stored sample of its own.
            if key != "model" and not where.endswith("settings"):
                yield from json_keys(each, f"{where}.{key}")


def output_keys(command, folder):
    run(command, "--example", "--out", folder, "--no-report", *MORE.get(command, ()))
    keys = set(json_keys(json.loads((folder / "result.json").read_bytes()), f"{command} result"))
    for path in folder.glob("*.csv"):
        # A heading that is a frequency or a level depends on the data.
        named = [h for row in read_rows(path)[:1] for h in row if not re.match(r"\d", h)]
        keys |= {(f"{command} {path.name}", heading) for heading in named}
    return keys


def pinned():
    lines = (line.split(": ") for line in PINNED.read_text(encoding="utf-8").splitlines())
    return {(where, key) for where, keys in lines for key in keys.split(", ")}


@pytest.mark.parametrize("command", JOBS)
def test_keys_are_as_recorded_and_no_file_escapes_the_guard(command, tmp_path):
    recorded = {each for each in pinned() if each[0].split()[0] == command}
    assert output_keys(command, tmp_path) == recorded
    written = {path.name for path in tmp_path.iterdir()}
    assert written <= {
        "result.json",
        *(getattr(e, "name", e) for e in job_part(command, "files").FILES),
    }


if __name__ == "__main__":
    found, by_place = pinned(), defaultdict(list)
    for name in JOBS:
        with tempfile.TemporaryDirectory() as scratch:
            found |= output_keys(name, Path(scratch))
    for place, word in sorted(found):
        by_place[place].append(word)
    text = "".join(f"{place}: {', '.join(words)}\n" for place, words in by_place.items())
    PINNED.write_text(text, encoding="utf-8")
