"""Records altered as real life alters them."""

import numpy as np
import pytest
from obspy.core.event import Pick, WaveformStreamID
from obspy.core.inventory import Channel, InstrumentSensitivity, Response

import synthetic
from quakesource import InputError, QuakesourceWarning
from quakesource.source import estimate_source
from synthetic import ORIGIN_TIME


@pytest.fixture
def network():
    """Three stations that shake on every component, each for 2 s."""
    stream, inventory, event = synthetic.make_network(distances=(20, 30, 45))
    rng = np.random.default_rng(2)
    for trace in stream:
        distance = (20, 30, 45)[int(trace.stats.station[1])]
        shaking = synthetic.wave(
            lambda f, r=distance: synthetic.kumar_spectrum(f, 1e15, 3, 15, 6, r),
            distance / synthetic.VELOCITY_KM_S,
            2,
            rng,
        )
        trace.data = shaking + 1e-7 * rng.standard_normal(shaking.size)
    return stream, inventory, event


def estimate(network, **options):
    return estimate_source(*network, **{"model": "kumar2012", "units": "m/s"} | options)


def index(seconds):
    return round(100 * (synthetic.LEAD_S + seconds))


@pytest.mark.parametrize(("seconds", "width"), [(1, 1), (8.47, 3), (14, 2)])
def test_spikes_in_and_around_the_window_are_bridged(network, seconds, width):
    plain = estimate(network)
    east = network[0].select(station="S0", channel="HHE")[0].data
    east[index(seconds) : index(seconds) + width] += 50 * np.ptp(east)
    result = estimate(network)
    assert result.stations[0].mw == pytest.approx(plain.stations[0].mw, abs=0.005)
    assert ["spikes_removed" in each.flags for each in result.stations] == [True, False, False]


def test_zero_padding_on_an_offset_is_no_signal(network):
    plain = estimate(network)
    for trace in network[0]:
        trace.data += 1.0
        trace.data[: index(3)] = trace.data[index(26) :] = 0
    assert estimate(network).mw == pytest.approx(plain.mw, abs=0.02)


def test_shaking_that_breaks_off_into_zeros_is_rejected(network):
    for trace in network[0].select(station="S0"):
        trace.data[index(7) :] = 0
    assert [each.station for each in estimate(network).rejected] == ["S0"]


def test_a_record_that_is_silent_around_its_wave_is_sound(network):
    plain = estimate(network)
    for trace in network[0]:
        trace.data = np.round(trace.data / 1e-6)
    result = estimate(network, units="um/s")
    assert result.rejected == ()
    assert result.mw == pytest.approx(plain.mw, abs=0.02)


@pytest.mark.parametrize("channel", ["HHE", "HHZ"])
@pytest.mark.parametrize("gain", [0.01, 10, 1000])
def test_a_component_with_a_wrong_gain_is_left_out(network, channel, gain):
    trace = network[0].select(station="S1", channel=channel)[0]
    trace.data *= gain
    result = estimate(network)
    network[0].remove(trace)
    assert result.mw == pytest.approx(estimate(network).mw)
    assert [s.station for s in result.stations if "component_gain_suspect" in s.flags] == ["S1"]


def test_a_vertical_at_another_rate_costs_no_station_but_widens_the_error(network):
    plain = estimate(network, model="generic")
    for trace in network[0].select(channel="HHZ"):
        trace.decimate(2, no_filter=True)
    result = estimate(network, model="generic")
    assert ["no_h_over_v" in each.flags for each in result.stations] == [True] * 3
    assert result.mw_sigma > plain.mw_sigma


def test_copies_under_another_letter_case_count_once(network):
    plain, copies = estimate(network), network[0].copy()
    for trace in copies:
        trace.stats.station = trace.stats.station.lower()
    network[0].extend(copies)
    assert estimate(network) == plain


@pytest.mark.parametrize("slip_s", [-15, 8])
def test_picks_outvote_a_wrong_origin_time(network, slip_s):
    for station in estimate(network).stations:
        time, channel = ORIGIN_TIME + station.s_time_s, WaveformStreamID("", station.station)
        network[2].picks.append(Pick(time=time, phase_hint="S", waveform_id=channel))
    plain = estimate(network)
    network[2].origins[0].time += slip_s
    result = estimate(network)
    assert "origin_time_estimated" in result.flags
    assert result.mw == pytest.approx(plain.mw, abs=0.01)


def test_windows_that_miss_the_shaking_are_flagged(network):
    assert "shaking_missed" not in estimate(network).flags
    network[2].origins[0].time -= 6
    assert "shaking_missed" in estimate(network).flags


@pytest.mark.parametrize("depth_km", [0, -1])
def test_a_source_at_sea_level_lies_in_rock(network, depth_km):
    shallow, deeper = (
        estimate((*network[:2], synthetic.make_event(depth)), model="generic")
        for depth in (depth_km, 1)
    )
    assert shallow.mw == pytest.approx(deeper.mw, abs=0.03)
    assert "shallow_source" in set(shallow.flags) - set(deeper.flags)
    assert shallow.mw_sigma > 1.2 * deeper.mw_sigma


@pytest.mark.parametrize(("scale", "word"), [(1e-12, "little"), (1e9, "fast")])
def test_impossible_motion_points_to_the_unit(network, scale, word):
    for trace in network[0]:
        trace.data *= scale
    with pytest.raises(InputError, match=f"moves this {word}.*--units"):
        estimate(network)


def test_a_unit_given_for_raw_counts_draws_a_warning(network):
    response = Response(instrument_sensitivity=InstrumentSensitivity(1e8, 1, "M/S", "COUNTS"))
    network[1][0][0].channels.append(Channel("HHZ", "", 0, 0, 0, 0, response=response))
    for trace in network[0]:
        trace.data = np.round(1e8 * trace.data)
    with pytest.warns(QuakesourceWarning, match="leave out --units"):
        estimate(network, units="nm/s")


@pytest.mark.parametrize(
    ("sensitivity", "end", "message"),
    [
        (None, None, "no response"),
        (InstrumentSensitivity(1e8, 1, "M/S", "COUNTS"), ORIGIN_TIME - 1e6, "no epoch"),
    ],
)
def test_an_empty_response_is_told_from_an_expired_one(network, sensitivity, end, message):
    response = Response(instrument_sensitivity=sensitivity)
    for station in network[1][0]:
        station.channels.append(Channel("HH?", "", 0, 0, 0, 0, end_date=end, response=response))
    with pytest.raises(InputError, match=message):
        estimate(network, units=None)
