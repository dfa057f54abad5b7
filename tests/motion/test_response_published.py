"""`quakesource response` against the spectra that agencies published for the same records."""

import json
import re

import numpy as np
import pytest

from commands import read_rows, run_json

G = 9.80665


def spectra(records, periods, resample, dampings=(0.05,)):
    lists = [",".join(map(str, values)) for values in (periods, dampings)]
    options = ["--periods", lists[0], "--damping", lists[1], "--resample", resample]
    return run_json("response", *records, *options)


def assert_within(ours, theirs, tolerance):
    worst = np.abs(np.array(ours) / np.array(theirs, dtype=float) - 1).max()
    assert worst < tolerance


@pytest.mark.parametrize("index", [0, 1])
def test_peer_west2(shared, index):
    folder = shared / "accelerograms" / "peer_west2"
    case = json.loads((folder / "peer_nga_west2.json").read_text())[index]
    records = [folder / name for name in case["fnames"]]
    result = spectra(records, case["period"], "linear", (0.05, 0.02))
    ours = {each["damping"]: each["rotd50_m_s2"] for each in result["pairs"][0]["by_damping"]}
    assert result["rotd50_m_s2"] == ours[0.05]
    for published in case["spectra"]:
        assert_within(ours[published["damping"]], G * np.array(published["rotd50"]), 1e-3)
    for component, name in zip(result["components"], ("h1", "h2"), strict=True):
        assert_within(component["psa_m_s2"], G * np.array(case["spectra"][1][name]), 1e-3)


def test_peer_east(shared):
    folder = shared / "accelerograms" / "peer_east"
    rows = read_rows(folder / "RSN10590_rotd50.csv")
    result = spectra([folder], [row["period_s"] for row in rows], "none")
    assert_within(np.array(result["rotd50_m_s2"]) / G, [row["rotd50_g"] for row in rows], 1e-3)
    assert "holds spectra" in result["warnings"][0]


def test_boore(shared):
    folder = shared / "accelerograms" / "boore_smc"
    rows = read_rows(folder / "A-CAT_spectra.csv")
    result = spectra([folder], [row["period_s"] for row in rows], "none")
    first, second = result["components"]
    for ours, column in (
        (first["psa_m_s2"], "psa_1_ar"),
        (second["psa_m_s2"], "psa_2_ar"),
        (result["rotd50_m_s2"], "rotd50"),
        (result["rotd100_m_s2"], "rotd100"),
    ):
        assert_within(100 * np.array(ours), [row[column] for row in rows], 5e-3)
    # The table rotates only the strongest samples, so its RotD0 can miss a peak and lie too low.
    ratios = 100 * np.array(result["rotd0_m_s2"]) / [float(row["rotd00"]) for row in rows]
    assert ratios.min() > 0.995
    assert np.mean(ratios < 1.005) > 0.8


@pytest.mark.parametrize(("resample", "shortest_s"), [("none", 0.05), ("linear", 0.0)])
def test_cesmd(shared, resample, shortest_s):
    """The table has three digits, and takes sub-steps at periods under ten samples."""
    folder = shared / "accelerograms" / "cesmd"
    text = (folder / "CE89146.V3").read_text()
    periods = text.split("Fourier amplitude spectra in")[0].split()[-100:][:78]
    result = spectra([folder], periods, resample)
    kept = np.array(periods, dtype=float) >= shortest_s
    blocks = re.split(r"Data of Sd.*", text)[1:]
    for component, block in zip(result["components"], blocks, strict=True):
        inches = np.array(component["sd_m"]) / 0.0254
        assert_within(inches[kept], np.array(block.split()[:78])[kept], 5e-3)
    assert_within([c["pgv_m_s"] for c in result["components"]], [0.0315, 0.00984, 0.02783], 1e-3)


@pytest.mark.parametrize("name", ["16840_H1", "16840_H2"])
def test_itaca(shared, name):
    folder = shared / "accelerograms" / "itaca"
    table = np.loadtxt(folder / f"{name}.rs", skiprows=1)
    dampings = (0.02, 0.05, 0.07, 0.1, 0.2, 0.3)
    result = spectra([folder / f"{name}.cor.acc"], table[:-1, 0], "none", dampings)
    (component,) = result["components"]
    ours = [each["psa_m_s2"] for each in component["by_damping"]]
    # The 2% column of H1 is faulty: it falls as low as half the 5% one.
    first = 1 if name == "16840_H1" else 0
    assert (table[:-1, 1] < 0.9 * table[:-1, 2]).any() == bool(first)
    assert_within(ours[first:], table[:-1, 1:].T[first:], 5e-3)
    assert_within(component["pgv_m_s"], table[-1, -1], 1e-3)  # the row of period -1


def test_a_folder_of_every_format_is_read_and_paired(shared):
    result = run_json("response", shared / "accelerograms", "--periods", "1")
    assert len(result["components"]) == 19
    assert not result["rejected"]
    assert "rotd50_m_s2" not in result
    stations = [pair["station"][:7] for pair in result["pairs"]]
    assert stations == ["CARSON-", "89146", "3623", "CCM", "Anaheim", "Brea - "]
    assert len(result["warnings"]) == 6
    assert all(warning.startswith("skipped") for warning in result["warnings"])
