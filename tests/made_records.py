"""Records simulated from a known model, placed at their S times."""

import numpy as np
from obspy import Stream, Trace

from quakesource.model import load_model
from quakesource.motion import simulate_accelerograms
from synthetic import ORIGIN_TIME, place

MODEL = load_model("atkinson1993")
DT_S, BEFORE_S = 0.01, 30.0


def made_stream(magnitude, distance_km, count, *, noise=0.0, p_waves=0.0, seed=0, letters="ZNE"):
    """`count` stations at one distance. `noise` is its rms over the peak of the S waves."""
    made = simulate_accelerograms(
        magnitude, distance_km, model=MODEL, trials=count, seed=seed, dt_s=DT_S, components=letters
    )
    stream = placed(made, distance_km, np.random.default_rng(seed), noise=noise, p_waves=p_waves)
    latitude, longitude = place(distance_km, 40.0)
    for trace in stream:
        trace.stats.coordinates = {"latitude": latitude, "longitude": longitude}
    return stream


def placed(made, distance_km, rng, *, noise, p_waves, origin_time=ORIGIN_TIME):
    """Simulated traces of one scenario, moved to their S time and given noise and P waves."""
    s_s = distance_km / MODEL.source.velocity_km_s
    peak = np.median([np.abs(trace.data).max() for trace in made])
    # Simulated records begin with a pad of silence.
    power = np.cumsum(np.sum([trace.data**2 for trace in made], axis=0))
    pad = int(np.searchsorted(power, 1e-3 * power[-1]))
    stream = Stream()
    for trace in made:
        s, p = (round((BEFORE_S + time) / DT_S) - pad for time in (s_s, s_s / 1.73))
        values = noise * peak * rng.standard_normal(s + 2 * len(trace) + 1000)
        values[s : s + len(trace)] += trace.data
        fading = np.exp(-3 * np.maximum(np.arange(len(trace)) - pad, 0) / (s - p))
        values[p : p + len(trace)] += p_waves * fading * trace.data
        header = {key: trace.stats[key] for key in ("network", "station", "channel", "units")}
        stream += Trace(values, header | {"delta": DT_S, "starttime": origin_time - BEFORE_S})
    return stream


def log_errors(flatfile, magnitude):
    truth = MODEL.fourier_spectrum(flatfile.frequency_hz, magnitude, flatfile.distance_km)
    if flatfile.component == "vertical":
        truth = truth / MODEL.site.horizontal_over_vertical(flatfile.frequency_hz)
    return np.log10(flatfile.amplitude_m_s / truth)
