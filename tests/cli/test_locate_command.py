"""`quakesource locate` as a user runs it."""

import json

import numpy as np
import obspy
import pytest
from obspy.io.quakeml.core import _validate

from commands import read_rows, run, run_json
from quakesource._cli._options import EXAMPLES
from quakesource.io import read_events, read_picks

ANTLER = EXAMPLES / "locate"
STATIONS = ("--stations", ANTLER / "stations.csv")
SHOT = "1961-09-15T17:00:00.1,37.18806,-116.20778,0"


def test_example_writes_a_shot_report(tmp_path):
    assert "Epicentre" in run("locate", "--example", "--out", tmp_path).stdout
    (result,) = json.loads((tmp_path / "result.json").read_text())["events"]
    assert _validate(str(tmp_path / "events.xml"))
    (event,) = obspy.read_events(str(tmp_path / "events.xml"))
    origin = event.preferred_origin()
    assert (origin.latitude, origin.depth) == pytest.approx((result["latitude"], 0))
    major_m = origin.origin_uncertainty.max_horizontal_uncertainty
    assert major_m == pytest.approx(1e3 * result["ellipse"]["semi_major_km"])
    assert event.preferred_magnitude().mag == pytest.approx(result["mb"])
    assert len(origin.arrivals) == len(read_rows(tmp_path / "arrivals.csv")) == 27
    assert len(read_rows(tmp_path / "magnitudes.csv")) == 7
    assert read_events(tmp_path / "events.csv")[0].origins[0].time == origin.time
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(title in page for title in ("Station status", "Phases", "Amplitudes and magnitudes"))

    (again,) = run_json("locate", tmp_path / "events.xml", *STATIONS, "--depth", 0)["events"]
    assert again["id"] == result["id"]
    assert (again["latitude"], again["mb"]) == pytest.approx((result["latitude"], result["mb"]))


def test_source_takes_the_located_event(tmp_path):
    folder = EXAMPLES / "source"
    stations = ("--stations", folder / "stations.xml")
    run("locate", folder / "picks.xml", *stations, "--depth", 2, "--out", tmp_path, "--no-report")
    arguments = ("source", folder / "waveforms.mseed", *stations, "--event")
    (located,) = run_json(*arguments, tmp_path / "events.xml")["events"]
    assert located["mw"] == pytest.approx(
        run_json("source", "--example")["events"][0]["mw"], abs=0.2
    )


def test_waveforms_give_amplitudes(tmp_path):
    folder = EXAMPLES / "source"
    arguments = ("locate", folder / "picks.xml", "--stations", folder / "stations.xml")
    run(*arguments, "--waveforms", folder / "waveforms.mseed", "--out", tmp_path)
    assert any(row["amplitude_nm"] for row in read_rows(tmp_path / "arrivals.csv"))
    assert _validate(str(tmp_path / "events.xml"))


def test_known_origin_in_each_form(tmp_path):
    table = tmp_path / "shot.csv"
    table.write_text(f"time,latitude,longitude,depth_km\n{SHOT}\n")
    time, place = SHOT.split(",", 1)
    first, *others = (
        run_json("locate", "--example", "--origin", given, "--out", tmp_path, "--no-report")[
            "events"
        ]
        for given in (SHOT, f"{place},{time}", table)
    )
    assert others == [first, first]
    assert _validate(str(tmp_path / "events.xml"))
    known, found = obspy.read_events(str(tmp_path / "events.xml"))[0].origins
    assert known.latitude == 37.18806
    assert found.latitude == pytest.approx(first[0]["mislocation"]["latitude"])


def test_a_failed_event_and_an_unknown_station_cost_no_other(tmp_path):
    header, *rows = (ANTLER / "picks.csv").read_text().splitlines()
    name = "=<b>&é 1"
    lines = [f"{name},{row}" for row in [*rows, rows[0].replace("MN1", "<i>")]]
    picks = tmp_path / "picks.csv"
    picks.write_text("\n".join([f"event,{header}", *lines, f"thin,{rows[0]}"]), encoding="utf-8")
    ran = run("locate", picks, *STATIONS, "--out", tmp_path / "out")
    assert "Located 1 of 2 events" in ran.stdout
    assert "<i>" in ran.stderr
    good, thin = read_rows(tmp_path / "out/events.csv")
    assert (good["id"], thin["latitude"], bool(thin["reason"])) == (f"'{name}", "", True)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;" in page
    assert "<i>" not in page
    assert _validate(str(tmp_path / "out/events.xml"))
    assert np.unique(read_picks(tmp_path / "out/events.xml").event).tolist() == [name, "thin"]


def test_too_few_picks_exit_1_with_a_report(tmp_path):
    picks = tmp_path / "picks.csv"
    picks.write_text("\n".join((ANTLER / "picks.csv").read_text().splitlines()[:3]))
    assert "No result" in run("locate", picks, *STATIONS, "--out", tmp_path, code=1).stderr
    assert "not located" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give PICKS"),
        ((ANTLER / "picks.csv",), "--stations"),
        ((ANTLER / "stations.csv", *STATIONS), "no column for"),
        (("--example", *STATIONS), "leave out the stations"),
        (("--example", "--depth", 5000), "--depth"),
        (("--example", "--pick-error", 0), "--pick-error"),
        (("--example", "--travel-times", "prem9"), "prem9"),
        (("--example", "--units", "m"), "--waveforms"),
        (("--example", "--origin", "37,-116"), "TIME,LAT,LON,DEPTH"),
        (("--example", "--origin", "1961-09-15T17:00:00,-116,37,0"), "latitude"),
    ],
)
def test_wrong_input(arguments, message):
    assert message in run("locate", *arguments, code=2).stderr


def test_stations_with_two_places_are_not_called_missing(tmp_path):
    head, *rows = (EXAMPLES / "locate/stations.csv").read_text().splitlines()
    elsewhere = [f"{row.split(',')[0]},1,2" for row in rows]
    (tmp_path / "stations.csv").write_text("\n".join([head, *rows, *elsewhere]))
    arguments = (EXAMPLES / "locate/picks.csv", "--stations", tmp_path / "stations.csv")
    assert "several places" in run("locate", *arguments, code=2).stderr
