"""Clusters of events with known corners, seen through resonant sites with their own kappa.

The spectra are made without the package's own physics. Records are counts in miniSEED.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from obspy import Stream, Trace
from obspy.core.inventory import Channel, Inventory, Network, Response, Station

from synthetic import ORIGIN_TIME

VS_KM_S, VP_KM_S, DENSITY = 3.5, 6.06, 2800.0
RATE, LEAD_S, LENGTH_S, GAIN = 100.0, 15.0, 40.96, 1e9
_SIZE = round(RATE * LENGTH_S)
_FREQUENCY = np.maximum(np.fft.rfftfreq(_SIZE, 1 / RATE), 1e-3)
_KM_PER_DEGREE = 111.195


@dataclass(frozen=True)
class MadeCluster:
    """`events` and `sites` hold the truth, and `inputs` the arguments of `estimate_sources`."""

    events: pd.DataFrame
    sites: pd.DataFrame
    inputs: tuple[Path, Path, Path]
    picks: Path

    @property
    def arguments(self):
        """Those of the command."""
        waveforms, stations, events = self.inputs
        return [waveforms, "--stations", stations, "--event", events, "--picks", self.picks]


def site_gain(site, frequency_hz):
    """A station's resonance and kappa, for horizontal motion."""
    bump = np.exp(-0.5 * (np.log10(frequency_hz / site.resonance_hz) / 0.12) ** 2)
    return (1 + (site.peak - 1) * bump) * np.exp(-np.pi * site.kappa_s * frequency_hz)


def write_cluster(
    folder,
    events=40,
    stations=8,
    *,
    seed=0,
    magnitudes=(2.2, 4.2),
    depths_km=(3.0, 11.0),
    width_km=4.0,
    stress_mpa=3.0,
    stress_sigma=0.35,
    stress_per_km=0.0,
    t_star_per_km=0.0,
    q=300.0,
    falloff=2.0,
    sharpness=1.0,
    noise_counts=3.0,
):
    """One file for each event, with stations 8 to 40 km away.

    `stress_sigma` and `stress_per_km` are the scatter of log10 stress drop and its rise with depth.
    `t_star_per_km` is the extra loss, in s, for each km by which a source is shallower than the
    deepest. The P corner is 1.5 times that of S.
    """
    rng, folder = np.random.default_rng(seed), Path(folder)
    sites = _sites(stations, rng)
    depth, mw = rng.uniform(*depths_km, events), rng.uniform(*magnitudes, events)
    scatter = rng.normal(0, stress_sigma, events) + stress_per_km * (depth - np.mean(depths_km))
    stress, moment = stress_mpa * 10**scatter, 10 ** (1.5 * mw + 9.05)
    north, east = rng.uniform(-width_km / 2, width_km / 2, (2, events))
    truth = pd.DataFrame(
        {
            "id": [f"e{number}" for number in range(events)],
            "time": [str(ORIGIN_TIME + 3600 * number) for number in range(events)],
            "latitude": north / _KM_PER_DEGREE,
            "longitude": 10 + east / _KM_PER_DEGREE,
            "depth_km": depth,
            "mw": mw,
            "moment_n_m": moment,
            "stress_drop_mpa": stress,
            "fc_hz": 372.4 * VS_KM_S * (16 / 7 * 1e6 * stress / moment) ** (1 / 3),
            "t_star_s": t_star_per_km * (depths_km[1] - depth),
        }
    )
    (folder / "waveforms").mkdir(parents=True)
    gains = np.array([site_gain(site, _FREQUENCY) for site in sites.itertuples()])
    picks = ["event,station,phase,time"]
    for number, event in enumerate(truth.itertuples()):
        offsets = (sites.north_km - north[number], sites.east_km - east[number], event.depth_km)
        distances = np.sqrt(sum(each**2 for each in offsets)).to_numpy()
        motion = _motion(event, distances, gains, (q, falloff, sharpness), rng)
        counts = np.round(GAIN * motion + rng.normal(0, noise_counts, motion.shape))
        time, stream = ORIGIN_TIME + 3600 * number, Stream()
        header = {"network": "XX", "sampling_rate": RATE, "starttime": time - LEAD_S}
        for code, components, km in zip(
            sites.code, counts.astype(np.int32), distances, strict=True
        ):
            for letter, values in zip("ZNE", components, strict=True):
                stream.append(Trace(values, header | {"station": code, "channel": f"HH{letter}"}))
            for phase, speed in (("P", VP_KM_S), ("S", VS_KM_S)):
                picks.append(f"{event.id},XX.{code},{phase},{time + km / speed}")
        stream.write(folder / "waveforms" / f"{event.id}.mseed", "MSEED")
    inputs = (folder / "waveforms", folder / "stations.xml", folder / "events.csv")
    _inventory(sites).write(inputs[1], "STATIONXML")
    truth[["id", "time", "latitude", "longitude", "depth_km"]].to_csv(inputs[2], index=False)
    (folder / "picks.csv").write_text("\n".join(picks) + "\n")
    return MadeCluster(truth, sites, inputs, folder / "picks.csv")


def _sites(count, rng):
    distance, azimuth = np.linspace(8, 40, count), 2.4 * np.arange(count)
    return pd.DataFrame(
        {
            "code": [f"S{number}" for number in range(count)],
            "north_km": distance * np.cos(azimuth),
            "east_km": distance * np.sin(azimuth),
            "resonance_hz": 10 ** rng.uniform(0.2, 1.1, count),
            "peak": rng.uniform(1.5, 5, count),
            "kappa_s": rng.uniform(0.01, 0.05, count),
        }
    )


def _motion(event, distances_km, gains, shape, rng):
    """Velocity by station and component. Each wave is a decaying burst of noise."""
    q, falloff, sharpness = shape
    times = np.arange(_SIZE) / RATE - LEAD_S
    motion = np.zeros((distances_km.size, 3, _SIZE))
    for speed, radiation, corner_hz, shares in (
        (VP_KM_S, 0.44, 1.5 * event.fc_hz, (0.85, 0.2, 0.2)),
        (VS_KM_S, 0.55, event.fc_hz, (0.5, 0.707, 0.707)),
    ):
        level = (
            2 * radiation * event.moment_n_m / (4e12 * np.pi * DENSITY * speed**3 * distances_km)
        )
        level = level * 10 ** rng.normal(0, 0.12, level.size)
        source = (1 + (_FREQUENCY / corner_hz) ** (falloff * sharpness)) ** (-1 / sharpness)
        t_star = distances_km / (q * speed) + event.t_star_s
        amplitude = level[:, None] * source * gains * np.exp(-np.pi * np.outer(t_star, _FREQUENCY))
        # The causal pulse with that spectrum.
        cepstrum = np.fft.irfft(np.log(amplitude))
        cepstrum[:, 1 : _SIZE // 2] *= 2
        cepstrum[:, _SIZE // 2 + 1 :] = 0
        pulse = np.exp(np.fft.rfft(cepstrum)) * 2j * np.pi * _FREQUENCY
        since = times - distances_km[:, None, None] / speed
        bursts = rng.standard_normal(motion.shape) * (since >= 0) * np.exp(-np.abs(since) / 0.4)
        bursts *= np.array(shares)[:, None] / np.linalg.norm(bursts, axis=2, keepdims=True)
        motion += RATE * np.fft.irfft(pulse[:, None] * np.fft.rfft(bursts))
    return motion


def _inventory(sites):
    poles = [-0.037 + 0.037j, -0.037 - 0.037j]
    response = Response.from_paz([0j, 0j], poles, GAIN, input_units="M/S", output_units="COUNTS")
    stations = []
    for site in sites.itertuples():
        at = (site.north_km / _KM_PER_DEGREE, 10 + site.east_km / _KM_PER_DEGREE, 0.0)
        channels = [Channel(f"HH{letter}", "", *at, 0, response=response) for letter in "ZNE"]
        stations.append(Station(site.code, *at, channels=channels))
    return Inventory([Network("XX", stations)])
