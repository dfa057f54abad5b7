"""A script can do all that `quakesource scaling` does."""

import pandas as pd
import pytest

from commands import modules_loaded_by
from library import EXAMPLES, check_as_the_command, check_first_release
from quakesource import InputError, io
from quakesource.scaling import fit_scaling
from quakesource.source import estimate_sources

EVENTS = EXAMPLES / "scaling" / "events.csv"


@pytest.mark.filterwarnings("ignore:Many corners")
def test_the_script_and_the_command_write_the_same_files(tmp_path):
    result = fit_scaling(str(EVENTS))
    check_as_the_command(result, "scaling", tmp_path)
    assert fit_scaling(EVENTS, EVENTS.with_name("stations.csv")) == result


def test_a_result_of_the_first_release_reads_back(tmp_path):
    assert len(check_first_release("scaling", tmp_path).to_frame()) == 7


@pytest.mark.parametrize("on_disk", [False, True])
def test_whatever_source_gives_is_taken(tmp_path, on_disk):
    names = ("waveforms.mseed", "stations.xml", "events.xml")
    catalog = estimate_sources(*(EXAMPLES / "spectra" / name for name in names), on_disk=on_disk)
    catalog.write(tmp_path, report=False)
    expected = fit_scaling(tmp_path)
    assert expected.event_count == 5
    for given in (catalog, list(catalog), io.read_result(tmp_path), tmp_path / "result.json"):
        result = fit_scaling(given)
        pd.testing.assert_frame_equal(result.to_frame(), expected.to_frame(), check_like=True)
        assert result.flags == expected.flags
    assert fit_scaling(catalog[0]).event_count == 1
    with pytest.raises(InputError, match="a result of 'scaling'"):
        fit_scaling(expected)


def test_magnitudes_alone_are_drawn_and_their_ids_read_back(tmp_path):
    result = fit_scaling([{"id": "=1+1", "mw": 3}, {"id": "007", "mw": 4}])
    assert result.plot().axes[0].get_xlabel() == "Mw"
    result.write(tmp_path, report=False)
    assert io.read_result(tmp_path).to_frame()["id"].tolist() == ["=1+1", "007"]
    table = tmp_path / "scaling.csv"
    table.write_text("".join(table.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="has 1 of 2 events"):
        io.read_result(tmp_path)


def test_a_missing_file_is_named():
    with pytest.raises(InputError, match=r"absent\.csv: no such file"):
        fit_scaling("absent.csv")


def test_help_loads_no_numpy():
    assert "numpy" not in modules_loaded_by("scaling", "--help")


def test_a_frame_of_stations_is_not_taken_for_events_in_silence():
    frame = pd.DataFrame({"station": list("ABCD"), "mw": [3, 3.1, 4, 4.1], "fc_hz": [6, 5, 2, 2]})
    with pytest.warns(UserWarning, match="each row is taken as an event"):
        assert fit_scaling(frame).event_count == 4
