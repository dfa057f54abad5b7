"""One sensor's record of one event: its windows, its spectra and its duration."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, Mask, runs
from quakesource._domain import MissedShaking, Samples, SensorId, Unusable
from quakesource._records import (
    Cut,
    Ray,
    Sensor,
    Velocity,
    Window,
    before_p,
    check_samples,
    check_speed,
    cut_sensor,
    ground_velocity,
    lowest_trusted_hz,
    taper,
)
from quakesource.spectra import _duration
from quakesource.spectra._settings import BINS_PER_DECADE, Settings
from quakesource.spectra._smoothing import binned_power, centres_hz, log_shortfall

# A bin needs this many cycles in the window, which is never shorter than two of 1 Hz.
_CYCLES = 2.0
_LEAST_WINDOW_S = 2.0
_FALL = 0.2
# The shaking is followed for up to this many times its expected length.
_LONGEST = 3.0
_NEAR_KM = 100.0
_LEAST_NOISE_S, _LEAST_NOISE_SAMPLES = 1.0, 16
_NOISE_S, _SEGMENT_S = 30.0, 256 / 60
# Noise alone often passes the cut in a bin or two, and would then pass for a strong signal.
_LEAST_RUN = 3


@dataclass(frozen=True, eq=False)
class Motion:
    """Fourier acceleration in m/s, NaN where undefined, and the rms duration."""

    amplitude_m_s: Floats
    duration_s: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Record:
    """`motions` holds the components there are, over `bins`. Times count from the origin."""

    sensor: SensorId
    ray: Ray
    bins: range
    motions: dict[str, Motion]
    window_s: tuple[float, float]
    noise_window_s: tuple[float, float] | None
    energy_share: float
    flags: tuple[str, ...]
    trace: Samples | None


@dataclass(frozen=True)
class _Windows:
    """Samples of the noise and of all the S waves, and those of the ramp before their onset."""

    noise: slice | None
    shaking: slice
    rise: int


def measure_record(sensor: Sensor, ray: Ray, expected: Window, settings: Settings) -> Record:
    """Raise `Unusable`, with the reason, for a record that gives no amplitude."""
    cut = cut_sensor(sensor, ray, expected)
    dt_s, start, onset = cut.dt_s, cut.signal.start, ray.origin_time + ray.s_s
    end = min(start + _LONGEST * expected.length_s, *(piece.end for piece in cut.pieces))
    noise, noise_flags = _noise_span(cut, ray, settings)
    bins = _resolved(_recorded(sensor, cut, settings.bins), cut.signal.length_s)
    earliest = min(noise[0] if noise else start, ray.origin_time + ray.p_s)
    margin_s = 2 / centres_hz(bins)[0]
    velocity = ground_velocity(cut, ray, earliest, end, margin_s)
    first = velocity.index(start)
    windows = _Windows(
        slice(*map(velocity.index, noise)) if noise else None,
        slice(first, velocity.index(cut.signal.end)),
        round(min(cut.signal.rise_s, onset - start) / dt_s),
    )

    clear = _clear_velocity(velocity, windows, bins, settings)
    quiet = np.mean(clear[:, windows.noise] ** 2, axis=1) if noise else np.zeros(len(clear))
    power = np.sum(clear[:, first : velocity.index(end)] ** 2, axis=0)
    count, spent = _duration.shaking_span(power, quiet.sum(), windows.shaking.stop - first)
    excess = power[:count] - quiet.sum()
    if not excess.sum() > 0:
        raise _too_noisy(cut, settings)
    # The ramp that ends the window begins at the 90% point.
    flat = max(_duration.energy_end(excess), math.ceil(_LEAST_WINDOW_S / dt_s))
    length = min(round((1 + _FALL) * flat), velocity.count - first)
    weights = taper(length, windows.rise, round(_FALL * flat))
    share = np.sum(excess[:length] * weights[:count] ** 2) / excess.sum()
    share = float(np.clip(share, 0.5, 1))
    if (last := start + length * dt_s) > expected.end:
        pieces = zip(cut.components, cut.pieces, strict=True)
        check_samples(
            {c.code: piece.between(start, last) for c, piece in pieces}, " in the S window"
        )

    bins = _resolved(bins, min(flat, length) * dt_s)
    signal, background, bandwidth = _powers(velocity, windows, weights, bins, settings)
    motions = {}
    for name, rows in velocity.rows.items():
        total, unwanted = signal[rows].mean(axis=0), background[rows].mean(axis=0)
        defined = _in_runs(total > max(1.0, settings.min_snr**2) * unwanted)
        amplitude = np.sqrt(np.where(defined, total - unwanted, np.nan) / share)
        shaking = clear[rows, first : first + count]
        if settings.unbiased == "log":
            lasting_s = _duration.effective_duration_s(shaking[:, :length], dt_s)
            amplitude *= log_shortfall(bandwidth, lasting_s, len(shaking))
        pairs = zip(shaking, quiet[rows], strict=True)
        durations = [_duration.rms_duration_s(row, dt_s, level) for row, level in pairs]
        if defined.any():
            motions[name] = Motion(amplitude, math.prod(durations) ** (1 / len(durations)))
    if not motions:
        raise _too_noisy(cut, settings)

    # The noise window is chosen here, so the remarks of `cut_sensor` on its own do not apply.
    flags = [*sensor.flags, *(flag for flag in cut.flags if "noise" not in flag), *noise_flags]
    flags += ["pick_ignored"] if ray.pick_ignored else []
    flags += [] if spent else ["shaking_continues"]
    flags += ["one_horizontal"] if velocity.rows.get("horizontal") == slice(0, 1) else []
    origin = ray.origin_time
    return Record(
        sensor=sensor.id,
        ray=ray,
        bins=bins,
        motions=motions,
        window_s=(start - origin, last - origin),
        noise_window_s=(noise[0] - origin, noise[1] - origin) if noise else None,
        energy_share=share,
        flags=tuple(dict.fromkeys(flags)),
        trace=Samples(velocity.start - origin, dt_s, clear[0, : first + 2 * length].copy()),
    )


def _noise_span(
    cut: Cut, ray: Ray, settings: Settings
) -> tuple[tuple[float, float] | None, list[str]]:
    """Before P if asked for and recorded; else just before S, unless that is filled with P."""
    begins = max(piece.start for piece in cut.pieces)
    least_s = max(_LEAST_NOISE_S, _LEAST_NOISE_SAMPLES * cut.dt_s)
    if settings.noise == "before-p" and (end := before_p(ray)) - begins >= least_s:
        return (max(begins, end - _NOISE_S), end), []
    if ray.distance_km >= _NEAR_KM and (end := cut.signal.start) - begins >= least_s:
        flags = ["noise_before_s"] if settings.noise == "before-p" else []
        return (max(begins, end - max(_SEGMENT_S, least_s)), end), flags
    return None, ["noise_not_measured"]


def _recorded(sensor: Sensor, cut: Cut, bins: range) -> range:
    """The bins that lie wholly within the instrument's band."""
    high = min(each.instrument.highest_hz(0.5 / cut.dt_s) for each in cut.components)
    first = math.ceil(BINS_PER_DECADE * math.log10(max(lowest_trusted_hz(sensor), 1e-9)))
    stop = math.floor(BINS_PER_DECADE * math.log10(high) - 0.5) + 1
    if not (held := range(max(bins.start, first), min(bins.stop, stop))):
        raise Unusable(f"the band asked for lies outside the sensor's, which ends at {high:.3g} Hz")
    return held


def _resolved(bins: range, length_s: float) -> range:
    first = math.ceil(BINS_PER_DECADE * math.log10(_CYCLES / length_s) - 1e-6)
    if first >= bins.stop:
        raise Unusable(f"its S window of {length_s:.3g} s is too short for the band")
    return range(max(bins.start, first), bins.stop)


def _powers(
    velocity: Velocity, windows: _Windows, weights: Floats, bins: range, settings: Settings
) -> tuple[Floats, Floats, Floats]:
    """Each direction's power in the S window and that of as much noise, with the bandwidths."""
    frequency, dt_s = centres_hz(bins), velocity.dt_s
    # Longer periods than the lowest bin's would only leak into it.
    samples = velocity.above(frequency[0] / 2)
    window = samples[:, windows.shaking.start :][:, : weights.size] * weights
    check_speed(float(np.abs(window).max()))
    signal, bandwidth = binned_power(window, dt_s, bins, settings.smoothing)
    drift = np.outer(velocity.steps_m_s2, 1 / (2 * np.pi * frequency)) ** 2
    if windows.noise is None:
        return signal, drift, bandwidth
    quiet = samples[:, windows.noise]
    count = quiet.shape[1]
    ramps = taper(count, count // 10, count // 5)
    noise = binned_power(quiet * ramps, dt_s, bins, settings.smoothing)[0]
    # Below what a short noise window resolves, its velocity is taken to stay at least level.
    known = min(int(np.searchsorted(frequency, 1 / (count * dt_s))), frequency.size - 1)
    level = noise[:, [known]] * (frequency[:known] / frequency[known]) ** 2
    noise[:, :known] = np.maximum(noise[:, :known], level)
    return signal, np.maximum(noise * np.sum(weights**2) / np.sum(ramps**2), drift), bandwidth


def _clear_velocity(
    velocity: Velocity, windows: _Windows, bins: range, settings: Settings
) -> Floats:
    """Velocity without the bins that noise rules, so that microseisms do not set the window."""
    count = windows.shaking.stop - windows.shaking.start
    weights = taper(count, windows.rise, round(_FALL * count))
    signal, noise, _ = _powers(velocity, windows, weights, bins, settings)
    ratio = noise.sum(axis=0) / np.maximum(signal.sum(axis=0), 1e-300)
    gain = 1 / (1 + (4 * np.minimum(ratio, 1e6)) ** 4)
    frequency = centres_hz(bins)
    shape = np.interp(velocity.frequency_hz, [*frequency, 1.5 * frequency[-1]], [*gain, 0])
    return velocity.above(frequency[np.argmax(gain >= gain.max() / 2)] / 1.5, shape)


def _in_runs(clear: Mask) -> Mask:
    kept = np.zeros_like(clear)
    for start, stop in zip(*runs(clear), strict=True):
        kept[start:stop] = stop - start >= min(_LEAST_RUN, clear.size)
    return kept


def _too_noisy(cut: Cut, settings: Settings) -> Unusable:
    if "shaking_missed" in cut.flags:
        return MissedShaking("the shaking lies outside the S window; check the origin and clock")
    return Unusable(
        f"too noisy: the signal is not {settings.min_snr:g} times the noise in three bins running"
    )
