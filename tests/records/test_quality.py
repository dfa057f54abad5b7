from types import SimpleNamespace

import numpy as np
import obspy
import pytest
from scipy import signal

from quakesource._domain._rejection import Unusable
from quakesource._domain._station import Samples
from quakesource._records._quality import check_samples
from quakesource._records._rotation import directions
from quakesource._records._sensors import Component


def shaking(seed):
    rng = np.random.default_rng(seed)
    sections = signal.butter(4, rng.uniform(0.02, 0.6), output="sos")
    values = signal.sosfilt(sections, rng.standard_normal(2000)) * signal.windows.hann(2000)
    return values / np.abs(values).max()


def check(values):
    check_samples({"HHE": Samples(0.0, 0.01, values)})
    return True


@pytest.mark.parametrize("peak", [8, 60, 3e3, 5e6, 3e7])
def test_sound_records_pass_at_any_resolution(peak):
    assert all(check(np.round(peak * shaking(seed))) for seed in range(60))


def test_a_slow_wave_is_not_clipped():
    assert check(np.round(1e3 * np.sin(np.arange(3000) / 150)))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("scale", [1e-4, 32_768])
def test_cut_peaks_are_caught_in_any_unit(seed, scale):
    with pytest.raises(Unusable, match="clipped"):
        check(scale * np.clip(shaking(seed), -0.5, 0.5))


@pytest.mark.parametrize("fill", ["zeros", "line"])
def test_filled_gaps_are_caught(fill):
    values = 1e5 * shaking(1)
    values[900:1000] = 0 if fill == "zeros" else np.linspace(values[900], values[999], 100)
    with pytest.raises(Unusable, match="filled gap of 1 s"):
        check(values)


@pytest.mark.parametrize("fill", ["interpolate", "latest"])
@pytest.mark.parametrize("dtype", ["i4", "f4"])
@pytest.mark.parametrize("seed", range(5))
def test_gaps_that_obspy_filled_are_caught_despite_rounding(fill, dtype, seed):
    trace = obspy.Trace((1e6 * shaking(seed) + 3e6).astype(dtype), {"delta": 0.01})
    start = trace.stats.starttime
    stream = obspy.Stream([trace.slice(None, start + 8), trace.slice(start + 9)])
    with pytest.raises(Unusable, match=r"filled gap of 1|clipped"):
        check(stream.merge(fill_value=fill)[0].data.astype(float))


def test_a_limit_that_is_not_the_extreme_is_still_clipping():
    values = np.round(np.clip(3e4 * np.sin(np.arange(2000) / 15), -2000, 2000))
    values[[100, 101, 700, 701]] = 2200, 2100, -2200, -2100
    with pytest.raises(Unusable, match="clipped"):
        check(values)


@pytest.mark.parametrize(
    "axes",
    [
        [(0, 0), (90, 0), (0, -90)],
        [(95, 0), (5, 0), (0, 90)],
        [(0, -35.26), (120, -35.26), (240, -35.26)],
    ],
    ids=["geographic", "left-handed", "galperin"],
)
def test_any_three_axes_give_the_same_motion(axes):
    north, east, down, back_azimuth = 1 + 2j, -3 + 1j, 0.5j, 40.0
    components = [Component("", "1", *axis, SimpleNamespace(), ()) for axis in axes]
    azimuth, dip = np.radians(axes).T
    spectra = np.cos(dip) * (north * np.cos(azimuth) + east * np.sin(azimuth)) + down * np.sin(dip)
    sums = directions(components, back_azimuth)
    power = [np.mean(np.abs(sums[name] @ spectra) ** 2) for name in "HZT"]
    angle = np.radians(back_azimuth)
    transverse = north * np.sin(angle) - east * np.cos(angle)
    assert power == pytest.approx([7.5, 0.25, abs(transverse) ** 2])
