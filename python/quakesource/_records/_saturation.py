"""Sensors that were pressed smoothly against a limit, and so have no flat tops.

The highest crests of free shaking thin out upward. Under a limit they crowd: their spread, by
Hill's (1975) estimator, is small, and far smaller than that of the crests beneath them.
The crests of a steady sine are level too, but are not blunted.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from quakesource._base import Floats
from quakesource._records._quantisation import quantum

_TOP, _CRESTS = 8, 32
_RANKS = np.arange(1, _CRESTS + 1)
# The spread of the top crests, and its share of that of the next: of one axis alone, and of
# two or three whose peaks lie within a factor of each other.
_CROWDED = {1: (0.02, 0.1), 2: (0.055, 0.18), 3: (0.085, 0.25)}
_SAME_LIMIT = 1.15
# Crests that do not reach this share of the peak are not crowded by any of those measures.
_NEAR_PEAK = 0.6
_LEAST_STEPS = 50
# The mean square of a half cycle over that of its crest, which is a half for a sine.
_BLUNT = 0.55


class _Crests(NamedTuple):
    peak: float
    top: float
    beneath: float
    fullness: float


def saturated_axes(axes: Mapping[str, Floats]) -> list[str]:
    """The codes of those of one sensor's axes whose crests crowd under a limit."""
    found = {code: crests for code, values in axes.items() if (crests := _crests(values))}
    highest = max((each.peak for each in found.values()), default=0.0)
    level = [code for code, each in found.items() if each.peak * _SAME_LIMIT > highest][:3]
    crowded = [
        code
        for group in (level, *([code] for code in found))
        if group and _are_crowded([found[code] for code in group])
        for code in group
    ]
    # The crests of a coarse digitiser are level for want of steps between them.
    return [
        code
        for code in dict.fromkeys(crowded)
        if found[code].peak > _LEAST_STEPS * (quantum(axes[code]) or 0)
    ]


def _are_crowded(axes: list[_Crests]) -> bool:
    spread, share = _CROWDED[len(axes)]
    _, top, beneath, fullness = np.mean(axes, axis=0)
    return bool(top < spread and top < share * beneath and fullness > _BLUNT)


def _crests(values: Floats) -> _Crests | None:
    if values.size <= 2 * _CRESTS:
        return None
    swing = values - values.mean()
    size = np.abs(swing)
    if np.count_nonzero(size > _NEAR_PEAK * size.max()) <= _TOP:
        return None
    positive = swing > 0
    starts = np.flatnonzero(positive[1:] != positive[:-1]) + 1
    if starts.size <= _CRESTS:
        return None
    heights = np.maximum.reduceat(size, starts)
    order = np.argsort(heights)[: -_CRESTS - 2 : -1]
    crests, top = heights[order], order[:_TOP]
    if not crests[-1] > 0:
        return None
    spacings = _RANKS * np.log(crests[:-1] / crests[1:])
    crossings = starts - size[starts] / (size[starts] + size[starts - 1])
    lengths = np.maximum(np.diff(crossings, append=values.size)[top], 1)
    squares = np.add.reduceat((size / crests[0]) ** 2, starts)[top]
    fullness = np.mean(squares / lengths * (crests[0] / crests[:_TOP]) ** 2)
    return _Crests(crests[0], spacings[:_TOP].mean(), spacings[_TOP:].mean(), fullness)
