"""Records simulated from a known model give that model back."""

import numpy as np
import pytest
from obspy import Stream
from obspy.core.event import Event, Origin
from obspy.core.inventory import Inventory, Network, Station
from obspy.geodetics import gps2dist_azimuth

from quakesource.attenuation import fit_attenuation
from quakesource.model import load_model
from quakesource.motion import simulate_accelerograms
from quakesource.source import estimate_source
from quakesource.spectra import measure_spectra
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
            for trace in simulate_accelerograms(magnitude, distance, **options):
                lead_s = (trace.stats.npts * 0.01 - KNOWN._window_s(magnitude, distance)) / 2
                trace.stats.station, trace.stats.starttime = (
                    station.code,
                    time + distance / 3.8 - lead_s,
                )
                trace.trim(time - 10, time + 160, pad=True, fill_value=0.0)
                trace.data += (
                    1e-4 * np.abs(trace.data).max() * rng.standard_normal(trace.stats.npts)
                )
                stream += trace
    return stream, Inventory([Network("XX", stations)]), catalog, magnitudes


def test_the_loop_closes():
    stream, inventory, catalog, magnitudes = made_network()
    flatfile = measure_spectra(stream, inventory, catalog, band_hz=(0.5, 20)).flatfile
    result = fit_attenuation(flatfile, hinges_km=[70, 130])

    assert result.spreading == pytest.approx((1, 0, 0.5), abs=0.1)
    assert result.q0 == pytest.approx(680, rel=0.15)
    assert result.q_exponent == pytest.approx(0.36, abs=0.07)
    assert result.kappa_s == pytest.approx(0.02, abs=0.005)
    assert result.stress_drop_mpa == pytest.approx(8, rel=0.3)
    sites = np.array([site.log_amplification for site in result.sites], dtype=float)
    np.testing.assert_allclose(np.nanmean(sites, axis=1), np.log10(GAINS), atol=0.02)
    assert np.mean([event.mw for event in result.events] - magnitudes) == pytest.approx(0, abs=0.07)

    grid = (np.geomspace(1, 15, 9), 4.2, [20, 100, 300])
    ratio = result.model.fourier_spectrum(*grid) / KNOWN.fourier_spectrum(*grid)
    assert np.abs(np.log10(ratio)).max() < 0.06
    measured = estimate_source(stream, inventory, catalog[0], model=result.model)
    assert measured.mw == pytest.approx(magnitudes[0], abs=0.1)
