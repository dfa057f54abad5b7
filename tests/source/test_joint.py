import copy
import pickle

import numpy as np
import pytest
from obspy.core.event import Pick, WaveformStreamID

import synthetic
from quakesource import InputError, NoResultError
from quakesource.model import load_model
from quakesource.source import estimate_source
from quakesource.source._result import FLAGS


def estimate(stream, inventory, event, **options):
    return estimate_source(
        stream, inventory, event, **{"model": "kumar2012", "units": "m/s"} | options
    )


def reasons(result):
    return {each.station: each.reason for each in result.rejected}


@pytest.fixture
def network():
    return synthetic.make_network()


@pytest.mark.parametrize(
    ("moment", "fc", "fmax", "n"), [(1e13, 6, 20, 6), (1e15, 3, 15, 4), (1e18, 0.25, 8, 8)]
)
def test_known_sources_come_back(moment, fc, fmax, n):
    result = estimate(*synthetic.make_network(moment, fc, fmax, n))
    assert result.moment_n_m == pytest.approx(moment, rel=0.06)
    assert (result.fc_hz, result.fmax_hz) == pytest.approx((fc, fmax), rel=0.1)
    assert result.n == pytest.approx(n, abs=1.1)
    assert result.fc_low_hz < fc < result.fc_high_hz
    assert result.flags == ()


def test_kappa_comes_back():
    made = synthetic.make_network(fc=1.5, fmax=1e4, spectrum=lambda f: np.exp(-np.pi * 0.04 * f))
    result = estimate(*made, high_cut="kappa")
    assert (result.kappa_s, result.fc_hz) == pytest.approx((0.04, 1.5), rel=0.06)
    assert result.fmax_hz is None


@pytest.mark.parametrize("band", [None, (0.8, 8)])
def test_energy_is_that_of_brunes_source_in_any_band(network, band):
    result = estimate(*network, band_hz=band)
    s_waves = np.pi**2 * 1e15**2 * 3.0**3 / (5 * 2670 * 3200.0**5)
    assert result.radiated_energy_j == pytest.approx(1.043 * s_waves, rel=0.15)
    assert result.apparent_stress_mpa / result.stress_drop_mpa == pytest.approx(0.243, rel=0.08)


def test_a_corner_above_the_band_is_a_limit():
    result = estimate(*synthetic.make_network(1e11, fc=60, fmax=500), band_hz=(0, 10))
    assert (result.fc_hz, result.stress_drop_mpa, result.fc_high_hz) == (None, None, None)
    assert 5 < result.fc_low_hz < 60
    assert "fc_unresolved" in result.flags
    assert result.moment_n_m == pytest.approx(1e11, rel=0.05)


def test_a_corner_below_the_band_widens_the_error():
    made = synthetic.make_network(1e18, fc=0.2)
    whole, cut = estimate(*made), estimate(*made, band_hz=(1, 40))
    assert {"fc_unresolved", "moment_extrapolated"} <= set(cut.flags)
    assert cut.mw_sigma > 1.5 * whole.mw_sigma
    assert abs(cut.mw - whole.mw) < 1.645 * cut.mw_sigma


@pytest.mark.parametrize("gain", [1e-3, 0.05, 20, 1e3])
def test_a_wrong_gain_is_outvoted(network, gain):
    right = estimate(*network)
    for trace in network[0].select(station="S1"):
        trace.data *= gain
    result = estimate(*network)
    assert result.mw == pytest.approx(right.mw, abs=0.04)
    assert [s.station for s in result.stations if "gain_suspect" in s.flags] == ["S1"]


def test_soft_ground_is_discounted_by_its_h_over_v(network):
    model = load_model("kumar2012").replace(site={"h_over_v": [[1, 1.0]]})
    for z, n, e in zip(*[iter(network[0])] * 3, strict=True):
        z.data = max(n.data, e.data, key=np.std) * np.sqrt((n.data.var() + e.data.var()) / 2)
        z.data /= max(n.data.std(), e.data.std())
        n.data, e.data = 3 * n.data, 3 * e.data
    assert estimate(*network, model=model).moment_n_m == pytest.approx(1e15, rel=0.06)
    assert estimate(*network).moment_n_m == pytest.approx(3e15, rel=0.06)


def test_microseisms_do_not_leak_into_the_band(network):
    for trace in network[0]:
        trace.data += 10 * np.abs(trace.data).max() * np.sin(2 * np.pi * 0.07 * trace.times())
    assert estimate(*network).moment_n_m == pytest.approx(1e15, rel=0.1)


@pytest.mark.parametrize(("units", "scale", "order"), [("gal", 100, 1), ("mm", 1e3, -1)])
def test_any_motion_gives_the_same_source(network, units, scale, order):
    velocity = estimate(*network)
    for trace in network[0]:
        omega = 2j * np.pi * np.maximum(np.fft.rfftfreq(trace.stats.npts, 0.01), 1e-3)
        trace.data = scale * np.fft.irfft(
            np.fft.rfft(trace.data - trace.data.mean()) * omega**order
        )
    other = estimate(*network, units=units)
    assert (other.moment_n_m, other.fc_hz) == pytest.approx(
        (velocity.moment_n_m, velocity.fc_hz), rel=0.02
    )


def test_order_duplicates_and_split_traces_change_nothing(network):
    stream, inventory, event = network
    plain = estimate(*network).to_dict()
    middle = synthetic.ORIGIN_TIME + 8
    untidy = stream.slice(middle) + stream[:4] + stream.slice(None, middle - 0.01)
    untidy.traces.reverse()
    assert estimate(untidy, inventory, event).to_dict() == plain


def test_inputs_are_unchanged_and_the_result_pickles(network):
    before = copy.deepcopy(network)
    result = estimate(*network)
    assert network == before
    assert pickle.loads(pickle.dumps(result)) == result
    assert list(result.to_frame()["station"]) == ["S0", "S1", "S2", "S3", "S4"]


def test_sensors_at_one_site_count_once(network):
    stream, inventory, _ = network
    second, twin = stream.select(station="S0").copy(), stream.select(station="S1").copy()
    for one, other in zip(second, twin, strict=True):
        one.stats.location, other.stats.station = "10", "TWIN"
    inventory[0].stations.append(copy.copy(inventory[0][1]))
    inventory[0][-1].code = "TWIN"
    stream += second + twin
    result = estimate(*network)
    weights = {station.station: station.weight for station in result.stations}
    assert "co-located" in reasons(result)["S0"]
    assert weights["S1"] + weights["TWIN"] == pytest.approx(weights["S2"], rel=0.05)


def s_wave(trace):
    return int(np.abs(trace.data).argmax())


def clip(trace):
    trace.data = np.clip(trace.data, *(0.2 * np.abs(trace.data).max() * np.array([-1, 1])))


def mask(trace):
    trace.data = np.ma.array(trace.data)
    trace.data[s_wave(trace) + 20 : s_wave(trace) + 50] = np.ma.masked


def spoil(trace):
    trace.data[s_wave(trace) + 20] = np.nan


def drown(trace):
    trace.data += np.ptp(trace.data) * np.random.default_rng(1).standard_normal(trace.stats.npts)


def kill(trace):
    trace.data[:] = 7


def truncate(trace):
    trace.trim(None, synthetic.ORIGIN_TIME + 6.5)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (clip, "clipped"),
        (mask, "gap"),
        (spoil, "gap"),
        (drown, "noisy"),
        (kill, "dead"),
        (truncate, "ends"),
    ],
)
def test_a_damaged_station_is_rejected_and_costs_no_other(network, damage, reason):
    for trace in network[0].select(station="S0", channel="HH[NE]"):
        damage(trace)
    result = estimate(*network)
    assert reason in reasons(result)["S0"]
    assert len(result.stations) == 4
    assert result.moment_n_m == pytest.approx(1e15, rel=0.05)


@pytest.mark.parametrize(
    ("start_s", "end_s", "flag"),
    [(2.5, 100, "short_noise_window"), (4, 100, "noise_from_coda"), (4, 14, "no_noise_window")],
)
def test_triggered_records_still_serve(network, start_s, end_s, flag):
    network[0].select(station="S0").trim(
        synthetic.ORIGIN_TIME + start_s - 1, synthetic.ORIGIN_TIME + end_s
    )
    station = estimate(*network).stations[0]
    assert flag in station.flags and flag in FLAGS
    assert station.moment_n_m == pytest.approx(1e15, rel=0.1)


def test_verticals_alone_are_flagged_and_less_certain(network):
    stream, inventory, event = network
    verticals = stream.select(channel="HHE").copy()
    for trace in verticals:
        trace.stats.channel = "HHZ"
    result = estimate(verticals, inventory, event)
    assert "vertical_only" in result.flags
    assert result.mw_sigma > estimate(*network).mw_sigma


def test_picks_place_the_window_unless_they_are_absurd(network):
    for station, seconds in (("S0", 6.1), ("S1", 3600)):
        time, channel = synthetic.ORIGIN_TIME + seconds, WaveformStreamID("", station)
        network[2].picks.append(Pick(time=time, phase_hint="Sg", waveform_id=channel))
    near, far = estimate(*network).stations[:2]
    assert (near.s_time_s, far.s_time_s) == pytest.approx((6.1, 30 / 3.2), abs=0.02)
    assert "pick_ignored" in far.flags


def test_a_rough_origin_time_is_found_from_the_records(network):
    origin = network[2].origins[0]
    origin.time, origin.time_errors.uncertainty = origin.time - 30, 60
    result = estimate(*network)
    assert "origin_time_estimated" in result.flags
    assert result.moment_n_m == pytest.approx(1e15, rel=0.05)


@pytest.mark.parametrize(
    ("event", "options", "message"),
    [
        (synthetic.make_event(depth_km=10_000), {}, "impossible depth of 10000 km"),
        (synthetic.make_event(depth_km=-30), {}, "impossible depth"),
        (synthetic.make_event(time=synthetic.ORIGIN_TIME + 7200), {}, "outside the records"),
        (synthetic.make_event(time=synthetic.ORIGIN_TIME - 300), {}, "outside the records"),
        (synthetic.make_event(), {"units": None}, "no response"),
        (synthetic.make_event(), {"units": "furlongs"}, "furlongs"),
        (synthetic.make_event(), {"method": "kumar"}, "did you mean kumar2012"),
        (synthetic.make_event(), {"band_hz": (10, 1)}, "rising order"),
        (None, {}, "hold no event"),
    ],
)
def test_wrong_input_is_named(network, event, options, message):
    with pytest.raises(InputError, match=message):
        estimate(*network[:2], event, **options)


def test_noise_alone_gives_no_result(network):
    for trace in network[0]:
        trace.data = 1e-6 * np.random.default_rng(3).standard_normal(trace.stats.npts)
    with pytest.raises(NoResultError, match="too noisy"):
        estimate(*network)


def test_a_station_term_is_divided_out_and_the_models_range_is_flagged(network):
    for trace in network[0].select(station="S2"):
        trace.data *= 4
    terms = {"stations": [{"name": "S2", "amplification": [[1, 4]]}]}
    model = load_model("kumar2012").replace(site=terms, distance_range_km=[1, 50])
    result = estimate(*network, model=model)
    assert result.stations[2].moment_n_m == pytest.approx(1e15, rel=0.05)
    assert result.flags == ("outside_model_range",)
