"""Tables as people lay them out, where a wrong reading would go unnoticed."""

import openpyxl
import pytest

from quakesource import InputError, QuakesourceWarning
from quakesource.io import read_catalog, read_events, read_picks, read_stations, read_waveforms
from quakesource.io._events._first_motions import read_first_motions
from quakesource.io._files._write import write_csv
from quakesource.io._job_tables._hazard import read_motion_table
from quakesource.io._job_tables._location import read_corrections, read_travel_model
from quakesource.io._job_tables._scaling import read_source_results

pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")

TIME = "2023-02-16T13:17:34"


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
        (("distance_deg,0,", "0,0,5", "1,21,17"), "column 3 has values and no heading"),
        (("distance_deg,0,33", "0,0,5", "1,-999,17"), "line 3: value '-999'"),
        (("distance,0,33", "0,0,5", "100,18,17"), "17 s to go 100 degrees.*distance_km"),
        (("distance_deg,0,33", "0,0,0.1", "10,2.5,2.4"), "give the times in seconds"),
        (("distance_deg,0 km (ms)", "0,0", "0.01,200"), "give times in seconds"),
        (("distance_deg,0,33", "deg,min,min", "0,0,0.1", "10,2.5,2.4"), "not a model"),
        (("top_km,vp", *(f"{top},6" for top in range(201))), "limit of 200"),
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


def test_a_ground_motion_table_may_have_a_row_of_units(save):
    measures = read_motion_table(save("mag,dist,pga,pgv", ",km,m/s2,cm/s", "5,10,2,3"))[2]
    assert (measures["PGA"][0], measures["PGV"][0]) == (2, 0.03)


@pytest.mark.parametrize(
    "lines",
    [
        ("station,Latitude,,,Longitude,,,elev", "A,46,30,S,7,45,W,1250"),
        ("station,Latitude,,Longitude,,elev", "A,46.5,S,7.75,W,1250"),
        ("station,lat,,lon,,elev", "A,-46.5,12,-7.75,W,1250"),
        ("station,lat,lon,lat_hem,lon_hem,elevation_amsl", "A,46.5,7.75,S,W,1250"),
        ("station,lat,lon,N/S,E/W,elev", "A,46.5,7.75,South,West,1250 m a.s.l."),
        ("station,lat_deg,lon_deg,lat_min,lon_min,elev,elev_unit", "A,-46,-7,30,45,1.25,km"),
        ("station;lat;lon;elev", "A;-46,500;-7,750;1.250"),
        ("station,lat,lon,elev", "A\u200b,-46.5,-7.75,1250"),
    ],
)
def test_a_place_may_be_spread_over_columns(save, lines):
    (station,) = read_stations(save(*lines))[0]
    place = (station.code, station.latitude, station.longitude, station.elevation)
    assert place == ("A", -46.5, -7.75, 1250)


def test_an_empty_last_column_of_travel_times_is_no_fault(save):
    found = read_travel_model(save("distance_deg,0,33,", "0,0,5,", "1,21,17,"))
    assert found[3].tolist() == [[0, 5], [21, 17]]


@pytest.mark.parametrize("others", ["lat_min,lat_max", "count,ns", ",note", "ew,"])
def test_other_numbers_beside_whole_degrees_are_not_minutes(save, others):
    (station,) = read_stations(save(f"station,lat,lon,elev,{others}", "A,46,7,900,45,47"))[0]
    assert (station.latitude, station.longitude) == (46, 7)
    assert read_stations(save("station,lat,lon,", "A,46,7,35"))[0][0].longitude == 7


@pytest.mark.parametrize("heading", ["gain (V/m/s)", "gain (counts/nm/s)"])
def test_a_gain_in_two_units_is_refused(save, heading):
    with pytest.raises(InputError, match="the gain is headed"):
        read_stations(save(f"station,lat,lon,{heading},unit", "A,1,2,1500,m/s"))


@pytest.mark.parametrize(
    "lines",
    [
        ("date,time,AM/PM,lat,lon,depth", "2023-02-16,1:17:34,PM,1,2,0.3"),
        ("date,time,lat,lon,depth", "2023-02-16,1:17:34 p. m.,1,2,0.3"),
        ("date,time,lat,lon,depth", "2023-02-16,1899-12-30 13:17:34,1,2,0.3"),
        ("time,lat,lon,depth", "UTC+9,,,", "2023-02-16 22:17:34,1,2,0.3"),
        ("time,lat,lon,depth,depth_units", f"{TIME},1,2,300,m"),
        ("time,lat,lon,depth_meters_bsl", f"{TIME},1,2,300"),
        ("All times in UTC and not local time", "time,lat,lon,depth", f"{TIME},1,2,0.3"),
        ("Times in JST", "time,lat,lon,depth", "2023-02-16T22:17:34+09:00,1,2,0.3"),
    ],
)
def test_other_columns_and_rows_may_explain_a_time_or_depth(save, lines):
    catalog = read_catalog(save(*lines))
    assert (catalog.time[0].item().isoformat(), catalog.depth_km[0]) == (TIME, 0.3)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("Times in JST", "time,lat,lon", f"{TIME},1,2"), "title says 'Times in JST'"),
        (("Depths are in m", "time,lat,lon,depth", f"{TIME},1,2,30"), r"'depth \(m\)'"),
        (("time,lat,lon,depth_in_fathoms", f"{TIME},1,2,3"), "passed over 'depth_in_fathoms'"),
        (("id,time,lat,lon", f"2.02302E+13,{TIME},1,2"), "rounded names"),
    ],
)
def test_what_is_not_understood_is_pointed_out(save, lines, message):
    with pytest.warns(QuakesourceWarning, match=message):
        assert len(read_catalog(save(*lines))) == 1


def test_a_column_of_mixed_units_is_refused(save):
    with pytest.raises(InputError, match="more than one unit"):
        read_catalog(save("time,lat,lon,depth,depth_unit", f"{TIME},1,2,3,m", f"{TIME},1,2,3,km"))


def test_totals_are_no_event_but_a_station_may_be_called_sum(save):
    with pytest.warns(QuakesourceWarning, match="taken for a summary"):
        events, _ = read_source_results(save("id,mw", "a,3", "b,4", "Mean,3.5", "Total:,7"))
    assert events["mw"].tolist() == [3, 4]
    assert list(read_corrections(save("station,delay", "A,1", "SUM,2"))) == ["A", "SUM"]


def test_any_column_may_show_the_decimal_mark(save):
    events, _ = read_source_results(save("id;M0 (Nm);fc", "a;1,234E+15;2,125"))
    assert events["fc_hz"].tolist() == [2.125]


def test_a_name_guarded_in_our_own_csv_comes_back_as_typed(tmp_path):
    row = {"id": "=1+2", "time": TIME, "lat": 1, "lon": 2, "depth": 3}
    write_csv(tmp_path / "events.csv", list(row), [row])
    assert read_catalog(tmp_path / "events.csv").id.tolist() == ["=1+2"]
    assert str(read_events(tmp_path / "events.csv")[0].resource_id).endswith("/~3D1~2B2")


def test_true_and_false_in_a_spreadsheet_of_any_language(save):
    marks = ("WAHR", "FALSCH", "FAUX", "FALSO", "ЛОЖЬ", "YANLIŞ", "FAŁSZ", "")
    picks = read_picks(save("station,phase,time,used", *(f"A,P,{TIME},{m}" for m in marks)))
    assert picks.usable.tolist() == [True, *[False] * 6, True]
    with pytest.warns(QuakesourceWarning, match="use is 'maybe'"):
        read_picks(save("station,phase,time,used", f"A,P,{TIME},maybe"))


def test_signs_typed_in_a_spreadsheet_are_polarities(save):
    path = save("polarity,azimuth,takeoff", "'+,1,2", "'-,1,2", "−,1,2")
    assert [row["polarity"] for row in read_first_motions(path)[""]] == ["C", "D", "D"]
    with pytest.warns(QuakesourceWarning, match="polarities such as '#NAME"):
        read_picks(save("station,phase,time,polarity", f"A,P,{TIME},#NAME?"))


@pytest.mark.parametrize(("unit", "step"), [("ms", 60), ("µs", 60_000), ("min", 0.001)])
def test_a_record_may_count_time_in_other_units(save, unit, step):
    (trace,) = read_waveforms(save(f"time ({unit}),acc (g)", "0,1", f"{step},2"))
    assert (trace.stats.delta, trace.stats.units) == (0.06, "g")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("time,NS,EW", "0,0.1 g,1", "0.01,0.2 g,2"), "line 2: '0.1 g' has a unit; .* heading"),
        (("time;acc", "0,00 s;1", "0,01 s;2"), "line 2: '0,00 s' has a unit"),
        (("time,acc (g)", "0,0.1", "0.01,-9999", "0.02,0.2"), "line 3: -9999 seems"),
        (("Zeit (ms);a (g)", "0;1", "5;2"), r"'Zeit \(ms\)' is unknown.*'time \(ms\)'"),
    ],
)
def test_a_record_with_misplaced_units_or_gaps_is_refused(save, lines, message):
    with pytest.raises(InputError, match=message):
        read_waveforms(save(*lines))


def test_samples_may_pass_through_a_mark_for_no_value(save):
    (trace,) = read_waveforms(save("time,acc (gal)", "0,-700", "0.01,-999", "0.02,800"))
    assert trace.data[1] == -999


def test_a_stray_cell_far_from_the_table_is_refused_but_a_formatted_one_is_not(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "delays.xlsx"
    book.active.append(["station", "delay"])
    book.active.append(["A", 0.5])
    book.active["CA1048576"].number_format = "0.00"
    book.save(path)
    assert read_corrections(path) == {"A": (0.5, None)}
    book.active["CA1048576"] = "x"
    book.save(path)
    with pytest.raises(InputError, match="column CA and row 1,048,576"):
        read_corrections(path)
