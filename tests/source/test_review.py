"""The analyst's hand: --exclude and --review."""

import pandas as pd
import pytest

from commands import read_rows, run, run_json
from library import EXAMPLES
from made_archive import write_archive
from quakesource import QuakesourceWarning
from quakesource.source import estimate_source

PRESTON = [EXAMPLES / "source" / name for name in ("waveforms.mseed", "stations.xml", "event.csv")]


def stations(*arguments):
    event = run_json("source", "--example", *arguments)["events"][0]
    return {each["station"]: each for each in event["stations"]}, event


def edit(path, station, **cells):
    table = pd.read_csv(path, dtype=str)
    for name, value in cells.items():
        table.loc[table["station"] == station, name] = str(value)
    table.to_csv(path, index=False)


def test_stations_are_left_out_by_code_and_by_pattern():
    used, event = stations("--exclude", "aq04, LV.*")
    assert used and all(name.startswith("UR.") and name != "UR.AQ04" for name in used)
    assert {
        "station": "UR.AQ04",
        "channels": "00.HH?",
        "reason": "left out by the analyst",
    } in event["rejected"]
    assert "matches AQ40" in run("source", "--example", "--exclude", "AQ40").stderr
    assert "left out by the analyst" in run("source", "--example", "--exclude", "*", code=1).stderr


def test_the_written_review_changes_nothing_until_it_is_edited(tmp_path):
    out = ["--out", tmp_path, "--no-report"]
    before, event = stations(*out)
    path = tmp_path / "review.csv"
    assert len(read_rows(path)) == len(event["stations"]) + len(event["rejected"])
    assert stations("--review", path, *out)[1] == event

    edit(path, "UR.AQ04", use="no")
    edit(path, "LV.L002", window_start_s=1.5, window_s=2)
    edit(path, "LV.L009", band_low_hz=1, band_high_hz=10)
    edit(path, "UR.AQ06", band_high_hz=8)
    edited = path.read_bytes()
    after, _ = stations("--review", path, *out)
    assert set(before) - set(after) == {"UR.AQ04"}
    assert [after["LV.L002"][key] for key in ("window_start_s", "window_s")] == pytest.approx(
        [1.5, 2]
    )
    assert [after["LV.L009"][f"band_{end}_hz"] for end in ("low", "high")] == pytest.approx([1, 10])
    assert 7 < after["UR.AQ06"]["band_high_hz"] <= 8 and after["UR.AQ06"]["band_low_hz"] < 1
    assert {name for name in after if "reviewed" in after[name]["flags"]} == {
        "LV.L002",
        "LV.L009",
        "UR.AQ06",
    }

    # Neither this run nor one that forgets the file may cost the analyst's work.
    assert "did not use" in run("source", "--example", *out).stderr
    assert path.read_bytes() == edited
    stations("--review", path, "--out", tmp_path / "next", "--no-report")
    assert stations("--review", tmp_path / "next")[0] == after


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("station,use\nAQ04,perhaps\n", "line 2: use is 'perhaps'"),
        ("station,window_s\nAQ04,long\nAQ06,2\n", "line 2"),
        ("station,band_low_hz,band_high_hz\nAQ04,9,2\n", "must lie below"),
        ("station,remark\nAQ04,bad\n", "use"),
    ],
)
def test_a_wrong_review_is_refused(tmp_path, text, message):
    (tmp_path / "review.csv").write_text(text)
    assert message in run("source", "--example", "--review", tmp_path / "review.csv", code=2).stderr


def test_a_script_gives_a_data_frame():
    frame = pd.DataFrame({"station": ["AQ04", "NONE"], "use": [False, False]})
    with pytest.warns(QuakesourceWarning, match="matches NONE"):
        result = estimate_source(*PRESTON, review=frame)
    assert result == estimate_source(*PRESTON, exclude=["AQ04"])


def test_a_decision_concerns_its_own_event_and_a_change_is_not_resumed(tmp_path):
    command = ["source", *write_archive(tmp_path / "in", 3, 3), "--out", tmp_path / "out"]
    path = tmp_path / "mine.csv"
    for event, counts in (("e1", [3, 2, 3]), ("e2", [3, 3, 2])):
        path.write_text(f"event,station,use\n{event},S0,no\n")
        events = run_json(*command, "--review", path)["events"]
        assert [len(each["stations"]) for each in events] == counts
    page = (tmp_path / "out/report.html").read_text()
    assert all(f'href="#event-{n}"' in page and f'id="event-{n}"' in page for n in (1, 2, 3))
