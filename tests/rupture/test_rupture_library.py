"""A script can do all that `quakesource rupture` does."""

from datetime import datetime

import pandas as pd
import pytest

from commands import modules_loaded_by, run_json
from library import EXAMPLES, check_as_the_command, check_first_release
from quakesource import io
from quakesource.rupture import estimate_rupture

FEED = EXAMPLES / "rupture" / "ridgecrest2019.csv"


@pytest.mark.parametrize("minutes", [120, 1])
def test_the_script_and_the_command_write_the_same_files(tmp_path, minutes):
    result = estimate_rupture(FEED, minutes=minutes)
    check_as_the_command(result, "rupture", tmp_path, "--minutes", minutes)
    back = io.read_result(tmp_path / "command")
    pd.testing.assert_frame_equal(back.events.to_frame(), result.events.to_frame())


def test_a_result_of_the_first_release_reads_back(tmp_path):
    result = check_first_release("rupture", tmp_path)
    assert result.plane.dip_deg == 81 and len(result.events) == result.aftershocks > 0


@pytest.mark.parametrize("depth", [None, 8.0])
def test_a_given_mainshock_is_recorded_as_the_command_takes_it(tmp_path, depth):
    given = (datetime(2019, 7, 6, 3, 19, 53), 35.77, -117.599, depth, 7.1)
    result = estimate_rupture(FEED, mainshock=given)
    result.write(tmp_path, report=False)
    typed = io.read_result(tmp_path)._provenance.settings["mainshock"]
    assert result.to_dict().items() <= run_json("rupture", FEED, "--mainshock", typed).items()


def test_the_order_of_dates_applies_to_a_frame():
    row = {"time": ["06/02/2023 01:17:34"], "latitude": 37.2, "longitude": 37.0, "magnitude": 7.8}
    for order, day in (("dmy", "2023-02-06"), ("mdy", "2023-06-02")):
        assert estimate_rupture(pd.DataFrame(row), date_order=order).mainshock.time[:10] == day


def test_help_loads_no_numpy():
    assert "numpy" not in modules_loaded_by("rupture", "--help")
