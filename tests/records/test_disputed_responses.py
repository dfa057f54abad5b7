"""Responses that contradict themselves are settled on evidence, in every command."""

import copy

import numpy as np
import pytest

from commands import run, run_json
from library import EXAMPLES
from quakesource import InputError, QuakesourceWarning, io
from quakesource.motion import measure_response
from quakesource.source import estimate_source
from quakesource.spectra import measure_spectra


@pytest.fixture(scope="module")
def germany():
    folder = EXAMPLES / "spectra"
    event = io.read_events(folder / "events.xml")[2]
    time = event.origins[0].time
    stream = io.read_waveforms(folder / "waveforms.mseed").slice(time - 100, time + 600)
    return stream, io.read_stations(folder / "stations.xml"), event


def spoilt(inventory, station, *, stages=1.0, sensitivity=1.0):
    inventory = copy.deepcopy(inventory)
    for channel in (c for s in inventory[0] if station in (s.code, "*") for c in s):
        channel.response.response_stages[0].stage_gain *= stages
        channel.response.instrument_sensitivity.value *= sensitivity
    return inventory


@pytest.mark.parametrize("factor", [1e-4, 0.03, 30, 4e5])
@pytest.mark.parametrize(("wrong", "right"), [("stages", "sensitivity"), ("sensitivity", "stages")])
def test_the_right_side_is_found_and_named(germany, wrong, right, factor):
    stream, inventory, event = germany
    clean, changed = estimate_source(*germany), spoilt(inventory, "BFO", **{wrong: factor})
    with pytest.warns(
        QuakesourceWarning, match=f"GR.BFO..HH.*from the {right}, on the evidence of"
    ):
        found = estimate_source(stream, changed, event)
    assert found.mw == pytest.approx(clean.mw, abs=0.01)
    assert [s.station for s in found.stations if f"response_from_{right}" in s.flags] == ["GR.BFO"]
    with pytest.warns(QuakesourceWarning):
        records = measure_spectra(stream, changed, event).to_dict()["records"]
    assert f"response_from_{right}" in next(r for r in records if r["station"] == "GR.BFO")["flags"]


def test_the_catalogue_decides_when_all_stations_are_alike_and_else_they_are_rejected(germany):
    stream, inventory, event = germany
    changed, unsized = spoilt(inventory, "*", stages=1 / 50), copy.deepcopy(event)
    with pytest.warns(QuakesourceWarning, match="catalogue's magnitude"):
        found = estimate_source(stream, changed, event)
    assert found.mw == pytest.approx(estimate_source(*germany).mw, abs=0.01)
    assert "response_from_sensitivity" in found.flags
    unsized.magnitudes, changed = [], spoilt(inventory, "*", stages=4)
    for job in (
        lambda: estimate_source(stream, changed, unsized),
        lambda: measure_response(stream, changed),
    ):
        with (
            pytest.warns(QuakesourceWarning),
            pytest.raises(InputError, match="nothing shows which"),
        ):
            job()


@pytest.mark.parametrize(
    ("name", "mw", "said"),
    [("zagreb_2020", 5.3, "two stages repeat"), ("magna_2020", 5.7, "no gain")],
)
def test_two_real_responses(shared, name, mw, said):
    folder = shared / "corpus" / name
    with pytest.warns(QuakesourceWarning, match=said):
        result = estimate_source(
            folder / "waveforms", folder / "stations", next(folder.glob("event*"))
        )
    assert result.mw == pytest.approx(mw, abs=0.3) and "response_from_sensitivity" in result.flags


@pytest.mark.parametrize(
    "name", ["stages_against_sensitivity", "stages_wrong_a0", "coarse_digitiser"]
)
def test_faulty_copies_of_one_earthquake(shared, monkeypatch, name):
    monkeypatch.chdir(shared / "faults" / name)
    records = ["records.mseed", "--stations", "stations.xml"]
    if name == "stages_against_sensitivity":
        for command in (["source", *records, "--event", "event.csv"], ["response", *records]):
            assert "contradicts itself" in run(*command, code=2).stderr
        return
    event = run_json("source", *records, "--event", "event.csv")["events"][0]
    assert event["mw"] == pytest.approx(4.97, abs=0.1) and not event["rejected"]
    components = run_json("response", *records)["components"]
    pga = next(each["pga_m_s2"] for each in components if each["name"].endswith("BFO..HHN"))
    assert pga == pytest.approx(0.0118 if name == "coarse_digitiser" else 0.0121, rel=0.02)


def test_a_coarse_digitisers_steps_limit_the_band():
    stream = io.read_waveforms(EXAMPLES / "response/waveforms.mseed")
    rest = EXAMPLES / "response/stations.xml", EXAMPLES / "simulate/event.csv"
    fine = estimate_source(stream, *rest)
    for trace in stream:
        motion = trace.data - np.median(trace.data)
        step = np.abs(motion).max() / 12
        trace.data = step * np.round(motion / step) + 1e-6 * step * np.arange(motion.size)
    coarse = estimate_source(stream, *rest)
    assert "coarse_digitiser" in coarse.flags and len(coarse.stations) == 3
    for one, other in zip(coarse.stations, fine.stations, strict=True):
        assert one.band_low_hz > other.band_low_hz and one.band_high_hz < other.band_high_hz
    assert coarse.mw_low < fine.mw < coarse.mw_high
