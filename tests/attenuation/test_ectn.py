"""Against chapter 3 and Appendix B of Atkinson (1993)."""

import numpy as np
import pytest

from commands import read_rows, run, run_json
from quakesource.model import load_model


@pytest.fixture(scope="module")
def ectn(shared):
    return run_json(
        "attenuation", shared / "ectn/spectra.csv", "--hinges", "70,130", "--soil", "WEO"
    )


def test_the_trilinear_curve(ectn):
    assert np.all(np.abs(np.subtract(ectn["spreading"], [1.1, 0, 0.5])) <= [0.1, 0.2, 0])
    assert ectn["q0"] == pytest.approx(670, abs=100)
    assert ectn["q_exponent"] == pytest.approx(0.33, abs=0.07)
    assert ectn["mean_abs_residual"] == pytest.approx(0.14, abs=0.01)
    assert ectn["sigma"] == pytest.approx(0.20, abs=0.03)


def test_the_bilinear_curve():
    result = run_json("attenuation", "--example", "--form", "bilinear", "--hinges", 60)
    assert result["q0"] == pytest.approx(790, abs=100)


def test_the_site_terms_of_table_3_1(shared, ectn):
    ours = {
        site["station"]: site["log_amplification"][::3]
        for site in ectn["sites"]
        if site["records"] >= 3
    }
    rows = [row for row in read_rows(shared / "ectn/site_terms.csv") if row["station"] in ours]
    printed = [[float(row[column] or "nan") for column in "1248"] for row in rows]
    errors = np.array([ours[row["station"]] for row in rows], dtype=float) - printed
    assert np.isfinite(errors).sum() > 115 and np.sqrt(np.nanmean(errors**2)) <= 0.04


def test_the_magnitudes_of_appendix_b(shared, ectn):
    printed = {
        row["event"]: float(row["moment_magnitude"] or 9)
        for row in read_rows(shared / "ectn/events.csv")
    }
    errors = [e["mw"] - printed[e["id"]] for e in ectn["events"] if printed.get(e["id"], 9) < 4.5]
    assert len(errors) > 85 and np.sqrt(np.mean(np.square(errors))) <= 0.06


def test_saguenay_is_too_large_for_the_band(ectn):
    (event,) = [e for e in ectn["events"] if e["id"].startswith("A881125")]
    assert (event["mw"], event["flags"]) == (None, ["corner_below_band"])


def test_the_example_finds_the_gain_change_and_writes_a_model_that_runs(tmp_path):
    result = run_json("attenuation", "--example", "--monte-carlo", 2, "--out", tmp_path)
    late = {step["station"] for step in result["steps"] if "1989-10" <= step["time"] < "1990-04"}
    assert len(late & {"CKO", "GGN", "GRQ", "KLN", "LPQ", "TRQ", "WBO"}) >= 5
    assert load_model(tmp_path / "model.toml").to_dict() == result["model"]
    assert len(read_rows(tmp_path / "events.csv")) == 99
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<img") > 15

    scenario = ["--magnitude", 4, "--distance", 100, "--periods", 0.2]
    fitted, thesis = (
        run_json("simulate", "--model", model, *scenario)["scenarios"][0]["psa_m_s2"][0]
        for model in (tmp_path / "model.toml", "atkinson1993")
    )
    assert fitted == pytest.approx(thesis, rel=0.35)
    assert "Mw" in run("source", "--example", "--model", tmp_path / "model.toml").stdout
