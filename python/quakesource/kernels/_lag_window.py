"""Stable Fourier spectra from overlapping segments."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakesource import _core
from quakesource.kernels import _checks

_LONGEST_SEGMENT = 2**24


def lag_window_spectrum(
    samples: ArrayLike,
    dt_s: float,
    *,
    segment: int = 256,
    overlap: float = 0.5,
    taper: float = 0.05,
    threads: int | None = None,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Estimate a window's Fourier amplitude from the mean power of its segments.

    With X the discrete transform of a tapered segment, w the taper and N the samples in the
    window, the amplitude is ``dt_s * sqrt(N * mean(|X|**2) / sum(w**2))``. That scales one
    segment's energy up to the whole window and restores what the taper removed.

    Parameters
    ----------
    samples : array_like, shape (..., N)
        The window, in any unit. Leading axes are a batch. No mean or trend is removed. Samples
        after the last whole segment count towards N but are not transformed.
    dt_s : float
        Sampling interval, in seconds.
    segment : int
        Samples in a segment, from 2 to N. Powers of two are fastest.
    overlap : float
        Fraction of a segment shared with the next, at least 0 and below 1. It is rounded down to
        whole samples.
    taper : float
        Fraction of a segment under a cosine ramp at each end, from 0 to 0.5 (a Hann window).
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Returns
    -------
    frequency_hz : ndarray, shape (segment // 2 + 1,)
        From 0 to the Nyquist frequency; half a step short of it for an odd segment.
    amplitude : ndarray, shape (..., segment // 2 + 1)
        In the unit of `samples` times seconds.

    References
    ----------
    Atkinson (1993), section 2.3, equation 2.1, which leaves out the taper's loss.

    Examples
    --------
    >>> time_s = 0.01 * np.arange(1000)
    >>> sine = np.sin(2 * np.pi * 5.0 * time_s)
    >>> frequency_hz, amplitude = lag_window_spectrum(sine, 0.01, segment=200)
    >>> float(frequency_hz[amplitude.argmax()])
    5.0
    """
    samples = _checks.real_array("samples", samples)
    dt_s = _checks.real_number("dt_s", dt_s)
    segment = _checks.whole_number("segment", segment, 2)
    overlap = _checks.real_number("overlap", overlap)
    taper = _checks.real_number("taper", taper)
    length = samples.shape[-1]
    if not 1e-30 <= dt_s <= 1e30:
        raise ValueError(f"dt_s must be positive, between 1e-30 and 1e30, got {dt_s}")
    _checks.limit_size("segment", segment, _LONGEST_SEGMENT)
    if segment > length:
        raise ValueError(
            f"segment is {segment}, but samples has only {length} on its last axis; "
            "choose a shorter segment"
        )
    if not 0 <= overlap < 1:
        raise ValueError(f"overlap must be at least 0 and below 1, got {overlap}")
    if not 0 <= taper <= 0.5:
        raise ValueError(f"taper must lie between 0 and 0.5, got {taper}")

    # The allowance keeps 0.29 × 100 from rounding down to 28.
    step = max(segment - int(overlap * segment + 1e-8), 1)
    amplitude = np.empty((*samples.shape[:-1], segment // 2 + 1))
    _core.lag_window_spectrum(
        samples.reshape(-1, length),
        dt_s,
        (segment, step, taper),
        amplitude,
        _checks.thread_count(threads),
    )
    # A bad sample spoils its record's spectrum, which is far cheaper to check than the input.
    if not amplitude.max() < np.inf:
        if _checks.all_finite(samples):
            raise ValueError("samples are so large that their power overflows; rescale them")
        raise ValueError("samples contains NaN or infinity")
    return np.arange(segment // 2 + 1) / (segment * dt_s), amplitude
