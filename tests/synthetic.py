"""Records with a known spectrum, made without the package's own physics."""

import numpy as np
from obspy import Stream, Trace, UTCDateTime
from obspy.core.event import Event, Origin
from obspy.core.inventory import Inventory, Network, Station

ORIGIN_TIME = UTCDateTime("2009-09-21T09:43:47")
LEAD_S = 40.0
DEPTH_KM = 10.0
VELOCITY_KM_S = 3.2


def make_event(depth_km=DEPTH_KM, time=ORIGIN_TIME):
    origin = Origin(time=time, latitude=0.5, longitude=10.0, depth=1e3 * depth_km)
    return Event(resource_id="smi:local/made", origins=[origin])


def place(distance_km, azimuth_deg):
    """Latitude and longitude near the equator, at a hypocentral distance from the event."""
    along = np.sqrt(distance_km**2 - DEPTH_KM**2)
    azimuth = np.radians(azimuth_deg)
    return 0.5 + along * np.cos(azimuth) / 110.574, 10 + along * np.sin(azimuth) / 111.32


def kumar_spectrum(frequency, moment, fc, fmax, n, distance_km):
    """SH displacement by equations 2 and 5 of Kumar et al. (2012), with their Q."""
    level = moment * 0.63 * 2 / (4 * np.pi * 2670 * 3200.0**3 * 1e3 * distance_km)
    path = np.exp(-np.pi * frequency**-0.02 * distance_km / (110 * VELOCITY_KM_S))
    return level * path / (1 + (frequency / fc) ** 2) / np.sqrt(1 + (frequency / fmax) ** n)


def wave(amplitude, arrival_s, duration_s, rng, rate=100.0, length_s=160.0):
    """Velocity with this displacement spectrum: a causal pulse, or noise of some duration."""
    size = round(length_s * rate)
    frequency = np.maximum(np.fft.rfftfreq(size, 1 / rate), 1e-3)
    cepstrum = np.fft.irfft(np.log(amplitude(frequency)))
    cepstrum[1 : size // 2] *= 2
    cepstrum[size // 2 + 1 :] = 0
    spectrum = np.exp(np.fft.rfft(cepstrum)) * 2j * np.pi * frequency
    spectrum[0] = 0
    burst = np.zeros(size)
    count = max(1, round(duration_s * rate))
    first = round((LEAD_S + arrival_s) * rate)
    burst[first : first + count] = rng.standard_normal(count)
    burst /= np.linalg.norm(burst)
    return np.fft.irfft(spectrum * np.fft.rfft(burst)) * rate


def make_station(code, transverse, azimuth_deg, rng, *, noise=1e-4, rate=100.0):
    """Z, N and E velocity of pure SH motion, over a little noise."""
    azimuth = np.radians(azimuth_deg)
    motions = {"Z": 0, "N": -np.sin(azimuth) * transverse, "E": np.cos(azimuth) * transverse}
    floor = noise * np.abs(transverse).max()
    header = {"station": code, "sampling_rate": rate, "starttime": ORIGIN_TIME - LEAD_S}
    return Stream(
        Trace(motion + floor * rng.standard_normal(transverse.size), header | {"channel": f"HH{c}"})
        for c, motion in motions.items()
    )


def make_network(
    moment=1e15, fc=3.0, fmax=15.0, n=6, distances=(20, 30, 45, 60, 80), *, spectrum=None, seed=0
):
    """A stream in m/s, its inventory and its event, for the model kumar2012."""
    rng = np.random.default_rng(seed)
    stream, stations = Stream(), []
    for i, distance in enumerate(distances):

        def amplitude(frequency, distance=distance):
            extra = 1 if spectrum is None else spectrum(frequency)
            return extra * kumar_spectrum(frequency, moment, fc, fmax, n, distance)

        azimuth = 25 + 70 * i
        transverse = wave(amplitude, distance / VELOCITY_KM_S, 0, rng)
        stream += make_station(f"S{i}", transverse, azimuth, rng)
        stations.append(Station(f"S{i}", *place(distance, azimuth), 0.0))
    return stream, Inventory([Network("", stations)]), make_event()
