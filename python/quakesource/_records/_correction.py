"""Removing an instrument's response, which every job that needs a time series does here."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from quakesource._base import Complexes, Floats
from quakesource._domain import Instrument

# Each corrected record has an instrument of its own; these let them share their corrections.
_UNIT_GAINS = [Instrument(order, 1.0) for order in range(3)]
# Above the edge of the anti-alias filters, the correction fades out over this share of it.
_FADE = 0.125
_LONGEST_KEPT = 2**15


def taper(count: int, rise: int, fall: int) -> Floats:
    """Ones, between cosine ramps of `rise` and `fall` samples."""
    weights = np.ones(count)
    for ramp in (weights[:rise], weights[::-1][:fall]):
        ramp *= np.sin(0.5 * np.pi * (np.arange(ramp.size) + 0.5) / max(1, ramp.size)) ** 2
    return weights


def ramp(x: Floats, start: float, end: float) -> Floats:
    """Zero up to `start` and one from `end`, with a cosine between."""
    return np.sin(np.pi / 2 * np.clip((x - start) / (end - start), 0, 1)) ** 2


def high_pass(frequency_hz: Floats, corner_hz: float) -> Floats:
    """The gain of a four-pole Butterworth filter."""
    ratio = np.square(np.square(frequency_hz / corner_hz))
    return np.asarray(ratio / np.sqrt(1 + ratio**2))


def fast_length(least: int) -> int:
    """An even length that transforms quickly."""
    return min(odd << max(1, (-(-least // odd) - 1).bit_length()) for odd in (1, 3, 5))


def ground_transform(
    samples: Floats,
    dt_s: float,
    instruments: Sequence[Instrument],
    *,
    order: int,
    ramps_s: tuple[float, float],
    padding_s: float,
) -> tuple[Floats, Complexes]:
    """The frequencies, and for each row the transform of ground motion's `order`-th derivative.

    The offset is removed, the ends are tapered over `ramps_s`, and zeros follow for `padding_s`.
    """
    count = samples.shape[1]
    weights = taper(count, *(round(seconds / dt_s) for seconds in ramps_s))
    length = fast_length(count + round(padding_s / dt_s))
    level = samples @ weights / weights.sum()
    transform = np.fft.rfft((samples - level[:, None]) * weights, length)
    transform[:, 0] = 0
    inverse = _kept_inverse if length <= _LONGEST_KEPT else _inverse
    for row, instrument in zip(transform, instruments, strict=True):
        if instrument.corrected:
            row[1:] *= inverse(_UNIT_GAINS[instrument.order], length, dt_s, order) / instrument.gain
        else:
            row[1:] *= inverse(instrument, length, dt_s, order)
    return np.arange(length // 2 + 1, dtype=np.float64) / (length * dt_s), transform


def _inverse(instrument: Instrument, length: int, dt_s: float, order: int) -> Complexes:
    """Above 0 Hz. What anti-alias filters removed is not restored."""
    frequency = np.arange(1, length // 2 + 1, dtype=np.float64) / (length * dt_s)
    response, kept = instrument(frequency, order), np.ones(frequency.size)
    if instrument.has_filters:
        edge_hz = instrument.highest_hz(0.5 / dt_s)
        kept = ramp(frequency, (1 + _FADE) * edge_hz, edge_hz)
    return np.asarray(np.divide(kept, response, out=np.zeros_like(response), where=response != 0))


# A network's channels come round again with each event; long records would fill the memory.
_kept_inverse = lru_cache(maxsize=256)(_inverse)
