"""Lag-window power of a window, averaged around the frequencies 10**(k/10) Hz."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from quakesource._base import Floats
from quakesource.kernels import lag_window_spectrum
from quakesource.spectra._settings import BINS_PER_DECADE

# Under a Hann taper, this resolves what Atkinson's (1993) 256 samples do at 1 Hz and 60 samples/s.
_SEGMENT_CYCLES = 8
# The squares of Hann tapers sum to a constant at this overlap, so every sample counts alike.
_OVERLAP, _HANN = 0.75, 0.5
_HANN_BANDWIDTH = 1.8
_KONNO_OHMACHI_B = 40.0


def centres_hz(bins: range) -> Floats:
    return 10 ** (np.arange(bins.start, bins.stop, dtype=np.float64) / BINS_PER_DECADE)


def segment_length(count: int, dt_s: float, lowest_hz: float) -> int:
    """Samples in a segment: enough for the lowest frequency, and halved for a short window."""
    segment = 1 << max(4, math.ceil(math.log2(_SEGMENT_CYCLES / (lowest_hz * dt_s))))
    while segment > max(16, 4 * count):
        segment //= 2
    return segment


def binned_power(
    velocity: Floats, dt_s: float, bins: range, smoothing: str
) -> tuple[Floats, Floats]:
    """Each row's squared Fourier amplitude of acceleration, and each bin's bandwidth in Hz."""
    count = velocity.shape[-1]
    segment = segment_length(count, dt_s, centres_hz(bins)[0])
    # Zeros on both sides put the onset, and the last sample, into as many segments as any other.
    step = segment // 4
    padded = np.zeros((len(velocity), (-(-count // step) + 6) * step))
    padded[:, 3 * step : 3 * step + count] = velocity
    frequency, amplitude = lag_window_spectrum(
        padded, dt_s, segment=segment, overlap=_OVERLAP, taper=_HANN, threads=1
    )
    # The kernel scales to all the samples it is given, and the zeros add no energy.
    share = 1 - 3 * step / padded.shape[1]
    power = share * (2 * np.pi * frequency * amplitude) ** 2
    cells, weights, starts, bandwidth = _weights(segment, dt_s, bins, smoothing)
    return np.add.reduceat(power[:, cells] * weights, starts, axis=1), bandwidth


@lru_cache(maxsize=128)
def _weights(
    segment: int, dt_s: float, bins: range, smoothing: str
) -> tuple[np.typing.NDArray[np.intp], Floats, np.typing.NDArray[np.intp], Floats]:
    """The transform's cells in each bin, end to end, weighted by their share of it in log f."""
    if smoothing == "bins":
        offsets, area = np.array([-0.5, 0.5]) / BINS_PER_DECADE, np.array([0.0, 1.0])
    else:
        # The main lobe only: side lobes would let a steep spectrum leak.
        lobe = np.linspace(-1, 1, 201)
        height = np.sinc(lobe) ** 4
        offsets, area = lobe * np.pi / _KONNO_OHMACHI_B, np.cumsum(height) - height / 2
    step_hz = 1 / (segment * dt_s)
    edges = np.log10(step_hz * np.maximum(np.arange(segment // 2 + 2) - 0.5, 1e-9))
    cells, weights = [], []
    for centre in np.log10(centres_hz(bins)):
        shares = np.diff(np.interp(edges - centre, offsets, area))
        cells.append(np.flatnonzero(shares))
        weights.append(shares[cells[-1]] / shares.sum())
    starts = np.cumsum([0, *map(len, cells[:-1])])
    bandwidth = step_hz * np.hypot([1 / (each @ each) for each in weights], _HANN_BANDWIDTH)
    return np.concatenate(cells), np.concatenate(weights), starts, bandwidth


def log_shortfall(bandwidth_hz: Floats, duration_s: float, components: int) -> Floats:
    """The factor by which random motion's typical amplitude falls short of its rms amplitude.

    The mean logarithm of a power with k independent values is low by ln k - digamma(k).
    """
    values = components * np.hypot(1, bandwidth_hz * duration_s)
    return np.exp(1 / (4 * values) + 1 / (24 * values**2))
