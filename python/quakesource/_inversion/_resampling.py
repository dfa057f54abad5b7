"""The bootstrap over events. An event's records share its errors, so they are drawn together."""

from __future__ import annotations

import math

import numpy as np

from quakesource._base import Floats

# A replicate of a large catalogue draws about this many values, and is scaled to the whole.
_REPLICATE_VALUES, _LEAST_EVENTS = 25_000, 50


def event_draws(
    events: int, values: int, count: int, rng: np.random.Generator
) -> tuple[Floats, float]:
    """How often each of `count` replicates draws each event, of a catalogue of so many values.

    The second result scales a replicate's departure from the fit to that of a full-sized one.
    """
    drawn = min(events, max(_LEAST_EVENTS, round(events * _REPLICATE_VALUES / values)))
    weights = rng.multinomial(drawn, np.full(events, 1 / events), count).astype(np.float64)
    return weights, math.sqrt(drawn / events)


def central_intervals(draws: Floats) -> list[tuple[float, float]]:
    """The central 90% of each column."""
    ranks = (np.arange(len(draws)) + 1) / (len(draws) + 1)
    ends = [np.interp([0.05, 0.95], ranks, np.sort(column)).tolist() for column in draws.T]
    return [(low, high) for low, high in ends]
