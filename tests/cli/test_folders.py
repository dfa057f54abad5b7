"""Folders as one job hands them to the next, and what `--out` may replace."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from commands import run, run_json
from quakesource._cli._options import EXAMPLES
from quakesource.io._files._write import write_text

QUICK = ("--magnitude", 5, "--distance", 20, "--no-report")
HELD = ("--form", "bilinear", "--hinges", 100, "--spreading", "1,0.5", "--bootstrap", 0)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def spectra(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spectra")
    run("spectra", "--example", "--out", folder, "--no-report")
    return folder


def test_inputs_and_other_files_of_the_user_are_not_overwritten(tmp_path):
    folder = shutil.copytree(EXAMPLES / "attenuation", tmp_path / "mine")
    before = contents(folder)
    command = ["attenuation", folder / "spectra.csv", "--out", folder]
    assert "is an input" in run(*command, "--event", folder / "events.csv", code=2).stderr
    assert "no part of an earlier result" in run(*command, code=2).stderr
    assert contents(folder) == before


def test_another_commands_results_are_not_overwritten_or_misread(spectra):
    before = contents(spectra)
    assert "'quakesource spectra'" in run("attenuation", spectra, "--out", spectra, code=2).stderr
    assert "results of 'spectra'" in run("scaling", spectra, code=2).stderr
    assert contents(spectra) == before


def test_a_second_run_leaves_no_table_of_the_first(tmp_path):
    (tmp_path / "notes.csv").write_text("mine")
    run("simulate", *QUICK, "--versus", "atkinson1993", "--out", tmp_path)
    assert "ground_motion_versus.csv" in contents(tmp_path)
    run("simulate", *QUICK, "--out", tmp_path)
    assert set(contents(tmp_path)) == {"ground_motion.csv", "notes.csv", "result.json"}


def test_a_folder_stands_for_the_file_that_the_next_job_needs(spectra, tmp_path):
    fit = run_json("attenuation", spectra, *HELD, "--out", tmp_path, "--no-report")
    assert fit["q0"] == run_json("attenuation", spectra / "flatfile.csv", *HELD)["q0"]
    assert fit["settings"]["model"]["name"] == "generic"
    assert fit["settings"]["velocity_km_s"] == 3.5
    assert run_json("simulate", *QUICK, "--model", tmp_path)["model"] == "fitted"
    assert "holds no job.toml" in run("hazard", tmp_path, code=2).stderr


def test_attenuation_takes_magnitudes_from_quakeml_and_sites_from_two_tables(spectra, tmp_path):
    inputs = EXAMPLES / "spectra"
    records = [inputs / "waveforms.mseed", "--stations", inputs / "stations.xml"]
    out = ["--out", tmp_path / "sources", "--no-report"]
    events = run_json("source", *records, "--event", inputs / "events.xml", *out)["events"]
    (tmp_path / "a.csv").write_text("station,site\nFUR,soil\nBFO,rock\n")
    (tmp_path / "b.csv").write_text("station,site\nGR.BUG,soil\nBFO,soil\n")
    tables = ["--stations", tmp_path / "a.csv", "--stations", tmp_path / "b.csv"]
    fit = run_json("attenuation", spectra, *HELD, "--event", out[1] / "events.xml", *tables)
    known = {event["id"]: pytest.approx(event["mw"], abs=0.006) for event in events}
    assert {event["id"]: event["catalog_mw"] for event in fit["events"]} == known
    assert {s["station"] for s in fit["sites"] if not s["reference"]} == {"GR.FUR", "GR.BUG"}
    assert "rock or soil" in run("attenuation", spectra, *records[1:], code=2).stderr


@pytest.mark.parametrize(
    "names", [["report.html"], ["result.json"], ["progress.sqlite", "bias.csv"]]
)
def test_a_familiar_name_does_not_make_a_file_ours(tmp_path, names):
    for name in names:
        (tmp_path / name).write_text("{}")
    assert "no part of an earlier" in run("simulate", *QUICK, "--out", tmp_path, code=2).stderr
    assert contents(tmp_path) == dict.fromkeys(names, b"{}")


def test_a_model_named_by_its_folder_is_an_input(spectra, tmp_path):
    command = ["attenuation", spectra, *HELD, "--no-report", "--out", tmp_path]
    run(*command)
    assert "is an input" in run(*command, "--model", tmp_path, code=2).stderr


def test_a_run_that_stops_among_its_files_can_be_repeated(tmp_path):
    command = ["simulate", *QUICK, "--trials", 1, "--accelerograms", "csv", "--out", tmp_path]
    (tmp_path / "accelerograms").touch()
    run(*command, code=2)
    (tmp_path / "accelerograms").unlink()
    run(*command)
    assert len(contents(tmp_path / "accelerograms")) == 1


def test_the_files_are_written_though_nobody_reads_the_output(tmp_path):
    command = [sys.executable, "-m", "quakesource", "simulate", "--json", "--no-report"]
    reading, writing = os.pipe()
    os.close(reading)
    subprocess.run([*command, "--out", tmp_path], stdout=writing, check=True)
    os.close(writing)
    assert len(json.loads((tmp_path / "result.json").read_bytes())["scenarios"]) == 15


def test_a_file_that_cannot_be_replaced_is_named(tmp_path):
    (tmp_path / "held.csv").mkdir()
    with pytest.raises(OSError) as caught:
        write_text(tmp_path / "held.csv", "a")
    assert caught.value.filename == str(tmp_path / "held.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["held.csv"]
