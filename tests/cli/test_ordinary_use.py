"""Every command with awkward names on a plain console, and absurd sizes with little memory."""

import base64
import csv
import json
import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from damaged import JOB, PACKAGE, RECORDS

NAME = "=<u>../$x^$&é震"
# One process runs all the commands, since importing takes longer than they do.
DRIVER = """
import json, sys, warnings
from quakesource._cli import main
warnings.filterwarnings("error", category=EncodingWarning, module="quakesource")
for arguments in json.loads(sys.argv[1]):
    sys.argv[1:] = arguments
    try:
        main()
    except SystemExit as stop:
        print("\\nexit", stop.code, arguments[0])
"""


def run_all(commands, folder, *, first="", **environment):
    arguments = json.dumps([command.split() for command in commands])
    done = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", first + DRIVER, arguments],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        encoding="latin-1",
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    return [int(code) for code in re.findall(r"(?m)^exit (\d)", done.stdout)], done.stderr


def rename(folder, pattern, *names):
    for path in (path for name in names for path in folder.glob(name)):
        path.write_text(re.sub(pattern, NAME, path.read_text("utf-8")), "utf-8")


def test_names_stay_text_in_every_command_on_an_ascii_console(tmp_path):
    inputs = shutil.copytree(PACKAGE / "_examples", tmp_path / "in")
    rename(inputs, "preston_2019", "source/event.csv")
    rename(inputs, r"20010623_0000004|GR\.BUG", "scaling/*.csv")
    rename(inputs, r"A800311\.A|\bOTT\b|Grenville", "attenuation/*.csv")
    rename(inputs, r"\bEUR\b", "locate/*.csv")
    site = f'[[sites]]\nname = "{NAME}"\nlatitude = 45\nlongitude = -77\n'
    job = re.sub(r"\[grid\](\n.*){3}", site, JOB).replace("quiet", NAME)
    (inputs / "job.toml").write_text(f'title = "{NAME}"\n{job}', "utf-8")
    (inputs / "layers.csv").write_text("top_km,vp_km_s\n0,6\n30,8\n")
    rows = (inputs / "rupture/ridgecrest2019.csv").read_text("utf-8").splitlines()
    rows = [f"id,{rows[0]}", *(f"{NAME}{i},{row}" for i, row in enumerate(rows[1:]))]
    (inputs / "catalog.csv").write_text("\n".join(rows), "utf-8")
    (inputs / "a.saf").write_text(RECORDS["a.saf"].replace("ABC", NAME), "utf-8")
    shutil.copy(PACKAGE / "model/presets/generic.toml", inputs / "m.toml")
    rename(inputs, r'(?<=name = ")generic|(?<=description = ").', "m.toml")
    records = "source/waveforms.mseed --stations source/stations.xml --event source/event.csv"
    picks = "locate/picks.csv --stations locate/stations.csv --amplitudes locate/amplitudes.csv"
    picks += " --travel-times layers.csv --depth 0"
    commands = [
        f"source {records} --model m.toml",
        f"spectra {records}",
        "scaling scaling",
        "attenuation attenuation/spectra.csv --stations attenuation/stations.csv --bootstrap 0",
        "simulate --model m.toml --magnitude 5 --distance 20",
        "response a.saf",
        "hazard job.toml",
        "rupture catalog.csv",
        f"locate {picks}",
        f"screen {picks}",
    ]
    commands = [f"{command} --out ../out/{command.split()[0]}" for command in commands]
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    codes, messages = run_all(
        [*commands, "model m.toml"], inputs, PYTHONIOENCODING="ascii", **plain
    )
    assert codes == [0] * 11, messages

    assert sorted(path.name for path in tmp_path.iterdir()) == ["in", "out"]
    assert len(list(tmp_path.glob("out/*/report.html"))) == len(commands)
    for path in tmp_path.glob("out/*/*"):
        assert re.fullmatch(r"\w+\.\w+", path.name, re.ASCII)
        text = path.read_text("utf-8", "replace")
        if path.suffix == ".csv":
            cells = (cell for row in csv.reader(text.splitlines()) for cell in row)
            assert not any(cell.startswith("=") for cell in cells), path
        elif path.suffix in (".html", ".xml"):
            assert "<u>" not in text, path
            for figure in re.findall(r"svg\+xml;base64,([^\"]+)", text):
                assert not ElementTree.fromstring(base64.b64decode(figure)).findall(".//{*}u")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_a_billion_samples_or_nodes_are_refused_within_little_memory(tmp_path):
    counts = r"(?<=NDAT = )4|(?<=NPTS= )4|(?<=NDATA: )4|(?<=Data : )4|4(?= points| acc)| {9}4"
    commands = []
    for name in (name for name in RECORDS if name.startswith("a.")):
        # The last match, since SMC's header holds other fours.
        *_, found = re.finditer(counts, text := RECORDS[name])
        (tmp_path / name).write_text(f"{text[: found.start()]}{10**9}{text[found.end() :]}")
        commands.append(f"response {name}")
    series = "TIMESERIES XX_A__HHZ_, 1000000000 samples, 1 sps, 2020-01-01T00:00:00, SLIST, FLOAT, "
    (tmp_path / "a.slist").write_text(f"{series}\n1 2 3\n")
    commands.append("response a.slist --units g")
    (tmp_path / "job.toml").write_text(JOB.replace("spacing_deg = 0.5", "spacing_deg = 1.5e-5"))
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))"
    codes, messages = run_all(
        [*commands, "hazard job.toml"], tmp_path, first=cap, PYTHONIOENCODING="cp1252"
    )
    assert codes == [2] * 9, messages
    assert messages.count("100,000,000") == 8 and "limit is 1,000,000" in messages
