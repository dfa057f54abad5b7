"""Files that earlier releases wrote still open, whole."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest

from commands import read_rows, run_json
from quakesource.io import read_flatfile
from quakesource.model import load_model

VERSIONS = sorted((Path(__file__).parent / "stored").glob("v*"))
pytestmark = pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)


def holds(found, stored):
    """Whether every stored value is there; a later release may add others."""
    if isinstance(stored, dict):
        return all(holds(found[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return all(holds(*pair) for pair in zip(found, stored, strict=True))
    return found == stored


def test_a_model_file(folder):
    stored = tomllib.loads((folder / "model.toml").read_text(encoding="utf-8"))
    del stored["format_version"]
    assert holds(load_model(folder / "model.toml").to_dict(), stored)


def test_a_flatfile(folder):
    rows, found = read_rows(folder / "flatfile.csv"), read_flatfile(folder / "flatfile.csv")
    bins = [name for name in rows[0] if name[0].isdigit()]
    millimetres = [[10 ** float(row[name] or "nan") for name in bins] for row in rows]
    np.testing.assert_allclose(1e3 * found.amplitude_m_s, millimetres)
    np.testing.assert_allclose(found.frequency_hz, np.array(bins, float), rtol=1e-3)
    np.testing.assert_allclose(found.distance_km, [float(row["distance_km"]) for row in rows])
    assert found.station.tolist() == [row["station"] for row in rows]
    assert found.component == "horizontal" and {"time", "depth_km"} <= set(found.details)


@pytest.mark.parametrize("name", ["result.json", "events.csv"])
def test_the_results_of_source(folder, name, tmp_path):
    stored = json.loads((folder / "result.json").read_text(encoding="utf-8"))["events"]
    run_json("scaling", folder / name, "--out", tmp_path, "--no-report")
    found = read_rows(tmp_path / "scaling.csv")
    assert [event["id"] for event in found] == [event["id"] for event in stored]
    for key in ("mw", "moment_n_m", "fc_hz", "stress_drop_mpa", "depth_km"):
        assert [float(row[key]) for row in found] == pytest.approx([each[key] for each in stored])


def test_a_hazard_job(folder):
    (site,) = run_json("hazard", folder / "job.toml")["sites"]
    assert len(site["curves"]) == 3 and len(site["uniform_hazard"]) == 2
