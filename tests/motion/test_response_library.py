"""What a script gets of `response`."""

import numpy as np
import pytest

from commands import modules_loaded_by
from library import EXAMPLES, check_as_the_command, check_first_release
from quakesource.motion import measure_response
from quakesource.motion._response import _measure

NAPA = [EXAMPLES / "response" / name for name in ("waveforms.mseed", "stations.xml")]


def test_a_script_writes_what_the_example_does(tmp_path):
    check_as_the_command(measure_response(*NAPA), "response", tmp_path)


def test_text_without_times_is_read_with_the_step_given(tmp_path):
    np.savetxt(tmp_path / "a.txt", np.sin(2 * np.pi * 0.01 * np.arange(6000)))
    result = measure_response(tmp_path / "a.txt", dt_s=0.01, units="m/s2", periods_s=range(1, 3))
    assert result.components[0].psa_m_s2[0, 0] == pytest.approx(10, rel=0.01)


def test_peaks_alone_are_drawn_too():
    result = measure_response(*NAPA, periods_s=0)
    widths = [bar.get_width() for bar in result.plot().axes[0].patches]
    assert 9.80665 * max(widths) == pytest.approx(max(c.pga_m_s2 for c in result.components))


def test_a_fault_in_the_code_is_no_reason_to_leave_a_record_out(monkeypatch):
    monkeypatch.setattr(_measure, "arias_history", lambda *_: np.ones(2) + np.ones(3))
    with pytest.raises(ValueError, match="broadcast"):
        measure_response(*NAPA)


def test_a_folder_of_the_first_release_is_read_whole(tmp_path):
    assert check_first_release("response", tmp_path).pairs[0].rotd50_m_s2.shape == (2, 2)


def test_help_loads_no_numpy():
    assert "numpy" not in modules_loaded_by("response", "--help")
