"""Smoothed spectra of ground velocity, for a sensor's signal and its noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._arrays import Complexes, Floats
from quakesource._records._arrivals import Ray
from quakesource._records._rejection import MissingMetadata, Unusable
from quakesource._records._sensors import Component, Samples, Sensor
from quakesource._records._windows import Cut, Window, fast_size, filtered_velocity, high_pass

POINTS_PER_DECADE = 20
_HALF_WIDTH_DECADES = 0.1
# The lowest frequency fits this many cycles into the S window.
_CYCLES = 1.5
# SEED band codes of short-period sensors, whose corner a bare sensitivity does not give.
_SHORT_PERIOD_BANDS = ("D", "E", "G", "S")


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Fourier amplitude of ground velocity, in m. The noise is zero where none was recorded."""

    signal: Floats
    noise: Floats


@dataclass(frozen=True, eq=False)
class SensorSpectra:
    """`horizontal` is the root mean square of the horizontals that there are."""

    frequency_hz: Floats
    horizontal: Spectrum | None
    transverse: Spectrum | None
    vertical: Spectrum | None
    horizontals: int


def measure_spectra(sensor: Sensor, cut: Cut, ray: Ray) -> SensorSpectra:
    frequency = _frequencies(sensor, cut)
    corner_hz = 0.5 * _CYCLES / cut.signal.length_s
    signal = _smoothed_power(cut, cut.signal, ray, frequency, corner_hz, np.inf)
    noise = dict.fromkeys(signal, np.zeros_like(frequency))
    if cut.noise is not None:
        # Below what a short noise window resolves, its level is taken to continue.
        resolved = np.maximum(frequency, min(1 / cut.noise.length_s, frequency[-1]))
        power = _smoothed_power(cut, cut.noise, ray, resolved, corner_hz, cut.noise.end)
        stretch = _effective_s(cut.signal) / _effective_s(cut.noise)
        noise = {name: stretch * each for name, each in power.items()}
    found = {name: Spectrum(np.sqrt(signal[name]), np.sqrt(noise[name])) for name in signal}
    horizontals = min(2, sum(not component.vertical for component in cut.components))
    return SensorSpectra(frequency, found.get("H"), found.get("T"), found.get("Z"), horizontals)


def _frequencies(sensor: Sensor, cut: Cut) -> Floats:
    low = _CYCLES / cut.signal.length_s
    high = min(c.instrument.highest_hz(0.5 / sensor.dt_s) for c in cut.components)
    if any(c.instrument.order == 1 and not c.instrument.shape_known for c in cut.components):
        short_period = len(sensor.id.band) == 2 and sensor.id.band[0] in _SHORT_PERIOD_BANDS
        low = max(low, 1.5 if short_period else 0.05)
    first = np.ceil(POINTS_PER_DECADE * np.log10(low))
    last = np.floor(POINTS_PER_DECADE * (np.log10(high) - _HALF_WIDTH_DECADES / 2))
    if last - first < 4:
        raise Unusable(f"{1 / sensor.dt_s:g} samples/s are too few for this window")
    return 10 ** (np.arange(first, last + 1) / POINTS_PER_DECADE)


def _effective_s(window: Window) -> float:
    return window.length_s - 5 / 8 * (window.rise_s + window.fall_s)


def _smoothed_power(
    cut: Cut, window: Window, ray: Ray, centres_hz: Floats, corner_hz: float, until: float
) -> dict[str, Floats]:
    middle = (window.start + window.end) / 2
    pieces = [next(p for p in c.pieces if p.start <= middle <= p.end) for c in cut.components]
    dt_s = pieces[0].dt_s
    if not np.allclose([piece.dt_s for piece in pieces], dt_s, rtol=1e-4):
        raise Unusable("its components differ in sampling rate")
    size = fast_size(2 * round(window.length_s / dt_s) + 2)
    frequency = np.fft.rfftfreq(size, dt_s)[1:]
    frequency = frequency[frequency <= 1.1 * centres_hz[-1]]
    spectra = []
    for component, piece in zip(cut.components, pieces, strict=True):
        velocity = filtered_velocity(piece, component.instrument.order, window, corner_hz, until)
        recorded = _transform(velocity.between(window.start, window.end), window, size, frequency)
        shape = component.instrument(frequency, component.instrument.order)
        spectra.append(recorded / (shape * high_pass(np.maximum(frequency, corner_hz), corner_hz)))
    power = direction_power(cut.components, np.array(spectra), ray.back_azimuth_deg)
    return {n: _smooth(frequency, p, centres_hz, window.length_s) for n, p in power.items()}


def _transform(samples: Samples, window: Window, size: int, frequency_hz: Floats) -> Complexes:
    spectrum = np.fft.rfft(samples.values * window.taper(samples), size)[1 : frequency_hz.size + 1]
    # Components need not be sampled at the same instants.
    delay = np.exp(-2j * np.pi * frequency_hz * (samples.start - window.start))
    return spectrum * delay * samples.dt_s


def direction_power(
    components: tuple[Component, ...], spectra: Complexes, back_azimuth_deg: float
) -> dict[str, Floats]:
    """Power of the horizontals (H), of SH (T) and of the vertical (Z), as far as they are known."""
    if all(component.vertical or component.horizontal for component in components):
        vertical = spectra[[component.vertical for component in components]]
        horizontal = spectra[[component.horizontal for component in components]]
        flat = [component for component in components if component.horizontal]
        letters, azimuths = [c.letter for c in flat], [c.azimuth_deg for c in flat]
    else:
        north_east_down = _untilt(components, spectra)
        horizontal, vertical = north_east_down[:2], north_east_down[2:]
        letters, azimuths = ["N", "E"], [0.0, 90.0]
    found = {"H": horizontal, "Z": vertical}
    known = [i for i, azimuth in enumerate(azimuths) if azimuth is not None][:2]
    if "T" in letters:
        found["T"] = horizontal[[letters.index("T")]]
    elif len(known) == 2:
        angles = np.radians(np.array(azimuths, dtype=float)[known] - back_azimuth_deg)
        axes = np.column_stack([np.cos(angles), np.sin(angles)])
        if abs(np.linalg.det(axes)) > 0.5:
            found["T"] = np.linalg.inv(axes)[1:] @ horizontal[known]
    return {name: np.mean(np.abs(rows) ** 2, axis=0) for name, rows in found.items() if len(rows)}


def _untilt(components: tuple[Component, ...], spectra: Complexes) -> Complexes:
    if len(components) == 3 and all(c.azimuth_deg is not None for c in components):
        azimuth, dip = np.radians(np.array([(c.azimuth_deg, c.dip_deg) for c in components])).T
        axes = np.column_stack(
            [np.cos(dip) * np.cos(azimuth), np.cos(dip) * np.sin(azimuth), np.sin(dip)]
        )
        if abs(np.linalg.det(axes)) > 0.5:
            return np.linalg.inv(axes) @ spectra
    raise MissingMetadata("its components are tilted, and do not span three known directions")


def _smooth(frequency_hz: Floats, power: Floats, centres_hz: Floats, length_s: float) -> Floats:
    """Mean power about each centre. The mean of its logarithm would read a noisy spectrum low.

    A mean across a steep slope reads high, so the ratio to a first trend is averaged.
    """
    trend = _band_means(frequency_hz, power, centres_hz, _HALF_WIDTH_DECADES, 1 / length_s)
    logs, log_centres = np.log(np.maximum(trend, 1e-300)), np.log(centres_hz)
    ratio = power / np.exp(np.interp(np.log(frequency_hz), log_centres, logs))
    return trend * _band_means(frequency_hz, ratio, centres_hz, _HALF_WIDTH_DECADES, 1 / length_s)


def _band_means(
    frequency_hz: Floats, values: Floats, centres_hz: Floats, decades: float, least_hz: float
) -> Floats:
    half = np.maximum(
        centres_hz * np.sinh(decades * np.log(10)), np.minimum(least_hz, centres_hz / 2)
    )
    edges = np.searchsorted(frequency_hz, np.column_stack([centres_hz - half, centres_hz + half]))
    edges = np.minimum(edges, [values.size - 1, values.size])
    sums = np.add.reduceat(np.append(values, 0.0), edges.ravel())[::2]
    return sums / np.maximum(edges[:, 1] - edges[:, 0], 1)
