"""Smoothed spectra of ground velocity, for a sensor's signal and its noise."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource import _core
from quakesource._base import Floats
from quakesource._domain import Unusable
from quakesource._records._arrivals import Ray
from quakesource._records._baseline import baseline_steps_m_s2
from quakesource._records._rotation import directions
from quakesource._records._sensors import Sensor
from quakesource._records._windows import Cut, Window, before_p

POINTS_PER_DECADE = 20
_HALF_WIDTH_DECADES = 0.1
# The lowest frequency fits this many cycles into the S window.
_CYCLES = 1.5
# The high-pass filter reads this many cycles of its corner on each side of a window.
_MARGIN_CYCLES = 0.75
# The share of the power at which noise usually ends the band.
_DROWNED = 0.02
# SEED band codes of short-period sensors, whose corner a bare sensitivity does not give.


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Fourier amplitude of ground velocity, in m. The noise is zero where none was recorded."""

    signal: Floats
    noise: Floats


@dataclass(frozen=True, eq=False)
class SensorSpectra:
    """`horizontal` is the root mean square of the horizontals that there are.

    `stepped` says that a change of baseline drowns the lowest frequency.
    """

    frequency_hz: Floats
    horizontal: Spectrum | None
    transverse: Spectrum | None
    vertical: Spectrum | None
    horizontals: int
    stepped: bool


def sensor_spectra(
    sensor: Sensor, cut: Cut, ray: Ray, low_hz: float = 0.0, quantum: float | None = None
) -> SensorSpectra:
    """The spectra from `low_hz`, or from the lowest frequency that the window resolves.

    The noise is at least that of rounding the samples to a `quantum`.
    """
    frequency = _frequencies(sensor, cut, low_hz)
    corner_hz = max(low_hz, _CYCLES / cut.signal.length_s) / 2
    sums = directions(cut.components, ray.back_azimuth_deg)
    signal = _power(cut, cut.signal, sums, frequency, corner_hz)
    noise = np.zeros_like(signal)
    if cut.noise is not None:
        # Below what a short noise window resolves, its level is taken to continue.
        resolved = np.maximum(frequency, min(1 / cut.noise.length_s, frequency[-1]))
        stretch = cut.signal.length_s / cut.noise.length_s
        noise = stretch * _power(cut, cut.noise, sums, resolved, corner_hz)
    if quantum is not None:
        response = np.abs(cut.components[0].instrument(frequency, 1))
        noise = np.maximum(noise, (quantum / response) ** 2 / 12 * cut.dt_s * cut.signal.length_s)
    steps = baseline_steps_m_s2(cut, before_p(ray), cut.signal.end + _MARGIN_CYCLES / corner_hz)
    stepped = False
    if steps.any():
        squares = [np.mean((np.array(rows) @ steps) ** 2) for rows in sums.values()]
        drift = np.outer(squares, (2 * np.pi * frequency) ** -4)
        stepped = bool((drift > np.maximum(noise, _DROWNED * signal))[:, 0].any())
        noise = np.maximum(noise, drift)
    if not np.isfinite([signal, noise]).all():
        raise Unusable("its spectrum overflows; check the samples and the response")
    found = dict(zip(sums, map(Spectrum, np.sqrt(signal), np.sqrt(noise)), strict=True))
    return SensorSpectra(
        frequency, found.get("H"), found.get("T"), found.get("Z"), len(sums.get("H", ())), stepped
    )


def _frequencies(sensor: Sensor, cut: Cut, low_hz: float) -> Floats:
    low = max(low_hz, _CYCLES / cut.signal.length_s, lowest_trusted_hz(sensor))
    high = min(c.instrument.highest_hz(0.5 / cut.dt_s) for c in cut.components)
    first = math.ceil(POINTS_PER_DECADE * math.log10(low))
    last = math.floor(POINTS_PER_DECADE * (math.log10(high) - _HALF_WIDTH_DECADES / 2))
    if last - first < 4:
        raise Unusable(f"{1 / cut.dt_s:g} samples/s are too few for this window")
    return 10 ** (np.arange(first, last + 1) / POINTS_PER_DECADE)


def lowest_trusted_hz(sensor: Sensor) -> float:
    """Where a velocimeter that is known by its sensitivity alone may cease to be flat."""
    return max(each.instrument.flat_from_hz for each in sensor.components)


def _power(
    cut: Cut,
    window: Window,
    sums: dict[str, list[list[float]]],
    centres_hz: Floats,
    corner_hz: float,
) -> Floats:
    middle, margin = (window.start + window.end) / 2, _MARGIN_CYCLES / corner_hz
    channels, intervals = [], []
    for component in cut.components:
        piece = next(p for p in component.pieces if p.start <= middle <= p.end)
        around = piece.between(window.start - margin, min(window.limit, window.end + margin))
        channels.append((around.values, around.start - window.start, component.instrument))
        intervals.append(piece.dt_s)
    if max(intervals) > 1.0001 * min(intervals):
        raise Unusable("its components differ in sampling rate")
    shape = (intervals[0], window.length_s, window.rise_s, window.fall_s, corner_hz)
    power = np.empty((len(sums), centres_hz.size))
    _core.window_power(channels, shape, list(sums.values()), centres_hz, _HALF_WIDTH_DECADES, power)
    return power
