"""The crust of a regional model gives the travel times of P and S."""

from types import SimpleNamespace

import numpy as np
import pytest

from quakesource import InputError
from quakesource._domain import Hypocentre
from quakesource._records._arrivals import trace_rays
from quakesource.model import PRESETS, RegionalModel, load_model

TWO_LAYERS = [[0, 3.0, 2.7, 6.0], [30, 3.0, 2.7, 6.0], [30, 4.5, 3.3, 8.0]]


def ray_to(latitude, model):
    place = SimpleNamespace(latitude=latitude, longitude=0.0, elevation_m=0.0)
    sensor = SimpleNamespace(place=place, id=SimpleNamespace(station="A", network=""))
    source = Hypocentre(time=0.0, latitude=0.0, longitude=0.0, depth_km=10.0, exact_time=True)
    return trace_rays(source, [sensor], [], model)[0]


def test_two_rows_at_one_depth_make_an_interface():
    model = RegionalModel(crust=TWO_LAYERS)
    assert np.array(model._layers()).tolist() == [[0, 30], [6, 8], [3, 4.5]]
    assert [model._rock_at(depth) for depth in (29.9, 30)] == [(3.0, 2.7), (4.5, 3.3)]


def test_p_and_s_are_predicted_each_from_its_own_velocities():
    model = RegionalModel(crust=TWO_LAYERS)
    near, far = ray_to(0.2, model), ray_to(3.0, model)
    assert (near.p_s, near.s_s) == pytest.approx(near.distance_km / np.array([6, 3]), abs=1e-3)
    heads = [far.epicentral_km / b + 50 * np.sqrt(a**-2 - b**-2) for a, b in [(6, 8), (3, 4.5)]]
    assert (far.p_s, far.s_s) == pytest.approx(heads, abs=1e-3)


@pytest.mark.parametrize("preset", PRESETS)
def test_one_ratio_gives_p_in_any_model(preset):
    model = load_model(preset)
    assert "vp_over_vs" not in model.to_dict()
    usual, stated = ray_to(0.5, model), ray_to(0.5, model.replace(vp_over_vs=1.9))
    assert (usual.s_s / usual.p_s, usual.s_s / stated.p_s) == pytest.approx((1.73, 1.9), rel=1e-12)


@pytest.mark.parametrize("keys", [{"crust": TWO_LAYERS}, {"vp_over_vs": 1.8}])
def test_p_velocities_survive_a_file(keys, tmp_path):
    model = RegionalModel(**keys)
    (tmp_path / "model.toml").write_text(model.to_toml(), encoding="utf-8")
    assert load_model(tmp_path) == model


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"crust": TWO_LAYERS, "vp_over_vs": 1.8}, "vp_over_vs cannot be given together"),
        ({"crust": [[0, 6.0, 2.7, 3.5]]}, r"crust\[1\] has P at 3.5 km/s, no faster than S"),
        ({"crust": [*TWO_LAYERS, [40, 4.5, 3.3]]}, r"crust\[4\] must hold 4 values, got 3"),
        ({"crust": [*TWO_LAYERS, [30, 4.6, 3.3, 8.1]]}, "third row at 30 km"),
        ({"crust": TWO_LAYERS[::-1]}, "rising order, but 0 follows 30"),
        ({"vp_over_vs": 0.58}, "vp_over_vs must be at least"),
    ],
)
def test_an_impossible_crust_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        RegionalModel(**keys)
