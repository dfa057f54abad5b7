"""A stretch of a sensor's record as ground velocity, in any pass band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._base import Complexes, Floats
from quakesource._records._arrivals import Ray
from quakesource._records._baseline import baseline_steps_m_s2
from quakesource._records._correction import ground_transform, high_pass
from quakesource._records._rotation import directions
from quakesource._records._windows import Cut, before_p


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
        passed = self.transform * (gain * high_pass(self.frequency_hz, corner_hz))
        return np.fft.irfft(passed)[:, : self.count]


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
    frequency, transform = ground_transform(
        samples,
        dt_s,
        [component.instrument for component in cut.components],
        order=1,
        ramps_s=ramps,
        padding_s=min(count * dt_s, margin_s),
    )

    sums = directions(cut.components, ray.back_azimuth_deg)
    flat, upright = sums.get("H", []), sums.get("Z", [])
    rows = {"horizontal": slice(0, len(flat)), "vertical": slice(len(flat), len(flat + upright))}
    present = {name: each for name, each in rows.items() if each.stop > each.start}
    turned = (np.array(flat + upright) @ transform.view(np.float64)).view(np.complex128)
    steps = np.array(flat + upright) @ baseline_steps_m_s2(cut, before_p(ray), last)
    return Velocity(first, dt_s, count, frequency, turned, present, steps)
