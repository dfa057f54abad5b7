"""Tables as people lay them out, where a wrong reading would go unnoticed."""

import pytest

from quakesource import InputError
from quakesource.io._hazard_tables import read_motion_table
from quakesource.io._location_tables import read_corrections, read_travel_model

pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")


@pytest.fixture
def save(tmp_path):
    def save(*lines):
        path = tmp_path / "table.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("distance_deg,0,Moho", "0,0,5", "1,21,17"), "column 3 is headed 'Moho'"),
        (("distance_deg,surface,33", "0,0,5", "1,21,17"), "column 2 is headed 'surface'"),
        (("distance_deg,-2,33", "0,0,5", "1,21,17"), "column 2 is headed '-2'"),
        (("distance_deg,,33", "0,0,5", "1,21,17"), "column 2 is headed ''"),
        (("distance_deg,0,33", "0,0,5", "1,-999,17"), "line 3: value '-999'"),
        (("distance,0,33", "0,0,5", "100,18,17"), "17 s to go 100 degrees.*distance_km"),
        (("distance_deg,0,33", "0,0,0.1", "10,2.5,2.4"), "give the times in seconds"),
        (("distance_deg,0 km (ms)", "0,0", "0.01,200"), "give times in seconds"),
        (("distance_deg,0,33", "deg,min,min", "0,0,0.1", "10,2.5,2.4"), "not a model"),
    ],
)
def test_a_doubtful_table_of_travel_times_is_refused(save, lines, message):
    with pytest.raises(InputError, match=message):
        read_travel_model(save(*lines))


@pytest.mark.parametrize(("heading", "cell"), [("S (km/s)", "3"), ("Vp/Vs", "2")])
def test_a_layer_keeps_its_s_velocity(save, heading, cell):
    assert read_travel_model(save(f"depth,vp,{heading}", f"0,6,{cell}"))[3].tolist() == [3]


@pytest.mark.parametrize(
    "lines",
    [
        ("station,delay_p,delay_s", "A,0.1,0.25"),
        ("station,correction_p,correction_s", "A,0.1,0.25"),
        ("station,phase,delay_s", "A,S,0.25", "A,P,0.1"),
        ("station,P delay (seconds),S delay (msec)", "A,0.1,250"),
    ],
)
def test_each_delay_goes_to_its_wave(save, lines):
    assert read_corrections(save(*lines)) == {"A": (0.1, 0.25)}


@pytest.mark.parametrize(
    "headings",
    [
        "psa_1.0s_m_s2;psa_10s_cm_s2",
        "PSA 1.0 s (m/s2);PSA 10 s (cm/s2)",
        "SA(1,0) (m/s2);PSA(T=10s)_cm_s2",
    ],
)
def test_periods_that_differ_by_a_point_are_kept_apart(save, headings):
    measures = read_motion_table(save(f"mag;dist;{headings}", "5;10;2;3"))[2]
    assert {period: values.tolist() for period, values in measures.items()} == {1: [2], 10: [0.03]}


def test_a_ground_motion_table_loses_no_row(save):
    with pytest.raises(InputError, match="line 3: pga_g 'x'"):
        read_motion_table(save("mag,dist,pga_g", "5,10,0.1", "5,20,x"))
