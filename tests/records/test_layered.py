import numpy as np
import pytest

from quakesource._domain._crust import first_arrival_s

DISTANCES = np.array([0, 1, 30, 120, 900.0])


@pytest.mark.parametrize("depth", [0, 0.5, 12, 300])
def test_a_half_space_gives_straight_rays(depth):
    times = first_arrival_s(np.zeros(1), np.array([3.5]), depth, DISTANCES)
    np.testing.assert_allclose(times, np.hypot(DISTANCES, depth) / 3.5, atol=1e-3)


def test_the_head_wave_overtakes_the_direct_one():
    times = first_arrival_s(np.array([0, 30.0]), np.array([6.0, 8.0]), 10, DISTANCES)
    head = DISTANCES / 8 + 50 * np.sqrt(1 / 36 - 1 / 64)
    np.testing.assert_allclose(times, np.minimum(np.hypot(DISTANCES, 10) / 6, head), atol=1e-3)


def test_a_refracted_ray_takes_the_least_time():
    crossings = np.linspace(0, 40, 40_001)
    fermat = (np.hypot(crossings, 5) / 6 + np.hypot(40 - crossings, 4) / 3).min()
    time = first_arrival_s(np.array([0, 4.0]), np.array([3.0, 6.0]), 9, 40.0)
    assert time == pytest.approx(fermat, abs=1e-3)
