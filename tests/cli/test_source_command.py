import base64
import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import obspy
import pytest
from obspy.io.quakeml.core import _validate

import synthetic
from commands import read_rows, run, run_json
from quakesource.io._files._write import write_csv


def test_the_example_writes_every_file(tmp_path):
    printed = run("source", "--example", "--out", tmp_path).stdout
    result = json.loads((tmp_path / "result.json").read_text())
    event = result["events"][0]
    assert event["mw"] == pytest.approx(2.9, abs=0.3)
    assert f"{event['mw']:.2f}" in printed and "LV.LD06" in printed
    assert result["format_version"] == 1 and result["settings"]["model"]["name"] == "generic"
    rows = read_rows(tmp_path / "stations.csv")
    assert [float(row["mw"]) for row in rows] == pytest.approx([s["mw"] for s in event["stations"]])

    assert _validate(str(tmp_path / "events.xml"))
    written = obspy.read_events(tmp_path / "events.xml")[0]
    assert written.preferred_magnitude().mag == pytest.approx(event["mw"])
    kinds = [each.station_magnitude_type for each in written.station_magnitudes]
    assert kinds.count("Mw") == len(rows) and written.picks

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == 4 + len(rows)
    assert not re.search(r'(src|href)="(?!data:)', page)


def test_copied_examples_give_the_same_result_and_our_quakeml_goes_back_in(tmp_path):
    run("example", tmp_path)
    folder, out = tmp_path / "source", ["--out", tmp_path / "out", "--no-report"]
    records = [folder / "waveforms.mseed", "--stations", folder / "stations.xml"]
    event = ["--event", folder / "event.csv", "--picks", folder / "picks.xml"]
    first = run_json("source", *records, *event, *out)["events"][0]
    saved = ["--event", tmp_path / "out" / "events.xml"]
    assert "is an input" in run("source", *records, *saved, *out, code=2).stderr
    out[1] = tmp_path / "again"
    again = run_json("source", *records, *saved, *out)["events"][0]
    assert first == run_json("source", "--example")["events"][0]
    assert (again["id"], again["mw"]) == (first["id"], first["mw"])
    magnitudes = obspy.read_events(tmp_path / "again" / "events.xml")[0].magnitudes
    assert [each.magnitude_type for each in magnitudes] == ["Mw", "ML"]

    (folder / "event.csv").write_text("my own work")
    assert "exists and differs" in run("example", tmp_path, code=2).stderr


def test_users_text_stays_text(tmp_path):
    station, name = "=<b>$x^$&a_long_code", "=cmd|../<script>alert(1)</script> é"
    stream, inventory, _ = synthetic.make_network(distances=[30])
    for trace in stream:
        trace.stats.station = station
    stream.write(str(tmp_path / "record.saf"), format="SAF")
    place = f"{inventory[0][0].latitude},{inventory[0][0].longitude}"
    (tmp_path / "stations.csv").write_text(f"station,latitude,longitude\n{station},{place}")
    table = f"id,time,latitude,longitude,depth_km\n{name},{synthetic.ORIGIN_TIME},0.5,10,10"
    (tmp_path / "event.csv").write_text(table, encoding="utf-8")
    files = ["--stations", tmp_path / "stations.csv", "--event", tmp_path / "event.csv"]
    out = tmp_path / "out"
    event = run_json("source", tmp_path / "record.saf", *files, "--units", "m/s", "--out", out)[
        "events"
    ][0]

    assert (event["id"], event["stations"][0]["station"]) == (name, station)
    row = read_rows(out / "stations.csv")[0]
    assert (row["event"], row["station"]) == (f"'{name}", f"'{station}")
    assert _validate(str(out / "events.xml"))
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<b>" not in page
    last_figure = base64.b64decode(re.findall(r"base64,([^\"]+)", page)[-1])
    assert station in "".join(ElementTree.fromstring(last_figure).itertext())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give WAVEFORMS"),
        (["nowhere"], "does not exist"),
        (["--example", "--model", "generik"], "did you mean generic"),
        (["--example", "--window-length", "-1"], "--window-length must be above 0"),
        (["--example", "--band", "1"], "--band must hold 2 values"),
        (["--example", "--band", "a,b"], "not a list of numbers"),
        (["--example", "--method", "kumar2012", "--high-cut", "kappa"], "--high-cut must be fmax"),
        (["--example", "--event", __file__], "brings its own input"),
        (["--example", "--out", f"{__file__}/below"], "test_source_command.py"),
    ],
)
def test_wrong_input_exits_with_2(arguments, message):
    assert message in run("source", *arguments, code=2).stderr


def test_no_result_exits_with_1_and_still_reports(tmp_path):
    result = run("source", "--example", "--min-snr", "1e9", "--out", tmp_path, code=1)
    assert "too noisy" in result.stderr
    assert "too noisy" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def rows():
        yield {"a": 2}
        raise OSError("disk full")

    write_csv(tmp_path / "table.csv", ["a"], [{"a": 1}])
    with pytest.raises(OSError, match="disk full"):
        write_csv(tmp_path / "table.csv", ["a"], rows())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a\n1\n"]


def test_a_run_without_a_report_loads_nothing_slow():
    script = (
        "import sys; from quakesource._cli import cli\n"
        "cli(['source', '--example'], standalone_mode=False)\n"
        "print(*sys.modules, file=sys.stderr)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    slow = {"pandas", "matplotlib", "scipy.signal", "obspy.signal", "obspy.taup"}
    assert slow.isdisjoint(loaded.stderr.split())
