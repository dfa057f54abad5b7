"""What a standard seismograph would have written, from another instrument's record."""

from __future__ import annotations

import math

import numpy as np

from quakesource._domain import Instrument, Samples
from quakesource._records._correction import ground_transform, ramp

#: The seconds at each end of a simulated record that are tapered.
EDGE_S = 1.0
_LOW_CUT_HZ = (0.02, 0.05)
_FINEST_S = 0.005


def as_written_by(seismograph: Instrument, samples: Samples, instrument: Instrument) -> Samples:
    """The record in the seismograph's units, sampled finely enough to read its peaks."""
    dt_s, count = samples.dt_s, samples.values.size
    times = np.arange(count) * dt_s
    level = samples.values - np.polyval(np.polyfit(times, samples.values, 1), times)
    frequency, (displacement,) = ground_transform(
        level[None],
        dt_s,
        [instrument],
        order=0,
        ramps_s=(EDGE_S,) * 2,
        padding_s=1 / _LOW_CUT_HZ[0],
    )
    top_hz = instrument.highest_hz(0.5 / dt_s)
    band = ramp(frequency, *_LOW_CUT_HZ) * ramp(frequency, top_hz, 0.6 * top_hz)
    displacement[1:] *= seismograph(frequency[1:], 0)
    finer = 1 << max(0, math.ceil(math.log2(dt_s / _FINEST_S)))
    trace = np.fft.irfft(displacement * band, 2 * (frequency.size - 1) * finer)
    return Samples(samples.start, dt_s / finer, trace[: (count - 1) * finer + 1] * finer)
