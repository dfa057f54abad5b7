"""Faults that real networks have, put into the shipped records of the South Napa earthquake."""

import copy

import numpy as np
import pytest

from quakesource import NoResultError, QuakesourceWarning, io
from quakesource._cli._options import EXAMPLES
from quakesource.motion import compare_motion, measure_response
from quakesource.source import estimate_source
from quakesource.spectra import measure_spectra

pytestmark = pytest.mark.filterwarnings("error::quakesource.QuakesourceWarning")


@pytest.fixture(scope="module")
def originals():
    stream = io.read_waveforms(EXAMPLES / "response/waveforms.mseed")
    for trace in stream:
        trace.data = trace.data.astype(float)
    event = io.read_events(EXAMPLES / "simulate/event.csv")[0]
    return stream, io.read_stations(EXAMPLES / "response/stations.xml"), event


@pytest.fixture
def napa(originals):
    return *copy.deepcopy(originals[:2]), originals[2]


def stations(inventory):
    return [station for network in inventory for station in network]


def channels(inventory):
    return [channel for station in stations(inventory) for channel in station]


def tilt(stream, inventory, from_s, step_m_s2):
    for trace in stream.select(station="1743"):
        response = channels(inventory.select("NP", "1743", channel=trace.stats.channel))[0].response
        trace.data[trace.times() > from_s] += step_m_s2 * response.instrument_sensitivity.value


def observed(stream, inventory, event):
    result = compare_motion(stream, inventory, event, periods_s=[1])
    return [list(each.observed) for each in result.records], result.rejected


@pytest.mark.parametrize("from_s", [15, 30, 35])
@pytest.mark.parametrize("step_m_s2", [0.01, 0.05])
def test_a_tilted_accelerometer_does_not_enlarge_the_earthquake(napa, from_s, step_m_s2):
    clean = estimate_source(*napa)
    tilt(*napa[:2], from_s, step_m_s2)
    found = estimate_source(*napa)
    assert found.mw == pytest.approx(clean.mw, abs=0.1)
    assert ["baseline_step" in each.flags for each in found.stations] == [False, False, True]


def test_a_tilt_leaves_bins_undefined_rather_than_too_high(napa):
    clean = measure_spectra(*napa, band_hz=(0.2, 5)).flatfile.amplitude_m_s
    tilt(*napa[:2], 15, 0.05)
    found = measure_spectra(*napa, band_hz=(0.2, 5)).flatfile.amplitude_m_s
    assert np.isnan(found).sum() > np.isnan(clean).sum()
    assert np.nanmax(found / clean) < 1.6


@pytest.mark.parametrize(
    ("name", "change", "said"),
    [
        ("stage_gain", lambda gain: gain / 2, "0.5 times its stated"),
        ("input_units", lambda _: "CM/S**2", "100 times its stated"),
        ("input_units", lambda _: "M/S", "another motion"),
    ],
)
def test_stages_that_contradict_the_sensitivity_are_named(napa, name, change, said):
    stream, inventory, _ = napa
    for channel in channels(inventory.select(station="1743")):
        stage = channel.response.response_stages[0]
        setattr(stage, name, change(getattr(stage, name)))
    with pytest.warns(QuakesourceWarning, match=rf"NP.1743..HN\?.*{said}"):
        estimate_source(*napa)
    with pytest.warns(QuakesourceWarning, match=said):
        measure_response(stream, inventory=inventory, periods_s=[1])


def test_a_spike_is_not_the_peak(napa):
    stream = napa[0].select(station="1743", component="E")
    (clean,) = measure_response(stream, inventory=napa[1], periods_s=[1]).components
    stream[0].data[7000] = 2e6
    (found,) = measure_response(stream, inventory=napa[1], periods_s=[1]).components
    assert found.pga_m_s2 == pytest.approx(clean.pga_m_s2, rel=1e-3)
    assert "spikes_removed" in found.flags and stream[0].data[7000] == 2e6


@pytest.mark.parametrize(("surface", "buried"), [("", "10"), ("10", "")])
def test_the_surface_is_compared_rather_than_the_borehole(napa, surface, buried):
    stream, inventory, event = napa
    clean = observed(*napa)[0]
    below = stream.copy()
    for upper, lower in zip(stream, below, strict=True):
        upper.stats.location, lower.stats.location, lower.data = surface, buried, 0.3 * lower.data
    for station in stations(inventory):
        for upper in list(station):
            station.channels.append(lower := copy.deepcopy(upper))
            upper.location_code, lower.location_code, lower.depth = surface, buried, 100
    for both in (stream + below, below + stream):
        found, rejected = observed(both, inventory, event)
        assert found == clean and len(rejected) == 3


@pytest.mark.parametrize("dip", [-35.26, None])
def test_axes_that_are_not_known_to_be_level_are_not_compared(napa, dip):
    stream, inventory, _ = napa
    letters = str.maketrans("ZNE", "123")
    for trace in stream:
        trace.stats.channel = "HN" + trace.stats.channel[-1].translate(letters)
    for channel in channels(inventory):
        channel.code, channel.dip = "HN" + channel.code[-1].translate(letters), dip
    with pytest.raises(NoResultError, match="no axis is known"):
        observed(*napa)
    if dip is None:
        with pytest.warns(QuakesourceWarning, match="no RotD .* which way they point"):
            measure_response(stream, inventory=inventory, periods_s=[1])
    else:
        found = measure_response(stream, inventory=inventory, periods_s=[1])
        assert all("tilted" in each.flags for each in found.components)
