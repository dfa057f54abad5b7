"""Telling a digitiser's counts from samples in a physical unit."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats

_LOOKED_AT, _LEAST = 2000, 20
# Single precision keeps the fractions of smaller numbers.
_EXACT_BELOW = 2.0**17


def steps_by_counts(values: Floats) -> bool:
    """Whether samples are whole numbers, but for a mean or a trend that was removed."""
    middles = np.arange(1, values.size - 1, max(1, values.size // _LOOKED_AT))
    triples = np.asarray(values)[middles + np.array([[-1], [0], [1]])].astype(np.float64)
    bends = np.diff(triples[:, (np.abs(triples) < _EXACT_BELOW).all(axis=0)], 2, axis=0)[0]
    bends = bends[np.abs(bends) > 0.5]
    return bends.size >= _LEAST and bool(np.mean(np.abs(bends - np.round(bends)) < 0.05) > 0.95)
