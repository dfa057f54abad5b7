"""Flatfiles from a known curve, made without the package's own physics."""

import numpy as np

from quakesource.io import Flatfile


def made_flatfile(
    events=60,
    stations=15,
    each=8,
    *,
    scatter=0.0,
    distances_km=(10, 600),
    spreading=(1.2, 0.1, 0.5),
    frequency=(1, 1.6, 2.5, 4, 6.3, 10),
    seed=0,
):
    """The flatfile and its log site terms. Hinges are at 70 and 130 km, and Q = 600 f^0.4."""
    rng, frequency = np.random.default_rng(seed), np.array(frequency, dtype=float)
    event = np.repeat(np.arange(events), each)
    station = np.concatenate([rng.choice(stations, each, replace=False) for _ in range(events)])
    distance = np.exp(rng.uniform(*np.log(distances_km), event.size))
    shares = np.log10(
        [np.minimum(distance, 70), np.clip(distance / 70, 1, 13 / 7), np.maximum(distance / 130, 1)]
    )
    loss = np.pi * np.log10(np.e) * np.outer(distance, frequency**0.6) / (600 * 3.5)
    sites = rng.normal(0, 0.15, (stations, frequency.size))
    sites -= sites.mean(axis=0)
    corners = rng.uniform(2, 5, (events, 1))
    sources = rng.uniform(-3, -1, (events, 1)) + np.log10(
        frequency**2 / (1 + (frequency / corners) ** 2)
    )
    # Part of a record's scatter is the same at all frequencies, as in real ones.
    noise = (
        scatter
        * np.sqrt(0.5)
        * (rng.standard_normal(loss.shape) + rng.standard_normal((event.size, 1)))
    )
    logs = sources[event] + sites[station] - (np.array(spreading) @ shares)[:, None] - loss + noise
    names = [
        np.array([f"{kind}{i:05}" for i in numbers])
        for kind, numbers in (("E", event), ("S", station))
    ]
    return Flatfile(*names, distance, frequency, 10**logs, "horizontal"), sites
