"""Picks from tables and bulletins, and the tables that go with them."""

import numpy as np
import obspy
import pandas as pd
import pytest
from obspy.core import event as qml

from quakesource import InputError, QuakesourceWarning
from quakesource.io import read_picks
from quakesource.io._events._phase_files import as_picks
from quakesource.io._job_tables._location import (
    read_corrections,
    read_distance_depth_table,
    read_travel_model,
)

T = "2020-01-01T00:00"


@pytest.fixture
def save(tmp_path):
    def write(*lines, name="picks.txt", encoding="utf-8"):
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding=encoding)
        return tmp_path / name

    return write


def readings(picks):
    return list(zip(picks.station.tolist(), picks.phase.tolist(), picks.time.tolist(), strict=True))


def times(picks):
    return np.datetime_as_string(picks.time, "ms").tolist()


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("caucasus_1967/19670130012028.isf", "IMS10BULLETIN"),
        ("norway_1996/25-0337-32L.S199606", "NORDIC"),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_bulletins_agree_with_obspy(shared, name, kind):
    path = shared / "locations" / name
    ours, theirs = read_picks(path), as_picks(obspy.read_events(str(path), kind))
    assert readings(ours) == readings(theirs)
    assert ours.polarity.tolist() == theirs.polarity.tolist()
    assert ours.onset.tolist() == theirs.onset.tolist()
    known = np.isfinite(theirs.amplitude_nm)
    np.testing.assert_allclose(ours.amplitude_nm[known], theirs.amplitude_nm[known])


def test_nonlinloc_file_holds_several_events(shared):
    folder = shared / "locations/alaska_2018"
    picks, table = read_picks(next(folder.glob("*.obs"))), read_picks(folder / "picks.csv")
    first = picks.take(picks.event == picks.event[0])
    assert len(set(picks.event)) == 7
    assert first.station.tolist() == table.station.tolist()
    assert abs(first.time - table.time).max() <= np.timedelta64(1, "ms")
    assert first.uncertainty_s[:2].tolist() == [0.01, 0.02]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_isf_runs_past_midnight(save, encoding):
    def phase(station, clock):
        return f"{station:<19}{'P':<9}{clock:<55}{'12.5':>9} {'0.80':>5} mci"

    path = save(
        *("DATA_TYPE BULLETIN IMS1.0:short", "Event 1 Here", "1999/12/31 23:59:50.00"),
        *("Sta     Dist  EvAz Phase", phase("A", "23:59:60.0"), " (a comment)"),
        *(phase("NET", "24:00:01.5"), phase("DATE", "00:00:03.25"), ""),
        *("EVENT 2 There", "2000/01/02 00:00:01.00", "Sta     Dist  EvAz Phase"),
        *(phase("A", "23:59:59.0"), "STOP"),
        encoding=encoding,
    )
    picks = read_picks(path)
    assert picks.event.tolist() == ["1", "1", "1", "2"]
    clocks = ("00:00:00.000", "00:00:01.500", "00:00:03.250", "23:59:59.000")
    assert times(picks) == [f"2000-01-01T{clock}" for clock in clocks]
    assert (picks.amplitude_nm[0], picks.period_s[0], picks.polarity[0]) == (12.5, 0.8, "C")


def test_both_nordic_formats(save):
    path = save(
        " 1999 1231 2359 50.0 L".ljust(79) + "1",
        " FOO  SZ IP     D 2359 60.00",
        " FOO  SZ ES   4   2400  5.50",
        " BAR  SZ2EPKiKP    0 1 75.00",
        "",
        " 2021  1 3 0345 23.9 L".ljust(79) + "1",
        " EGD  HHZ NS   IP         0345 30.520      C",
        " EGD  HHZ NS    IAmb      0345 31.000   27.7  0.90",
    )
    picks = read_picks(path)
    assert times(picks)[:3] == [
        f"2000-01-01T00:{s}" for s in ("00:00.000", "00:05.500", "02:15.000")
    ]
    assert picks.phase.tolist() == ["P", "S", "PKiKP", "P", "IAmb"]
    assert picks.usable.tolist() == [True, False, True, True, True]
    assert picks.polarity.tolist() == ["D", "", "", "C", ""]
    assert (picks.event[3], picks.network[3], picks.amplitude_nm[4]) == (
        "20210103T034523",
        "NS",
        27.7,
    )


def test_nonlinloc_clock_weight_and_bad_line(save):
    tail = "GAU 0.1 -1 -1 -1"
    path = save(
        f"A ? Z i P U 19991231 2400 1.0 {tail} 1",
        f"B ? Z e S - 19991231 2359 60.5 {tail} 0.0",
        f"C ? Z ? P ? 19991331 2359 1.0 {tail}",
    )
    with pytest.warns(QuakesourceWarning, match="line 3"):
        picks = read_picks(path)
    assert times(picks) == ["2000-01-01T00:00:01.000", "2000-01-01T00:00:00.500"]
    assert (picks.usable.tolist(), picks.polarity.tolist()) == ([True, False], ["C", "D"])


def test_antler_keeps_blank_phases_and_joins_amplitudes(shared):
    folder = shared / "antler"
    picks = read_picks(folder / "picks.csv", amplitudes=folder / "amplitudes.csv")
    assert (len(picks), (picks.phase == "").sum(), picks.usable.all()) == (27, 3, True)
    assert picks.amplitude_nm[picks.station == "FGU"].tolist() == [12.1, 10.6, 8.3]
    assert readings(as_picks(pd.read_csv(folder / "picks.csv"))) == readings(picks)


def test_trace_amplitudes_and_rows_without_a_pick(save):
    picks = save("event,station,phase,time", f"a,XX.A,P,{T}:01", f"b,XX.A,P,{T}:31")
    header = "event,station,phase,trace amplitude (mm),magnification (K),period"
    sizes = save(header, "b,A,P,4.8,425,0.9", "a,B,Lg,1,100,1", name="sizes.csv")
    found = read_picks(picks, amplitudes=sizes)
    np.testing.assert_allclose(found.amplitude_nm, [np.nan, 4800 / 425, 10])
    assert np.isnat(found.time).tolist() == [False, False, True]
    with pytest.raises(InputError, match="same column 'event'"):
        read_picks(picks, amplitudes=save("station,amplitude_nm", "A,1", name="bare.csv"))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("use", ("yes", "no")), ("weight", (0.5, 0)), ("status", ("final", "Rejected"))],
)
def test_rejections(save, heading, cells):
    path = save(f"station,phase,time,{heading}", *(f"A,P,{T}:01,{cell}" for cell in cells))
    assert read_picks(path).usable.tolist() == [True, False]


def test_weight_codes_are_not_taken_upside_down(save):
    path = save("station,phase,time,weight", *(f"A,P,{T}:01,{code}" for code in (0, 2, 4)))
    with pytest.warns(QuakesourceWarning, match="HYPO71"):
        assert read_picks(path).usable.tolist() == [True, True, False]


def test_p_and_s_in_one_row(save):
    path = save(
        "station,date,p_time,s_time,polarity",
        "A,1999-12-31,23:59:58,00:00:02,U",
        "B,1999-12-31,23:59:59,,",
    )
    picks = read_picks(path)
    assert (picks.phase.tolist(), picks.polarity.tolist()) == (["P", "S", "P"], ["C", "", ""])
    assert times(picks)[1] == "2000-01-01T00:00:02.000"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("station,time", f"A,{T}:01", "B,2020-01-02T00:00:01"), "count as one event"),
        (("station,time", f"A,{T}:01", "B,"), "line 3: time is empty"),
        (("event,station,time", f"1,A,{T}:01", f",B,{T}:02"), "line 3: event is empty"),
        (("station,time,amplitude_mm", f"A,{T}:01,3"), "no magnification"),
        (("station,time,amplitude", f"A,{T}:01,3"), "as nm"),
        (("station,time,amplitude_mm,magnification", f"A,{T}:01,3,425"), "in thousands"),
    ],
)
def test_doubts_are_told(save, lines, message):
    with pytest.warns(QuakesourceWarning, match=message):
        read_picks(save(*lines))


def test_an_amplitude_for_ml_is_not_the_p_waves():
    codes = qml.WaveformStreamID("XX", "A")
    pick = qml.Pick(time=obspy.UTCDateTime(0), phase_hint="P", waveform_id=codes)
    sizes = [
        qml.Amplitude(generic_amplitude=size, unit="m", type=kind, pick_id=pick.resource_id)
        for kind, size in (("MLv", 1e-3), ("mb", 2e-8))
    ]
    assert as_picks(qml.Event(picks=[pick], amplitudes=sizes)).amplitude_nm == pytest.approx([20])


def test_published_tables(shared):
    kind, top, vp, vs = read_travel_model(shared / "locations/norway_1996/model.csv")
    assert (kind, top[3], vp[3], vs[3]) == ("layers", 31, 8.05, 4.626)
    kind, distance, depth, seconds = read_travel_model(shared / "tables/jeffreys_bullen_p.csv")
    assert (kind, distance[1], depth[2], seconds[1, 2]) == ("table", 1, 96.38, 20.4)
    values = read_distance_depth_table(shared / "tables/gutenberg_richter_q.csv")[2]
    np.testing.assert_equal(values[0, :2], [5.6, np.nan])
    delays = read_corrections(shared / "locations/geysers_2010/p_delays.csv")
    assert delays["BG.SQK"] == (-0.05, None)


def test_small_tables(save):
    _, top, vp, vs = read_travel_model(save("Depth (m);Vp (m/s)", "0;5000", "1500;6000"))
    assert (top.tolist(), vp.tolist(), vs) == ([0, 1.5], [5, 6], None)
    delays = save("network,station,p_delay_s,s_delay_s", "XX,A,0.1,0.2", ",B,0.3,")
    assert read_corrections(delays) == {"XX.A": (0.1, 0.2), "B": (0.3, None)}
    assert read_corrections(save("station,delay_s", "A,0.1")) == {"A": (0.1, None)}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("top_km,vp", "0,5", "4,x", "9,7"), "line 3"),
        (("top_km,vp", "0,5", "0,6"), "line 3: the tops"),
        (("top_km,vp,vs", "0,3,5"), "less than vp"),
        (("distance_deg,0", "1,2", "1,3"), "line 3: this distance"),
        (("a,b", "1,2"), "not a model"),
    ],
)
def test_a_faulty_model_is_refused_whole(save, lines, message):
    with pytest.raises(InputError, match=message):
        read_travel_model(save(*lines))
