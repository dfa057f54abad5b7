"""A stretch of a sensor's record as ground velocity, in any pass band."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quakesource._arrays import Complexes, Floats
from quakesource._records._arrivals import Ray
from quakesource._records._baseline import baseline_steps_m_s2
from quakesource._records._response import Instrument
from quakesource._records._rotation import directions
from quakesource._records._windows import Cut, before_p

# Each corrected record has an instrument of its own; these let them share their corrections.
_UNIT_GAINS = [Instrument(order, 1.0) for order in range(3)]


def taper(count: int, rise: int, fall: int) -> Floats:
    """Ones, between cosine ramps of `rise` and `fall` samples."""
    weights = np.ones(count)
    for ramp in (weights[:rise], weights[::-1][:fall]):
        ramp *= np.sin(0.5 * np.pi * (np.arange(ramp.size) + 0.5) / max(1, ramp.size)) ** 2
    return weights


@dataclass(frozen=True, eq=False)
class Velocity:
    """The transform of each direction of motion. `rows` says which belong to each component."""

    start: float
    dt_s: float
    count: int
    frequency_hz: Floats
    transform: Complexes
    rows: dict[str, slice]
    steps_m_s2: Floats

    def index(self, time: float) -> int:
        return min(max(round((time - self.start) / self.dt_s), 0), self.count)

    def above(self, corner_hz: float, gain: Floats | float = 1.0) -> Floats:
        """Velocity in m/s, through a four-pole high-pass filter without phase shift."""
        ratio = np.square(np.square(self.frequency_hz / corner_hz))
        passed = self.transform * (gain * ratio / np.sqrt(1 + ratio**2))
        return np.fft.irfft(passed)[:, : self.count]


def _correction(instrument: Instrument, length: int, dt_s: float) -> Complexes:
    """From samples to velocity, above 0 Hz. What anti-alias filters removed is not restored."""
    frequency = np.arange(1, length // 2 + 1, dtype=np.float64) / (length * dt_s)
    response = instrument(frequency, 1)
    beyond = frequency / instrument.highest_hz(0.5 / dt_s) - 1
    kept = np.cos(0.5 * np.pi * np.clip((beyond - 0.05) / 0.15, 0, 1)) ** 2 * (beyond < 0.2)
    return np.asarray(np.divide(kept, response, out=np.zeros_like(response), where=response != 0))


# A network's channels come round again with each event; long records would fill the memory.
_kept_correction = lru_cache(maxsize=256)(_correction)
_LONGEST_KEPT = 2**15


def ground_velocity(cut: Cut, ray: Ray, start: float, end: float, margin_s: float) -> Velocity:
    """Correct the samples from `start` to `end`, with a tapered margin where there is room."""
    first = max(start - margin_s, *(piece.start for piece in cut.pieces))
    last = min(end + margin_s, *(piece.end for piece in cut.pieces))
    parts = [piece.between(first, last).values for piece in cut.pieces]
    count, dt_s = min(map(len, parts)), cut.dt_s
    samples = np.array([part[:count] for part in parts])
    # Without a margin, a short ramp still keeps the ends from ringing; it must spare the S onset.
    least_s = min(0.01 * count * dt_s, ray.origin_time + ray.s_s - first)
    ramps = (max(start - first, least_s, dt_s), max(last - end, 0.01 * count * dt_s))
    weights = taper(count, *(round(ramp / dt_s) for ramp in ramps))
    samples = (samples - (samples @ weights / weights.sum())[:, None]) * weights

    least = count + min(count, round(margin_s / dt_s))
    length = min(odd << max(1, (-(-least // odd) - 1).bit_length()) for odd in (1, 3, 5))
    frequency = np.arange(length // 2 + 1, dtype=np.float64) / (length * dt_s)
    transform = np.fft.rfft(samples, length)
    transform[:, 0] = 0
    correction = _kept_correction if length <= _LONGEST_KEPT else _correction
    for row, component in zip(transform, cut.components, strict=True):
        instrument = component.instrument
        if instrument.corrected:
            row[1:] *= correction(_UNIT_GAINS[instrument.order], length, dt_s) / instrument.gain
        else:
            row[1:] *= correction(instrument, length, dt_s)

    sums = directions(cut.components, ray.back_azimuth_deg)
    flat, upright = sums.get("H", []), sums.get("Z", [])
    rows = {"horizontal": slice(0, len(flat)), "vertical": slice(len(flat), len(flat + upright))}
    present = {name: each for name, each in rows.items() if each.stop > each.start}
    turned = (np.array(flat + upright) @ transform.view(np.float64)).view(np.complex128)
    steps = np.array(flat + upright) @ baseline_steps_m_s2(cut, before_p(ray), last)
    return Velocity(first, dt_s, count, frequency, turned, present, steps)
