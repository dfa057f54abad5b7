import pickle

import numpy as np
import pytest

from commands import run
from quakesource import InputError
from quakesource.model import PRESETS, load_model


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_printed_preset_loads_as_itself(tmp_path, name, encoding):
    path = tmp_path / "mine.toml"
    path.write_text(run("model", name).stdout, encoding=encoding, newline="\r\n")
    assert load_model(path) == load_model(name) == pickle.loads(pickle.dumps(load_model(name)))


def test_any_name_survives_the_file(tmp_path):
    model = load_model().replace(name='a "b"\\\n\x7f é 😀')
    (tmp_path / "m.toml").write_text(model.to_toml(), encoding="utf-8")
    assert load_model(tmp_path / "m.toml") == model


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[path]\nq_0 = 100", "path.q_0 is not a known key; did you mean q0"),
        ("[paths]\nq0 = 100", "paths is not a known key"),
        ("[source]\nvelocity_km_s = 3500", "source.velocity_km_s must be .* at most 8, got 3500"),
        ("[source]\ndensity_g_cm3 = nan", "source.density_g_cm3 must be"),
        ('[path]\nq0 = "high"', "path.q0 must be a number"),
        ("[path]\nspreading = [1, 0.5]", "one exponent more than there are hinges"),
        ("[path]\nspreading = [1, 0, 1]\nhinges_km = [130, 70]", "70 follows 130"),
        ("[site]\namplification = [[1, 2], [3]]", r"site.amplification\[2\] must hold 2 values"),
        ("[path]\nq0 = 1,5", "not valid TOML.*line 2"),
        ("format_version = 2\n[path]", "format_version 2.*upgrade"),
        ("", "holds no model"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(InputError, match=f"m.toml.*{message}"):
        load_model(tmp_path / "m.toml")


def test_a_misspelt_preset_is_named():
    with pytest.raises(InputError, match="did you mean kumar2012"):
        load_model("kumar")


def test_spreading_is_continuous_and_direct_from_deep_events():
    path = load_model("generic").path
    np.testing.assert_allclose(path.geometric_spreading([10, 100, 400]), [0.1, 0.01, 0.005])
    assert path.geometric_spreading(400, depth_km=150) == pytest.approx(1 / 400)


def test_spreading_with_the_other_sign_gives_a_warning(tmp_path):
    (tmp_path / "m.toml").write_text("[path]\nspreading = [-1, -0.5]\nhinges_km = [100]\n")
    assert "makes waves grow" in run("simulate", "--model", tmp_path / "m.toml").stderr
