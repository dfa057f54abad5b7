"""Noise that the noise window does not show.

A source's acceleration spectrum never rises toward long periods. Where a record's does, it holds
drift, a step or a pulse that came with the shaking, or noise that a triggered record has no room
to show.
"""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats
from quakesource._records._quantisation import quantum
from quakesource._records._spectra import POINTS_PER_DECADE, Spectrum
from quakesource._records._windows import Cut

# In log10 amplitude.
_RISING, _CLEAR_OF_VALLEY, _NEAR_TOP = 0.3, 0.3, 0.1
# In dB of acceleration. Peterson's (1993) high model peaks at -91.5.
_LOW_COST_DB = -80.0
# So many samples of noise are looked at, and bends below this share of the shaking are rounding.
_PROBED, _STILL = 256, 1e-6
_SMOOTHING = POINTS_PER_DECADE // 4


def disturbance_edge(frequency_hz: Floats, spectrum: Spectrum, band: slice) -> int:
    """The first frequency that stands clear of a rise of acceleration toward long periods."""
    curve = _smooth_log((frequency_hz * spectrum.signal)[band])
    later_peak = np.maximum.accumulate(curve[::-1])[::-1]
    depth = np.minimum(curve[:_SMOOTHING].max(), later_peak) - curve
    valley = _SMOOTHING + int(depth[_SMOOTHING:].argmax())
    # Between a site's resonances there are valleys too, but none after a rise from the start.
    if depth[valley] < _RISING or curve[:valley].max() > curve[:_SMOOTHING].max() + _NEAR_TOP:
        return 0
    return int(band.start + valley + np.argmax(curve[valley:] > curve[valley] + _CLEAR_OF_VALLEY))


def coarse_step(cut: Cut) -> float | None:
    """The digitiser's step in the samples' unit, where the noise window is too quiet to show it."""
    piece = cut.pieces[0]
    shaking = piece.between(cut.signal.start, cut.signal.end).values
    if cut.noise is not None and "noise_from_coda" not in cut.flags:
        bends = np.abs(np.diff(piece.between(cut.noise.start, cut.noise.end).values[:_PROBED], 2))
        if np.count_nonzero(bends > _STILL * np.ptp(shaking)) > bends.size / 2:
            return None
    return quantum(shaking)


def is_noisy(frequency_hz: Floats, spectrum: Spectrum, cut: Cut) -> bool:
    """Whether the noise before P is that of a low-cost sensor: loud even at its quietest."""
    if cut.noise is None or "noise_from_coda" in cut.flags:
        return False
    quietest = (2 * np.pi * frequency_hz * spectrum.noise).min()
    return bool(2 * quietest**2 / cut.signal.length_s > 10 ** (_LOW_COST_DB / 10))


def _smooth_log(amplitude: Floats) -> Floats:
    logs, box = np.log10(np.maximum(amplitude, 1e-300)), np.ones(_SMOOTHING)
    return np.convolve(logs, box, "same") / np.convolve(np.ones(logs.size), box, "same")
