"""What a standard seismograph would have written, from another instrument's record."""

from __future__ import annotations

import math

import numpy as np

from quakesource._domain import Instrument, Samples
from quakesource._records._correction import ground_transform, ramp
from quakesource._records._sensors import Component

#: The seconds at each end of a simulated record that are tapered.
EDGE_S = 1.0
_LOW_CUT_HZ = (0.02, 0.05)
_FINEST_S = 0.005
# A period of 0.8 s and a damping of 0.7, in nm for each metre of ground displacement.
_WOOD_ANDERSON = Instrument(
    0, 1e9, np.zeros(2, complex), np.array([-5.49779 - 5.60886j, -5.49779 + 5.60886j])
)
_LEAD_S = 5.0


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


def wood_anderson_nm(component: Component, start: float, end: float) -> float | None:
    """The largest swing from zero of a Wood-Anderson record whose magnification is 1."""
    around = (piece.between(start - _LEAD_S, end + EDGE_S) for piece in component.pieces)
    samples = max(around, key=lambda each: each.values.size)
    if samples.values.size * samples.dt_s < 3 * EDGE_S:
        return None
    record = as_written_by(_WOOD_ANDERSON, samples, component.instrument).between(start, end)
    return float(np.abs(record.values).max(initial=0)) or None
