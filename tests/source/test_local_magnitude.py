import re
import tomllib
from pathlib import Path

import numpy as np
import obspy
import pandas as pd
import pytest
from obspy.core.event import Event, Origin

from commands import read_rows
from quakesource import InputError, io
from quakesource.model import PRESETS, RegionalModel, load_model
from quakesource.source import estimate_source, estimate_sources
from synthetic import make_network

KUMAR = load_model("kumar2012")


def measured(network, magnitude=None, **options):
    model = KUMAR.replace(magnitude=magnitude)
    return estimate_source(*network, model=model, units="m/s", **options)


def of_folder(folder, **options):
    inputs = (folder / name for name in ("waveforms", "stations", "event.csv"))
    return estimate_sources(*inputs, picks=folder / "picks.csv", **options)


def sizes(result):
    return {each.station: each.ml for each in result.local_magnitudes}


@pytest.mark.parametrize("method", ["joint", "kumar2012"])
def test_the_swiss_scale_of_the_manual_gives_the_agencys_station_magnitudes(shared, method):
    manual = (Path(__file__).parents[2] / "docs" / "model.md").read_text(encoding="utf-8")
    scale = tomllib.loads(re.search(r"```toml\n(\[magnitude\].*?)```", manual, re.DOTALL)[1])
    folder = shared / "network" / "swiss_ml"
    agency = pd.read_csv(folder / "station_magnitudes.csv", index_col=["event", "station"])
    events = of_folder(folder, model=load_model().replace(**scale), method=method)
    readings = [(event, each) for event in events for each in event.local_magnitudes]
    assert len(readings) == 4
    for event, reading in readings:
        theirs = agency.loc[event.id, reading.station]
        assert reading.ml == pytest.approx(theirs.ml, abs=0.05)
        assert reading.wood_anderson_mm == pytest.approx(theirs.wood_anderson_mm, rel=0.02)
        peak = obspy.UTCDateTime(event.time) + reading.time_s
        assert abs(peak - obspy.UTCDateTime(theirs.time)) < 0.05


def test_a_small_event_is_read_above_the_microseisms(shared):
    small = of_folder(shared / "network" / "swiss_ml")[1]
    filters = {each.station: each.high_pass_hz for each in small.local_magnitudes}
    assert filters == {"8D.RAW2": None, "CH.SENIN": None, "CH.LAVEY": 1}


def test_ridgecrest_follows_the_network_and_clipped_sensors_give_none(shared):
    folder = shared / "stress_drop" / "ridgecrest_56"
    events = of_folder(folder)
    assert all(event.ml is not None for event in events)
    excess = [e.ml - e.catalog_magnitude for e in events if e.catalog_magnitude_type == "ML"]
    # Seven stations without their corrections may share a site term of this size.
    assert abs(np.mean(excess)) < 0.2
    assert np.std(excess) < 0.15
    largest = max(events, key=lambda event: event.mw)
    clipped = {each.station for each in largest.rejected if "clipped" in each.reason}
    assert len(clipped) == 3
    assert sizes(largest).keys() == {each.station for each in largest.stations} - clipped


@pytest.mark.parametrize("components", ["mean", "larger", "vertical"])
def test_the_simulation_agrees_with_obspys(components):
    origin = Origin(time="2009-08-24T00:20:06", latitude=47.69, longitude=12.80, depth=4e3)
    stream, inventory = obspy.read(), obspy.read_inventory()
    model = load_model().replace(magnitude={"components": components})
    result = estimate_source(stream, inventory, Event(origins=[origin]), model=model, min_snr=2)
    (reading,), (station,) = result.local_magnitudes, result.stations
    assert reading.high_pass_hz is None
    stream.remove_response(inventory, output="VEL", water_level=None, pre_filt=(0.02, 0.05, 40, 47))
    poles = [-5.49779 - 5.60886j, -5.49779 + 5.60886j]
    stream.simulate(paz_simulate={"poles": poles, "zeros": [0j], "gain": 1, "sensitivity": 2080})
    start = origin.time + station.window_start_s
    stream.trim(start, start + station.window_s)
    z, n, e = (1e3 * abs(stream.select(component=letter)[0].data).max() for letter in "ZNE")
    mm = {"mean": np.sqrt(n * e), "larger": max(n, e), "vertical": z}[components]
    assert reading.wood_anderson_mm == pytest.approx(mm, rel=0.02)
    r = station.distance_km
    hutton_boore = np.log10(mm) + 1.11 * np.log10(r / 100) + 0.00189 * (r - 100) + 3
    assert result.ml == station.ml == pytest.approx(hutton_boore, abs=0.02)


def test_a_table_hinges_and_corrections():
    network = make_network()
    table = {"table": [[10, 1.5], [70, 2.7]], "distance": "epicentral"}
    result = measured(network, table | {"stations": [{"name": "S1", "correction": -0.2}]})
    assert [each.ml is None for each in result.stations] == [False] * 4 + [True]
    for each, distance in zip(result.local_magnitudes, (20, 30, 45, 60), strict=True):
        term = 1.3 + 0.02 * np.sqrt(distance**2 - 100) - 0.2 * (each.station == "S1")
        assert each.ml - np.log10(each.wood_anderson_mm) == pytest.approx(term, abs=0.005)
    assert result.ml == np.median(list(sizes(result).values()))
    hinged = measured(network, {"formula": [[1, 0, 0], [0, 0.01, 2]], "hinges_km": [50]})
    terms = [each.ml - np.log10(each.wood_anderson_mm) for each in hinged.local_magnitudes]
    assert terms == pytest.approx([*np.log10([20, 30, 45]), 2.6, 2.8], abs=0.005)
    beyond = measured(network, {"distance_range_km": [100, 200]})
    assert beyond.ml is None
    assert "no_ml" in beyond.flags


def test_neither_the_method_nor_the_window_changes_it():
    network = make_network()
    expected = sizes(measured(network))
    for options in ({"method": "kumar2012"}, {"window_s": 2}, {"wave": "both"}):
        assert sizes(measured(network, **options)) == pytest.approx(expected, abs=0.005)
    assert sizes(measured(network, exclude=["S2"])).keys() == expected.keys() - {"S2"}


def test_noise_gives_none_and_a_lone_vertical_is_not_used():
    stream, inventory, event = make_network()
    rng = np.random.default_rng(0)
    for trace in stream.select(station="S0"):
        trace.data = 1e-6 * rng.standard_normal(len(trace))
    stream.select(station="S1", component="Z")[0].data = stream.select(station="S1")[1].data
    for trace in stream.select(station="S1", channel="HH[NE]"):
        stream.remove(trace)
    result = measured((stream, inventory, event))
    used = {each.station: each.used for each in result.local_magnitudes}
    assert used == {"S1": False, "S2": True, "S3": True, "S4": True}
    assert result.ml == np.median([sizes(result)[code] for code in ("S2", "S3", "S4")])


@pytest.mark.parametrize("band_hz", [None, (5, 6)])
def test_it_is_written_and_read_back_even_without_mw(tmp_path, band_hz):
    stream, inventory, event = network = make_network()
    catalog = estimate_sources(
        stream, inventory, [event], model=KUMAR, units="m/s", band_hz=band_hz
    )
    (result,) = catalog
    assert (result.mw is None) == bool(band_hz)
    assert result.ml == pytest.approx(measured(network).ml, abs=0.005)
    assert re.search(rf"ML +{result.ml:.2f}", str(catalog))
    catalog.write(tmp_path, report=False)
    back = io.read_result(tmp_path)
    assert (back.ml, back.local_magnitudes) == (result.ml, result.local_magnitudes)
    assert [each.ml for each in back.stations] == [each.ml for each in result.stations]
    assert float(read_rows(tmp_path / "events.csv")[0]["ml"]) == pytest.approx(result.ml)
    assert len(read_rows(tmp_path / "local_magnitudes.csv")) == 5
    assert obspy.io.quakeml.core._validate(str(tmp_path / "events.xml"))
    for written in (obspy.read_events(tmp_path / "events.xml")[0], back.to_event()):
        (ml,) = (each for each in written.magnitudes if each.magnitude_type == "ML")
        assert (ml.mag, ml.station_count) == (result.ml, 5)
        assert getattr(written.preferred_magnitude(), "mag", None) == result.mw
        metres = {each.resource_id.id: each.generic_amplitude for each in written.amplitudes}
        stations = [s for s in written.station_magnitudes if s.station_magnitude_type == "ML"]
        for each, reading in zip(stations, result.local_magnitudes, strict=True):
            assert each.mag == pytest.approx(reading.ml)
            assert 1e9 * metres[each.amplitude_id.id] == pytest.approx(reading.amplitude_nm)


def test_the_scale_is_stored_only_where_it_is_given():
    assert not any("magnitude" in load_model(name).to_dict() for name in PRESETS)
    scale = {"table": [[0, 1.4], [100, 3]], "stations": [{"name": "A.B", "correction": 0.1}]}
    model = KUMAR.replace(magnitude=scale)
    table = tomllib.loads(model.to_toml())
    del table["format_version"]
    assert RegionalModel.from_dict(table) == model


@pytest.mark.parametrize(
    ("scale", "message"),
    [
        ({"formula": [[1, 0, 0]], "hinges_km": [60]}, "formula needs one row more"),
        ({"hinges_km": [60]}, "formula needs one row more"),
        ({"formula": [[1, 0, 0]], "table": [[0, 1], [9, 2]]}, "together with formula"),
        ({"table": [[0, -1.3], [60, -2.8]]}, "give -log10 A0"),
        ({"high_pass_below_ml": 2}, "needs high_pass_hz"),
        ({"stations": [{"name": "A", "correction": 0}] * 2}, "lists A twice"),
    ],
)
def test_a_wrong_scale_is_refused(scale, message):
    with pytest.raises(InputError, match=message):
        KUMAR.replace(magnitude=scale)
