"""Every job reads the same picks, and uses the same ones of them."""

import warnings

import obspy
import pandas as pd
import pytest
from obspy import UTCDateTime
from obspy.core.event import Arrival, Event, Origin, Pick, WaveformStreamID

from quakesource import QuakesourceWarning
from quakesource.io import as_picks, load_events, read_events, read_picks
from quakesource.io._events._headers import onsets_from_headers
from quakesource.location import locate_events
from quakesource.source import estimate_source

START = UTCDateTime(2020, 1, 1)
ORIGIN = "2020-01-01T00:00:00,45,10,5"
P, S = START + 2, START + 4


def for_source(given, event=ORIGIN):
    (found,) = load_events(event, picks=given)
    return sorted((each.station, each.phase) for each in found.onsets)


def for_locate(given):
    picks = as_picks(given)
    return sorted(zip(picks.station[picks.usable], picks.phase[picks.usable], strict=True))


def bulletin(weights=(1, 1), status=None, hints=True):
    picks = [
        Pick(time=time, phase_hint=phase if hints else None, waveform_id=WaveformStreamID("", "A"))
        for phase, time in (("P", P), ("S", S))
    ]
    picks[1].evaluation_status = status
    arrivals = [
        Arrival(pick_id=pick.resource_id, phase=phase, time_weight=weight)
        for pick, phase, weight in zip(picks, "PS", weights, strict=True)
    ]
    origin = Origin(time=START, latitude=45, longitude=10, depth=5e3, arrivals=arrivals)
    return Event(picks=picks, origins=[origin])


@pytest.mark.filterwarnings("ignore:.*HYPO71")
@pytest.mark.parametrize(
    "text",
    [
        f"station,phase,time,weight\nA,P,{P},0\nA,S,{S},4\n",
        f"station,phase,time,weight\nA,P,{P},0.5\nA,S,{S},0\n",
        f"station,phase,time,status\nA,P,{P},\nA,S,{S},Rejected\n",
        f"station,phase,time,used\nA,P,{P},ja\nA,S,{S},nein\n",
        f"station,p_time,p_weight,s_time,s_weight\nA,{P},1,{S},4\n",
        "A ? ? ? P ? 20200101 0000 2.0 GAU 0.1 -1 -1 -1 1\n"
        "A ? ? ? S ? 20200101 0000 4.0 GAU 0.1 -1 -1 -1 0\n",
    ],
)
def test_a_file_rejects_its_s_pick_for_every_job(tmp_path, text):
    (path := tmp_path / "picks.txt").write_text(text)
    assert for_source(path) == for_source(read_picks(path)) == for_locate(path) == [("A", "P")]


@pytest.mark.parametrize(
    ("event", "phases"),
    [
        (bulletin(weights=(1, 0)), "P"),
        (bulletin(weights=(1, 0), hints=False), "P"),
        (bulletin(status="rejected"), "P"),
        (bulletin(hints=False), "PS"),
        (bulletin(weights=(0, 0)), "PS"),
        (bulletin(weights=(None, None)), "PS"),
    ],
)
def test_a_bulletin_is_judged_alike_as_a_file_and_as_an_object(tmp_path, event, phases):
    before, path = event.copy(), tmp_path / "event.xml"
    event.write(str(path), "QUAKEML")
    for given in (event, obspy.Catalog([event]), path):
        expected = [("A", phase) for phase in phases]
        assert for_source(given) == for_source(None, given) == for_locate(given) == expected
    assert event == before


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_nordic_weight_of_4_counts_whether_the_file_gives_the_event_or_the_picks(tmp_path):
    event, path = bulletin(), tmp_path / "sfile"
    for pick, code in zip(event.picks, "04", strict=True):
        pick.waveform_id.channel_code = "HHZ"
        pick.extra = {"nordic_pick_weight": {"value": code, "namespace": "smi:local"}}
    event.write(str(path), "NORDIC")
    assert for_source(path) == for_source(None, path) == for_locate(path) == [("A", "P")]


def test_a_sac_marker_of_weight_4_is_left_out():
    markers = {"a": 2, "ka": "IPU0", "t0": 4, "kt0": "ES 4"}
    assert [each.phase for each in onsets_from_headers([obspy.Trace(header={"sac": markers})])] == [
        "P"
    ]


def test_the_first_pick_of_a_station_is_p_if_it_has_no_name():
    frame = pd.DataFrame({"station": "A", "time": [str(S), str(P)]})
    (event,) = load_events(ORIGIN, picks=frame)
    assert [(each.phase, each.time) for each in event.onsets] == [("P", P.timestamp)]


def test_an_s_ahead_of_its_p_costs_the_row_in_every_job(tmp_path):
    (path := tmp_path / "picks.csv").write_text(f"station,P,S\nA,{P},{S}\nB,{S},{P}\n")
    for read in (for_source, for_locate):
        with pytest.warns(QuakesourceWarning, match="line 3: S at .* does not follow P"):
            assert read(path) == [("A", "P"), ("A", "S")]


def test_weights_of_0_and_1_alone_are_pointed_out(tmp_path):
    (path := tmp_path / "picks.csv").write_text(f"sta,phase,time,wt\nA,P,{P},1\nA,S,{S},0\n")
    with pytest.warns(QuakesourceWarning, match="left out the picks of weight 0"):
        assert for_source(path) == [("A", "P")]


def test_picks_of_a_table_keep_their_codes_and_get_the_same_ids_in_every_run(tmp_path):
    (events := tmp_path / "e.csv").write_text(
        f"time,lat,lon,depth\n{START},45,10,5\n{START + 100},45,10,5\n"
    )
    rows = [f"XX.A.00.HHZ,P,{time}\n" for time in (P, P, P + 100)]
    (path := tmp_path / "picks.csv").write_text("station,phase,time\n" + "".join(rows))
    first, again = ([p for e in read_events(events, picks=path) for p in e.picks] for _ in "12")
    assert first == again and len({str(pick.resource_id) for pick in first}) == len(first) == 2
    assert first[0].waveform_id.get_seed_string() == "XX.A.00.HHZ"
    assert [len(event.picks) for event in read_events(events, picks=read_picks(path))] == [1, 1]


@pytest.fixture
def preston(shared):
    folder = shared / "faults" / "picks_for_source"

    def estimate(event=folder / "event.csv", **options):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", QuakesourceWarning)
            return estimate_source(
                folder / "records.mseed", folder / "stations.xml", event, **options
            )

    return folder, estimate


def s_times(result):
    return [each.s_time_s for each in sorted(result.stations, key=lambda each: each.station)]


def test_source_leaves_out_a_late_s_of_weight_4(preston):
    folder, estimate = preston
    frame = pd.read_csv(folder / "weight_4.csv")
    without = estimate(picks=frame[frame.weight < 4].drop(columns="weight"))
    assert s_times(without) == pytest.approx([1.92, 2.31, 3.09], abs=0.005)
    assert estimate(picks=folder / "weight_4.csv") == estimate(picks=frame) == without


def test_source_takes_nonlinloc_picks_and_phases_named_on_arrivals(preston):
    folder, estimate = preston
    catalog = obspy.read_events(folder / "phase_on_arrival.xml")
    for result in (
        estimate(picks=folder / "nonlinloc.obs"),
        estimate(picks=read_picks(folder / "nonlinloc.obs")),
        estimate(picks=catalog),
        estimate(catalog[0]),
    ):
        assert s_times(result) == pytest.approx([1.68, 2.31, 3.09], abs=0.005)


def test_locate_leaves_out_arrivals_of_weight_0(shared):
    folder = shared / "faults" / "zero_weight_arrivals"
    inputs = folder / "event.xml", folder / "stations.csv"
    (event,) = locate_events(*inputs, travel_times=folder / "model.csv").events
    assert (event.latitude, event.longitude) == pytest.approx((61.6185, 3.4511), abs=0.003)
    assert event.depth_km == pytest.approx(23.0, abs=0.3)
