"""From samples to acceleration in a pass band, and from acceleration to velocity."""

from __future__ import annotations

import numpy as np

from quakesource._arrays import Floats
from quakesource._records._rejection import Unusable
from quakesource._records._response import Instrument

Band = tuple[float | None, float | None]

_POLES = 4
_USUAL_HIGH_PASS_HZ = 0.1
_LEAST_CYCLES = 3
# A sensor is followed down to where its response has fallen to this share of its level.
_LEAST_RESPONSE = 0.03
_TAPER_SHARE, _LONGEST_TAPER_S = 0.025, 2.0


def automatic_band(instrument: Instrument, dt_s: float, count: int) -> Band:
    """The band in which raw samples are corrected unless the user gives one."""
    low_hz = max(_USUAL_HIGH_PASS_HZ, _LEAST_CYCLES / (count * dt_s))
    high_hz = instrument.highest_hz(0.5 / dt_s)
    if low_hz >= high_hz / 2:
        raise Unusable("too short, or sampled too slowly, to be corrected")
    frequency_hz = np.geomspace(low_hz, high_hz, 200)
    # A seismometer is flat in velocity, though pole-zero files describe it by displacement.
    flat_in = 2 if instrument.order == 2 else _flattest_order(instrument, frequency_hz)
    level = np.abs(instrument(frequency_hz, flat_in))
    low_hz = frequency_hz[np.argmax(level >= _LEAST_RESPONSE * level.max())]
    has_shape = instrument.poles.size or instrument.filters[0].size > 2 or instrument.order < 2
    return float(f"{low_hz:.2g}"), float(f"{high_hz:.3g}") if has_shape else None


def _flattest_order(instrument: Instrument, frequency_hz: Floats) -> int:
    return min(range(3), key=lambda n: np.std(np.log(np.abs(instrument(frequency_hz, n)))))


def to_acceleration(values: Floats, dt_s: float, instrument: Instrument, band_hz: Band) -> Floats:
    """Remove the offset and the instrument, and apply Butterworth gains without a phase shift."""
    count = values.size
    tapered = values - values.mean()
    if width := int(min(_TAPER_SHARE * count, _LONGEST_TAPER_S / dt_s)):
        ramp = np.sin(0.5 * np.pi * np.arange(width) / width) ** 2
        tapered[:width] *= ramp
        tapered[-width:] *= ramp[::-1]
    length = _padded(2 * count)
    frequency_hz = np.arange(1, length // 2 + 1, dtype=np.float64) / (length * dt_s)
    low_hz, high_hz = band_hz
    gain = np.ones(frequency_hz.size)
    if low_hz:
        gain /= np.sqrt(1 + (low_hz / frequency_hz) ** (2 * _POLES))
    if high_hz:
        gain /= np.sqrt(1 + (frequency_hz / high_hz) ** (2 * _POLES))
    if instrument.filters[0].size > 2:
        # What the anti-alias filters removed cannot be restored.
        edge_hz = instrument.highest_hz(0.5 / dt_s)
        gain *= np.cos(0.5 * np.pi * np.clip((frequency_hz / edge_hz - 1) / 0.125, 0, 1)) ** 2
    response = instrument(frequency_hz, 2)
    passed = (gain > 1e-12) & (response != 0)
    factor = np.zeros(frequency_hz.size + 1, complex)
    factor[1:][passed] = gain[passed] / response[passed]
    return np.fft.irfft(np.fft.rfft(tapered, length) * factor, length)[:count]


def ground_velocity(acceleration_m_s2: Floats, dt_s: float) -> Floats:
    """Velocity in m/s from rest, along the last axis.

    The band-limited signal is integrated: the trapezoidal rule loses 3% at ten samples a cycle.
    """
    count = acceleration_m_s2.shape[-1]
    length = _padded(count + 64)
    spectrum = np.fft.rfft(acceleration_m_s2, length)
    mean = spectrum[..., :1].real / length
    spectrum[..., 0] = 0
    spectrum[..., 1:] /= 2j * np.pi * np.fft.rfftfreq(length, dt_s)[1:]
    velocity = np.fft.irfft(spectrum, length)[..., :count] + mean * dt_s * np.arange(count)
    return np.asarray(velocity - velocity[..., :1])


def _padded(least: int) -> int:
    """A length that transforms quickly."""
    return min(odd << (-(-least // odd) - 1).bit_length() for odd in (1, 3, 5, 9, 15))
