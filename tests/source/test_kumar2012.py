from pathlib import Path

import numpy as np
import pytest

import synthetic
from commands import read_rows, run_json
from quakesource import scaling
from quakesource.source import estimate_source
from quakesource.source._methods._kumar import first_guess

APPENDIX = read_rows(Path(__file__).parents[1] / "data" / "kumar2012_appendix1.csv")
KUMAR = {"method": "kumar2012", "model": "kumar2012", "units": "m/s"}


def column(name):
    return np.array([float(row[name]) for row in APPENDIX])


def test_radii_and_stress_drops_of_appendix_1():
    radius = scaling.source_radius_m(column("fc_hz"), velocity_km_s=3.2)
    stress = scaling.stress_drop_mpa(1e-7 * column("m0_dyne_cm"), radius)
    np.testing.assert_allclose(radius, column("radius_m"), rtol=0.005)
    np.testing.assert_allclose(10 * stress, column("stress_drop_bar"), rtol=0.005)


def write_saf_network(folder, duration_s):
    """The paper's 24 solutions as SAF counts, with a table that gives each gain."""
    rng = np.random.default_rng(2012)
    table = ["station,latitude,longitude,gain (counts/(m/s))"]
    (folder / "saf").mkdir()
    for i, row in enumerate(APPENDIX):
        solution = [float(row[key]) for key in ("fc_hz", "fmax_hz", "n", "implied_distance_km")]
        moment, distance, azimuth = 1e-7 * float(row["m0_dyne_cm"]), solution[-1], 15.0 * i

        def amplitude(frequency, moment=moment, solution=solution):
            return synthetic.kumar_spectrum(frequency, moment, *solution)

        counts = 1e9 * synthetic.wave(amplitude, distance / 3.2, duration_s, rng)
        stream = synthetic.make_station(row["station"], counts, azimuth, rng)
        stream.write(str(folder / "saf" / f"{row['station']}.saf"), format="SAF")
        table.append("{},{},{},1e9".format(row["station"], *synthetic.place(distance, azimuth)))
    (folder / "stations.csv").write_text("\n".join(table))
    event = f"time,latitude,longitude,depth_km\n{synthetic.ORIGIN_TIME},0.5,10,10"
    (folder / "event.csv").write_text(event)


@pytest.mark.parametrize(("duration_s", "tolerance"), [(0, 0.03), (6, 0.2)], ids=["pulse", "noise"])
def test_saf_records_give_back_the_papers_solutions(tmp_path, duration_s, tolerance):
    write_saf_network(tmp_path, duration_s)
    files = ["--stations", tmp_path / "stations.csv", "--event", tmp_path / "event.csv"]
    options = ["--method", "kumar2012", "--model", "kumar2012"]
    event = run_json("source", tmp_path / "saf", *files, *options)["events"][0]
    found = {station["station"]: station for station in event["stations"]}
    truths = {name: column(name) for name in ("fc_hz", "fmax_hz", "n")}
    for name, truth in (truths | {"moment_n_m": 1e-7 * column("m0_dyne_cm")}).items():
        values = np.array([found[row["station"]][name] or np.inf for row in APPENDIX])
        assert np.median(np.abs(values / truth - 1)) < tolerance, name
    assert event["mw"] == pytest.approx(4.65, abs=0.06)


def test_first_guesses_are_the_peaks_of_velocity_and_snap():
    frequency = np.geomspace(0.1, 50, 400)
    displacement = 2e-4 / (1 + (frequency / 1.4) ** 2) / np.sqrt(1 + (frequency / 12) ** 8)
    fc, fmax, level = first_guess(frequency, displacement)
    assert (fc, fmax) == pytest.approx((1.4, 12), rel=0.03)
    assert level == pytest.approx(2e-4, rel=0.25)


@pytest.mark.parametrize("n", [3, 4, 8])
def test_fall_off_is_found_even_where_snap_has_no_peak(n):
    result = estimate_source(*synthetic.make_network(fmax=12, n=n), **KUMAR)
    assert (result.fc_hz, result.fmax_hz, result.n) == pytest.approx((3, 12, n), rel=0.06)


def test_only_sh_counts():
    stream, inventory, event = synthetic.make_network(distances=[30])
    plain = estimate_source(stream, inventory, event, **KUMAR)
    radial = 5 * np.roll(stream[1].data, 30)
    stream[1].data += radial * np.cos(np.radians(25))
    stream[2].data += radial * np.sin(np.radians(25))
    assert estimate_source(stream, inventory, event, **KUMAR).mw == pytest.approx(
        plain.mw, abs=0.01
    )


def test_fmax_beyond_the_band_is_null():
    result = estimate_source(*synthetic.make_network(fmax=500), **KUMAR)
    assert (result.fmax_hz, result.n) == (None, None)
    assert "fmax_unresolved" in result.flags
    assert result.fc_hz == pytest.approx(3, rel=0.05)
