"""Zeros that the logger or the archive put in place of lost data."""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats, runs

_LEAST_FILL_S = 0.2
_LEAST_FILL = 10
# Samples on each side that show how lively the record is there.
_CONTEXT = 16


def least_fill(dt_s: float) -> int:
    """The number of samples from which a flat stretch may be a filled gap."""
    return max(_LEAST_FILL, round(_LEAST_FILL_S / dt_s))


def open_filled_gaps(values: Floats, dt_s: float) -> None:
    """Overwrite with NaN the runs of zeros that the motion breaks off for, or jumps to.

    Zeros into which it fades are those of a quiet, coarse or made record, and stay.
    """
    least = least_fill(dt_s)
    # A long run holds two neighbours of these few samples, as most records do not.
    probes = values[:: least // 2] == 0
    if not np.count_nonzero(probes[1:] & probes[:-1]) or not values.any():
        return
    starts, ends = runs(values == 0)
    long = ends - starts >= least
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
