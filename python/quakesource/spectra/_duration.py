"""How long the S waves last: to 90% of their energy, and as random vibration counts it."""

from __future__ import annotations

import math

import numpy as np

from quakesource._base import Floats

ENERGY_SHARE = 0.9
# Shaking has died down once the last quarter of a span holds less than this share of its energy.
_SPENT = 0.02
_GROWTH = 1.25


def shaking_span(power: Floats, noise_power: float, least: int) -> tuple[int, bool]:
    """Samples until the shaking has died down, and whether it does so within those given."""
    count = min(least, power.size)
    while True:
        tail = power[3 * count // 4 : count]
        late, whole = tail.sum() - 2 * noise_power * tail.size, power[:count].sum()
        if late <= _SPENT * whole or count == power.size:
            return count, bool(late <= 5 * _SPENT * whole)
        count = min(math.ceil(_GROWTH * count), power.size)


def energy_end(excess_power: Floats) -> int:
    """The number of samples that hold 90% of the energy."""
    energy = np.cumsum(excess_power)
    return int(np.argmax(energy >= ENERGY_SHARE * energy.max())) + 1


def effective_duration_s(velocity: Floats, dt_s: float) -> float:
    """The length of steady Gaussian noise whose spectrum would fluctuate as much as the rows'."""
    squares = (velocity / np.abs(velocity).max()) ** 2
    fourth = np.maximum(np.sum(squares**2, axis=1), 1e-300)
    return float(dt_s * min(np.mean(3 * squares.sum(axis=1) ** 2 / fourth), velocity.shape[1]))


def rms_duration_s(velocity: Floats, dt_s: float, noise_power: float = 0.0) -> float:
    """The duration with which random vibration gives the peak from the energy; NaN if none does.

    Atkinson (1993), equations 2.6 and 2.8 to 2.10.
    """
    top = int(np.abs(velocity).argmax())
    energy = dt_s * (np.sum(velocity**2) - noise_power * velocity.size)
    before = np.flatnonzero(np.signbit(velocity[1:]) != np.signbit(velocity[:-1]))
    after = int(np.searchsorted(before, top))
    if energy <= 0 or not 0 < after < before.size:
        return math.nan
    pair = before[after - 1 : after + 1]
    crossings = pair + velocity[pair] / (velocity[pair] - velocity[pair + 1])
    half_period_s = dt_s * (crossings[1] - crossings[0])
    duration = least = float(energy / velocity[top] ** 2)
    for _ in range(20):
        root = math.sqrt(2 * math.log(max(2.0, duration / half_period_s)))
        duration = least * (root + np.euler_gamma / root) ** 2
    return duration
