"""A catalogue with its records on disk, as counts in miniSEED."""

import numpy as np
from obspy import Stream, Trace
from obspy.core.inventory import Channel, Inventory, Network, Response, Station

from synthetic import DEPTH_KM, LEAD_S, ORIGIN_TIME, VELOCITY_KM_S, kumar_spectrum, place, wave

GAIN = 1e9
_KINDS = 8


def write_archive(folder, events, stations, *, apart_s=3600.0, length_s=90.0, sds=False):
    """One file for each event, or SDS day files. Returns the command's input arguments."""
    rng = np.random.default_rng(0)
    distances = np.linspace(15, 80, stations)
    kinds = [
        [[_counts(kind, distance, length_s, rng) for _ in "ZNE"] for distance in distances]
        for kind in range(min(events, _KINDS))
    ]
    (folder / "waveforms").mkdir(parents=True)
    rows = ["id,time,latitude,longitude,depth_km,magnitude"]
    for number in range(events):
        time, kind = ORIGIN_TIME + number * apart_s, number % _KINDS
        rows.append(f"e{number},{time},0.5,10,{DEPTH_KM},{_magnitude(kind)}")
        header = {"network": "XX", "sampling_rate": 100.0, "starttime": time - LEAD_S}
        stream = Stream(
            Trace(values, header | {"station": f"S{code}", "channel": f"HH{letter}"})
            for code, components in enumerate(kinds[kind])
            for letter, values in zip("ZNE", components, strict=True)
        )
        if not sds:
            stream.write(folder / "waveforms" / f"e{number}.mseed", "MSEED")
        for trace in stream if sds else ():
            day, stats = trace.stats.starttime, trace.stats
            path = folder / f"waveforms/{day.year}/XX/{stats.station}/{stats.channel}.D"
            path.mkdir(parents=True, exist_ok=True)
            with (path / f"{trace.id}.D.{day.year}.{day.julday:03d}").open("ab") as file:
                trace.write(file, "MSEED")
    (folder / "events.csv").write_text("\n".join(rows) + "\n")
    _inventory(distances).write(folder / "stations.xml", "STATIONXML")
    files = ["--stations", folder / "stations.xml", "--event", folder / "events.csv"]
    return [folder / "waveforms", *files]


def _magnitude(kind):
    return 2.5 + 0.2 * kind


def _counts(kind, distance_km, length_s, rng):
    moment = 10 ** (1.5 * _magnitude(kind) + 9.1)
    fc = 3.0 * (1e15 / moment) ** (1 / 3)

    def amplitude(frequency):
        return kumar_spectrum(frequency, moment, fc, 20.0, 4, distance_km)

    velocity = wave(amplitude, distance_km / VELOCITY_KM_S, 2.0, rng, length_s=length_s)
    return np.round(GAIN * velocity + 20 * rng.standard_normal(velocity.size)).astype(np.int32)


def _inventory(distances):
    poles = [-0.037 + 0.037j, -0.037 - 0.037j]
    response = Response.from_paz([0j, 0j], poles, GAIN, input_units="M/S", output_units="COUNTS")
    stations = []
    for code, distance in enumerate(distances):
        at = (*place(distance, 25 + 70 * code), 0.0)
        channels = [Channel(f"HH{letter}", "", *at, 0, response=response) for letter in "ZNE"]
        stations.append(Station(f"S{code}", *at, channels=channels))
    return Inventory([Network("XX", stations)])
