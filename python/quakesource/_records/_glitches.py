"""Samples that the logger or the archive made up: spikes, and zeros in place of lost data."""

from __future__ import annotations

import numpy as np

from quakesource._arrays import Floats, runs

_LEAST_FILL_S = 0.2
_LEAST_FILL = 10
# Samples on each side that show how lively the record is there.
_CONTEXT = 16
_WIDEST_SPIKE = 3
# An impulse that has passed an anti-alias filter rings by more than a tenth of its height.
_SPIKE_RATIO = 10.0


def least_fill(dt_s: float) -> int:
    """The number of samples from which a flat stretch may be a filled gap."""
    return max(_LEAST_FILL, round(_LEAST_FILL_S / dt_s))


def open_filled_gaps(values: Floats, dt_s: float) -> None:
    """Overwrite with NaN the runs of zeros that the motion breaks off for, or jumps to.

    Zeros into which it fades are those of a quiet, coarse or made record, and stay.
    """
    zero = values == 0
    if not least_fill(dt_s) <= np.count_nonzero(zero) < values.size:
        return
    starts, ends = runs(zero)
    long = ends - starts >= least_fill(dt_s)
    if not long.any():
        return
    steps = np.abs(np.diff(values))
    coarse = 10 * np.min(steps, where=steps > 0, initial=np.inf)
    lively = max(coarse, 0.02 * (np.nanmax(values) - np.nanmin(values)))
    for start, end in zip(starts[long], ends[long], strict=True):
        before, after = values[max(0, start - _CONTEXT) : start], values[end : end + _CONTEXT]
        offset = any(
            side.size and np.abs(side).min() > max(coarse, np.ptp(side)) for side in (before, after)
        )
        if offset or (before.size and np.ptp(before) > lively):
            values[start:end] = np.nan


def remove_spikes(values: Floats) -> int:
    """Draw a line through each spike, in place, and return how many there were."""
    if values.size < 5 * _CONTEXT:
        return 0
    steps = np.abs(np.diff(values))
    # A spike may straddle two blocks, so each is compared with its next neighbours but one.
    peaks = np.maximum.reduceat(steps, np.arange(0, steps.size, _CONTEXT))
    around = np.concatenate([peaks[2:4], peaks, peaks[-4:-2]])
    calm = np.maximum(around[:-4], around[4:])
    count = 0
    for block in np.flatnonzero((peaks > _SPIKE_RATIO * calm) & (calm > 0)):
        first = max(0, (block - 1) * _CONTEXT)
        near = steps[first : (block + 2) * _CONTEXT]
        jumps = np.flatnonzero(near > peaks[block] / _SPIKE_RATIO)
        if not jumps.size:  # mended with the block before
            continue
        left, right = first + jumps[0], first + jumps[-1] + 1
        returns = abs(values[right] - values[left]) < peaks[block] / _SPIKE_RATIO * (right - left)
        if 2 <= right - left <= _WIDEST_SPIKE + 1 and returns:
            values[left : right + 1] = np.linspace(values[left], values[right], right - left + 1)
            steps[left:right] = 0.0
            count += 1
    return count
