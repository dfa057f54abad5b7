import numpy as np
import pandas as pd
import pytest

from commands import read_rows, run, run_json
from quakesource._cli._options import EXAMPLES

OWN = """Event;M0 (dyne-cm);fc (Hz);Stress drop (bar);Depth (m);ML
a;1e19;>30;12;4000;1,7
b;1e20;16,5;31;9000;2,5
c;1e21;7,1;28;5000;3,1
d;1e22;3,6;35;12000;3,9
e;1e23;1,5;26;7000;4,5
f;1e24;0,75;33;8000;5,4
g;1e25;< 0,5;;6000;6,0
"""


def saved(folder, text):
    (folder / "own.csv").write_text(text, encoding="utf-8")
    return folder / "own.csv"


def test_the_example_writes_its_folder(tmp_path):
    assert "not rejected" in run("scaling", "--example", "--out", tmp_path).stdout
    assert len(read_rows(tmp_path / "scaling.csv")) == 7
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("data:image/svg") == 6


def test_every_form_of_the_results_of_source_gives_the_same_fit(tmp_path):
    data = EXAMPLES / "spectra"
    inputs = ["--stations", data / "stations.xml", "--event", data / "events.xml"]
    run("source", data / "waveforms.mseed", *inputs, "--out", tmp_path, "--no-report")
    found = [run_json("scaling", tmp_path / name) for name in ("", "events.csv", "result.json")]
    for each in found:
        assert each["event_count"] == 5
        assert each["mw_vs_catalog"]["slope"] == pytest.approx(found[0]["mw_vs_catalog"]["slope"])
        assert each["flags"] == found[0]["flags"]
    assert "overwrite" in run("scaling", tmp_path, "--out", tmp_path, code=2).stderr


def test_a_table_with_its_own_units_and_limits(tmp_path):
    result = run_json("scaling", saved(tmp_path, OWN), "--out", tmp_path / "out")
    assert (result["unresolved_count"], result["stress_vs_moment"]["count"]) == (2, 5)
    assert result["exponent"]["value"] == pytest.approx(-3, abs=0.1)
    assert result["catalog_magnitude_type"] == "ML"
    first, second, *_, last = read_rows(tmp_path / "out" / "scaling.csv")
    assert (first["fc_hz"], first["fc_low_hz"], first["stress_drop_low_mpa"]) == ("", "30", "1.2")
    assert (second["moment_n_m"], second["stress_drop_mpa"], second["depth_km"]) == (
        "1e+13",
        "3.1",
        "9",
    )
    assert last["fc_high_hz"] == "0.5"


def test_records_in_one_table_or_beside_the_events(tmp_path):
    rng = np.random.default_rng(0)
    rows = [
        (
            f"e{mw}",
            mw,
            10 ** (2.3 - mw / 2),
            station,
            fmax * rng.uniform(0.9, 1.1),
            rng.uniform(9, 90),
        )
        for mw in range(1, 7)
        for station, fmax in {"<b>": 10, "B": 20, "C": 30, "D": 15}.items()
    ]
    table = pd.DataFrame(rows, columns=["event", "Mw", "fc", "station", "fmax", "distance"])
    table.to_csv(tmp_path / "stations.csv", index=False)
    table.iloc[::4, :3].to_csv(tmp_path / "events.csv", index=False)
    one = run_json("scaling", tmp_path / "stations.csv", "--out", tmp_path / "out")
    assert one["exponent"]["value"] == pytest.approx(-3)
    assert one["exponent_p_value"] > 0.9
    assert one["fmax_variance"]["control"] == "site"
    assert run_json("scaling", tmp_path)["fmax_variance"] == one["fmax_variance"]
    assert "&lt;b&gt;" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("table", ["Mw,M0,fc\n4,1e22,2\n", "log M0 (dyne cm),fc\n22,2\n"])
def test_other_forms_of_the_moment(tmp_path, table):
    run("scaling", saved(tmp_path, table), "--out", tmp_path)
    assert float(read_rows(tmp_path / "scaling.csv")[0]["moment_n_m"]) == pytest.approx(1e15)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("M0,fc\n1e20,2\n", "(N m) or (dyne-cm)"),
        ("Mw,stress drop\n3,20\n", "(MPa) or (bar)"),
        ("Mw,fc\n3,high\n", "line 2"),
        ("Mw,fc,station\n3,2,A\n", "no column 'event'"),
        ("ML,fc\n3,2\n", "no column for"),
        ('{"command": "hazard"}', "not a result of"),
        ('{"command": ', "damaged JSON"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, table, message):
    assert message in run("scaling", saved(tmp_path, table), code=2).stderr
