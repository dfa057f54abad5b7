"""The high-pass filter that a corrected record has been through, where no header names it.

A source's displacement spectrum never falls toward long periods. A window's edges fill that fall
in, so it is sought in the spectrum of the whole record, under a Hann taper.
"""

from __future__ import annotations

import numpy as np

from quakesource._domain import Instrument, Samples
from quakesource._records._correction import ground_transform

_BINS_PER_DECADE = 10
_LEAST_CYCLES = 2
# In log10 amplitude: the least that a filter takes, and how near the top its slope ends.
_FALL, _NEAR_TOP = 0.7, 0.3
_CLEAR = 1.25


def filter_corner_hz(piece: Samples, instrument: Instrument) -> float:
    """The lowest frequency that is whole; 0 if nothing shows a filter."""
    length_s = piece.values.size * piece.dt_s
    frequency, (transform,) = ground_transform(
        piece.values[None],
        piece.dt_s,
        [instrument],
        order=0,
        ramps_s=(length_s / 2, length_s / 2),
        padding_s=0,
    )
    first = int(np.searchsorted(frequency, _LEAST_CYCLES / length_s))
    if frequency.size < first + 2:
        return 0.0
    # The top of the band holds the notches of anti-alias filters.
    decades = np.log10(max(frequency[-1] / 10 / frequency[first], 1.1))
    edges = np.unique((first * 10 ** np.arange(0, decades, 1 / _BINS_PER_DECADE)).astype(np.intp))
    power = np.add.reduceat(np.abs(transform) ** 2, edges) / np.diff(edges, append=frequency.size)
    # Single lines of a spectrum dip by chance.
    level = np.log10(np.convolve(np.pad(power, 1, "edge"), [0.25, 0.5, 0.25], "valid") + 1e-300) / 2
    top = np.maximum.accumulate(level[::-1])[::-1]
    valley = int(np.argmax(top - level))
    if top[valley] - level[valley] < _FALL:
        return 0.0
    whole = valley + int(np.argmax(level[valley:] > top[valley] - _NEAR_TOP))
    return float(_CLEAR * frequency[edges[whole]])
