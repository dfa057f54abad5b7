"""Catalogues of results as `source` gives them, made without any record."""

from dataclasses import fields

import numpy as np
from obspy import UTCDateTime

from quakesource._base import restored
from quakesource._domain import Event
from quakesource.model import load_model
from quakesource.source import SourceResult, StationSource
from quakesource.source._catalog import as_catalog

BLANK_STATION = {f.name: None for f in fields(StationSource) if not f.name.startswith("_")}


def made_results(count, terms, *, scatter=0.1, seen=lambda event, station: True, seed=0):
    """`terms` and `scatter` are in log10 moment. Every tenth event has failed."""
    rng = np.random.default_rng(seed)
    for number in range(count):
        mw = 1.5 + rng.exponential(0.5)
        origin = {
            "id": f"e{number}",
            "time": str(UTCDateTime(2020, 1, 1) + 9000 * number),
            "latitude": rng.normal(46, 0.2),
            "longitude": rng.normal(8, 0.3),
            "depth_km": rng.uniform(2, 15),
            "catalog_magnitude": round(1.2 * mw - 0.6 + rng.normal(0, 0.15), 1),
            "catalog_magnitude_type": "ML",
        }
        if number % 10 == 9:
            reason = f"no record covers event e{number} at {origin['time']}"
            yield SourceResult(**origin, reason=reason).to_dict()
            continue
        used = [i for i in range(len(terms)) if seen(number, i)]
        sizes = mw + (np.asarray(terms)[used] + rng.normal(0, scatter, len(used))) / 1.5
        stations = [
            BLANK_STATION
            | {
                "station": f"XX.S{i}",
                "latitude": 46 + np.sin(i) / 2,
                "longitude": 8 + np.cos(3 * i),
            }
            | {"mw": size, "moment_n_m": 10 ** (1.5 * size + 9.1), "weight": 1 / len(used)}
            | {"distance_km": 10.0 + 2 * i, "flags": []}
            for i, size in zip(used, sizes.tolist(), strict=True)
        ]
        mw, fc_hz = float(sizes.mean()), 10 ** (2.1 - mw / 2 + rng.normal(0, 0.12))
        moment, resolved = 10 ** (1.5 * mw + 9.1), fc_hz < 20
        result = SourceResult(
            **origin,
            mw=mw,
            mw_sigma=0.15,
            moment_n_m=moment,
            fc_hz=fc_hz if resolved else None,
            fc_low_hz=0.8 * fc_hz if resolved else 20.0,
            stress_drop_mpa=7e-6 / 16 * moment * (fc_hz / 1303) ** 3 if resolved else None,
            velocity_km_s=3.5,
            flags=() if resolved else ("fc_unresolved",),
        )
        rejected = [{"station": "XX.BAD", "channels": "HH?", "reason": f"clipped: HHZ at {number}"}]
        yield result.to_dict() | {"stations": stations, "rejected": rejected}


def as_result(events, corrections=()):
    """The `SourceCatalog` of such rows."""
    results = [restored(SourceResult, each) for each in events]
    settings = {"method": "joint", "model": load_model().to_dict()}
    return as_catalog(results, [Event(id=each.id) for each in results], settings, corrections)
