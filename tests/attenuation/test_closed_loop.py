"""Records simulated from a known model give that model back."""

import numpy as np
import pytest
from obspy import Stream
from obspy.core.event import Catalog, Event, Origin
from obspy.core.inventory import Inventory, Network, Station
from obspy.geodetics import gps2dist_azimuth

from commands import run
from made_records import placed
from quakesource.attenuation import fit_attenuation
from quakesource.io import read_flatfile
from quakesource.model import load_model
from quakesource.motion import simulate_accelerograms
from quakesource.source import estimate_source
from synthetic import ORIGIN_TIME

GAINS = 10 ** np.linspace(-0.25, 0.25, 10)
KNOWN = load_model("atkinson-boore1995").replace(
    magnitude_range=None,
    distance_range_km=None,
    source={
        "spectrum": "brune",
        "stress_drop_mpa": 8,
        "duration_weights": None,
        "magnitude_offset": None,
    },
    path={"duration": None, "duration_s_per_km": 0.03},
    site={
        "kappa_s": 0.02,
        "stations": [{"name": f"S{i}", "amplification": [[1, g]]} for i, g in enumerate(GAINS)],
    },
)


def made_network(events=36):
    rng = np.random.default_rng(4)
    places = np.column_stack([rng.uniform(-0.3, 0.3, GAINS.size), np.linspace(0, 3.5, GAINS.size)])
    stations = [Station(f"S{i}", *place, 0) for i, place in enumerate(places)]
    stream, catalog, magnitudes = Stream(), [], rng.uniform(3.8, 4.6, events)
    for number, magnitude in enumerate(magnitudes):
        time, epicentre = ORIGIN_TIME + 3600 * number, (rng.uniform(-0.2, 0.2), rng.uniform(0, 3.5))
        origin = Origin(time=time, latitude=epicentre[0], longitude=epicentre[1], depth=1e4)
        catalog.append(Event(resource_id=f"smi:local/e{number:02}", origins=[origin]))
        for station, place in zip(stations, places, strict=True):
            distance = np.hypot(gps2dist_azimuth(*epicentre, *place)[0] / 1e3, 10)
            options = {"model": KNOWN, "station": station.code, "dt_s": 0.01, "components": "NE"}
            made = simulate_accelerograms(magnitude, distance, **options)
            for trace in placed(made, distance, rng, noise=1e-4, p_waves=0.2, origin_time=time):
                trace.stats.station = station.code
                stream += trace
    return stream, Inventory([Network("XX", stations)]), Catalog(catalog), magnitudes


@pytest.fixture(scope="module")
def loop(tmp_path_factory):
    """The folder that `spectra` and `attenuation` fill with default options, and the truth."""
    stream, inventory, catalog, _ = network = made_network()
    folder = tmp_path_factory.mktemp("loop")
    stream.write(folder / "records.mseed", "MSEED")
    inventory.write(folder / "stations.xml", "STATIONXML")
    catalog.write(folder / "events.xml", "QUAKEML")
    inputs = ["--stations", folder / "stations.xml", "--event", folder / "events.xml"]
    output = ["--no-report", "--out"]
    run(
        "spectra", folder / "records.mseed", *inputs, "--units", "m/s2", *output, folder / "spectra"
    )
    run("attenuation", folder / "spectra", "--model", "atkinson1993", *output, folder)
    return folder, network


@pytest.mark.filterwarnings("ignore:too few records")
def test_the_coefficients_come_back(loop):
    folder, (*_, magnitudes) = loop
    result = fit_attenuation(
        read_flatfile(folder / "spectra"), hinges_km=[70, 130], model="atkinson1993"
    )

    assert result.spreading == pytest.approx((1, 0, 0.5), abs=0.1)
    assert result.q0 == pytest.approx(680, rel=0.15)
    assert result.q_exponent == pytest.approx(0.36, abs=0.07)
    assert result.kappa_s == pytest.approx(0.02, abs=0.005)
    assert result.stress_drop_mpa == pytest.approx(8, rel=0.3)
    sites = np.array([site.log_amplification for site in result.sites], dtype=float)
    np.testing.assert_allclose(np.nanmean(sites, axis=1), np.log10(GAINS), atol=0.02)
    assert np.mean([event.mw for event in result.events] - magnitudes) == pytest.approx(0, abs=0.07)


def test_the_model_of_the_commands_predicts_and_measures_like_the_known_one(loop):
    folder, (stream, inventory, catalog, magnitudes) = loop
    model = load_model(folder / "model.toml")
    grid = (np.geomspace(1, 15, 9), 4.2, [20, 100, 300])
    ratio = model.fourier_spectrum(*grid) / KNOWN.fourier_spectrum(*grid)
    assert np.abs(np.log10(ratio)).max() < 0.06
    measured = estimate_source(stream, inventory, catalog[0], model=model)
    assert measured.mw == pytest.approx(magnitudes[0], abs=0.1)
