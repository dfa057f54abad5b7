"""The default method's Mw: large sources, wrong paths, false long periods and doubtful depths."""

import copy

import numpy as np
import pytest

import synthetic
from commands import run, run_json
from library import EXAMPLES
from quakesource import io
from quakesource.source import estimate_source
from quakesource.source._shape import log_corner

pytestmark = pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")


def estimate(made, **options):
    return estimate_source(*made, **{"model": "kumar2012", "units": "m/s"} | options)


@pytest.fixture(scope="module")
def preston():
    folder = EXAMPLES / "source"
    (event,) = io.read_events(folder / "event.csv", picks=folder / "picks.xml")
    return (
        io.read_waveforms(folder / "waveforms.mseed"),
        io.read_stations(folder / "stations.xml"),
        event,
    )


@pytest.mark.parametrize("parted", [0, 0.2, 0.7])
def test_two_corners_keep_brunes_plateau_and_high_frequencies(parted):
    frequency = np.array([1e-5, 2.0, 1e5])
    sag = log_corner(frequency, 2.0, parted) + np.log10(1 + (frequency / 2) ** 2)
    assert sag == pytest.approx([0, -np.log10(np.cosh(parted * np.log(10))), 0], abs=1e-6)


def test_the_corners_part_as_the_source_grows():
    def sagging(frequency):
        return 10 ** (log_corner(frequency, 0.12, 0.3) - log_corner(frequency, 0.12))

    small = estimate(synthetic.make_network(1e13, 6, 20))
    large = estimate(
        synthetic.make_network(2e19, 0.12, 10, distances=(60, 70, 80, 90), spectrum=sagging)
    )
    assert small.fb_hz / small.fa_hz < 1.01 and large.fb_hz / large.fa_hz > 2
    assert large.fc_hz == pytest.approx(np.sqrt(large.fa_hz * large.fb_hz))
    assert (large.moment_n_m, large.fc_hz) == pytest.approx((2e19, 0.12), rel=0.2)


def test_the_interval_is_lopsided_where_the_plateau_is_not_seen():
    made = synthetic.make_network(1e18, fc=0.2)
    whole, cut = estimate(made), estimate(made, band_hz=(1, 40))
    assert "moment_extrapolated" in cut.flags and cut.mw_low < whole.mw < cut.mw_high
    assert cut.mw_high - cut.mw > 1.05 * (cut.mw - cut.mw_low)
    for result in (whole, cut):
        sigmas = [term.sigma for term in result.error_terms]
        assert np.linalg.norm(sigmas) == pytest.approx(result.mw_sigma)
        assert sigmas == sorted(sigmas, reverse=True)
        assert result.mw_high - result.mw_low == pytest.approx(3.29 * result.mw_sigma, rel=0.1)


def test_fewer_stations_widen_the_error():
    sigmas = [
        estimate(synthetic.make_network(distances=d)).mw_sigma for d in ([40], [30, 40, 50] * 3)
    ]
    assert sigmas[0] > 1.15 * sigmas[1]


def test_a_path_that_the_stations_contradict_is_adjusted_and_said():
    distances = np.array([12, 15, 20, 30, 45, 60, 80, 110, 150])
    made = synthetic.make_network(distances=distances)
    assert estimate(made).spreading_change is None
    for trace in made[0]:
        trace.data *= (distances[int(trace.stats.station[1])] / 30) ** -0.6
    result = estimate(made)
    assert "path_adjusted" in result.flags and "exponent changed by +0." in str(result)
    trend = np.polyfit(np.log10(distances), [each.mw for each in result.stations], 1)[0]
    assert -0.25 < trend <= 0 and result.spreading_change > 0.15  # from -0.6 / 1.5
    assert result.moment_n_m == pytest.approx(1e15, rel=0.25)


def test_a_record_that_ends_early_counts_with_a_wider_error():
    made = synthetic.make_network(3e19, 0.08, 10, distances=(40, 45, 50))
    whole = estimate(made)
    made[0].trim(endtime=synthetic.ORIGIN_TIME + 38)
    cut = estimate(made)
    assert len(cut.stations) == 3 and "short_window" in cut.flags
    assert cut.mw_sigma > whole.mw_sigma and cut.mw_low < whole.mw < cut.mw_high


def test_a_high_pass_filter_is_not_taken_for_the_plateau():
    def filtered(frequency):
        return 1 / (1 + (0.5 / frequency) ** 8) + 1e-7

    made = synthetic.make_network(3e17, 0.35, spectrum=filtered)
    for vertical, north, east in zip(*[iter(made[0])] * 3, strict=True):
        vertical.data = max(north.data, east.data, key=np.std) / 2
    result = estimate(made)
    assert all(each.band_low_hz > 0.4 for each in result.stations)
    assert result.mw_low < (np.log10(3e17) - 9.05) / 1.5 < result.mw_high


def test_a_held_depth_widens_the_error_toward_the_truth(preston):
    true, event = estimate_source(*preston), copy.deepcopy(preston[2])
    event.origins[0].depth = 10e3
    trusted = estimate_source(*preston[:2], event)
    event.origins[0].depth_type = "operator assigned"
    held = estimate_source(*preston[:2], event)
    assert held.mw == trusted.mw > true.mw + 0.25 and "depth_held" in held.flags
    assert held.mw_sigma > 1.2 * trusted.mw_sigma and held.mw_low < true.mw - 0.1
    event.origins[0].depth_type, event.origins[0].depth_errors.uncertainty = None, 4e3
    assert trusted.mw_sigma < estimate_source(*preston[:2], event).mw_sigma


def test_a_depth_that_locate_held_reaches_source(tmp_path):
    folder = EXAMPLES / "source"
    stations = ["--stations", folder / "stations.xml"]
    run("locate", folder / "picks.xml", *stations, "--depth", 10, "--out", tmp_path, "--no-report")
    found = run_json(
        "source", folder / "waveforms.mseed", *stations, "--event", tmp_path / "events.xml"
    )
    assert "depth_held" in found["events"][0]["flags"]


@pytest.mark.parametrize("size", [0.02, 0.1, 0.5])
@pytest.mark.parametrize("shape", ["step", "bump", "cycle"])
def test_a_step_or_a_pulse_at_every_station_does_not_raise_mw_unnoticed(shape, size):
    stream = io.read_waveforms(EXAMPLES / "response/waveforms.mseed")
    rest = EXAMPLES / "response/stations.xml", EXAMPLES / "simulate/event.csv"
    clean = estimate_source(stream, *rest)
    for trace in stream:
        peak = np.abs(trace.data - np.median(trace.data))
        phase = (trace.times() - trace.times()[peak.argmax()]) / 12
        added = {
            "step": phase > 0,
            "bump": np.exp(-((4 * phase - 2) ** 2)),
            "cycle": np.sin(2 * np.pi * phase) * (np.abs(phase - 0.5) < 0.5),
        }[shape]
        trace.data = trace.data + size * peak.max() * added
    found = estimate_source(stream, *rest)
    noticed = {"baseline_step", "long_period_noise", "long_period_excess"}
    assert not noticed & set(clean.flags)
    assert found.mw < clean.mw + 0.15 or noticed & set(found.flags)
