"""The empirical relations of Atkinson (1993), for hard rock in eastern North America.

A level is the Fourier amplitude of acceleration at 1 km from the source. Magnitudes are Hanks and
Kanamori's, 0.03 above those of `moment_magnitude` with its standard offset.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats, warn
from quakesource._domain.brune import (
    _finite,
    _positive,
    seismic_moment_n_m,
    source_radius_m,
    stress_drop_mpa,
)

# Intercept and slope of each logarithm: against log frequency for H/V, else against magnitude.
LOG_HV = (0.0519, 0.117)
LOG_FA = (2.41, -0.533)
LOG_EPSILON = (2.52, -0.637)
LOG_FB = (1.43, -0.188)
# Up to this magnitude the upper corner's share would be about one or more, so one corner serves.
ONE_CORNER_MAGNITUDE = 4.0
LOG_ONE_CORNER = (2.678, -0.5)

_MAGNITUDE_OFFSET = 9.05
_VELOCITY_KM_S = 3.8
# Equation 1.2's C, in m s for each N m on one horizontal at 1 km.
_LEVEL_PER_MOMENT = 0.55 * 2.0 * 0.71 / (4 * np.pi * 2800 * (1e3 * _VELOCITY_KM_S) ** 3 * 1e3)
_HIGH_FREQUENCY_HV = 10**0.17
_MM = 1e-3


@dataclass(frozen=True)
class Relation:
    """Where an empirical relation holds, and how far the data lie from it.

    Attributes
    ----------
    equation : str
        Its number in Atkinson (1993).
    argument : str
        The argument to which `range` applies.
    range : (float, float)
    sigma : float or None
        Standard deviation of the data; None where Atkinson (1993) gives none.
    sigma_of : {"log10", "ratio", "magnitude"}
        What scatters: log10 of the result, observed over predicted, or the magnitude itself.
    sigma_10_hz : float or None
        Where the scatter depends on frequency, that at 10 Hz; `sigma` is then that at 1 Hz.
    """

    equation: str
    argument: str
    range: tuple[float, float]
    sigma: float | None
    sigma_of: str = "log10"
    sigma_10_hz: float | None = None


_MAGNITUDES = ("magnitude", (4.0, 7.0))
RELATIONS: Mapping[str, Relation] = MappingProxyType(
    {
        "h_over_v": Relation("2.4", "frequency_hz", (1.0, 10.0), 0.24, sigma_10_hz=0.17),
        "duration_s": Relation("2.5", "distance_km", (10.0, 1000.0), 1.1, "ratio"),
        "level_from_felt_area_m_s": Relation("5.1", "felt_area_km2", (1.7e4, 5.1e6), 0.12),
        "stress_from_level_mpa": Relation("1.2", *_MAGNITUDES, None),
        "high_frequency_level_m_s": Relation("5.2", *_MAGNITUDES, 0.17),
        "one_hz_level_m_s": Relation("5.3", *_MAGNITUDES, 0.18),
        "two_corner_parameters": Relation("5.4, 5.6, 5.7", *_MAGNITUDES, None),
        "two_corner_spectrum_m_s": Relation("5.5", *_MAGNITUDES, 0.17, sigma_10_hz=0.16),
        "magnitude_from_mn": Relation("5.8", "mn", (3.0, 6.5), 0.15, "magnitude"),
    }
)


class TwoCorners(NamedTuple):
    """The lower and upper corner, and the upper one's share of the moment."""

    fa_hz: Floats
    fb_hz: Floats
    epsilon: Floats


def _in_range(name: str, value: ArrayLike, *, positive: bool = False) -> Floats:
    relation = RELATIONS[name]
    array = (_positive if positive else _finite)(relation.argument, value)
    low, high = relation.range
    # A grid of frequencies may miss its end by a rounding error.
    if (outside := array[(array < low * (1 - 1e-9)) | (array > high * (1 + 1e-9))]).size:
        warn(
            f"{name} holds for {relation.argument} from {low:g} to {high:g}, and is extrapolated "
            f"to {outside[0]:g}"
        )
    return array


def _power(line: tuple[float, float], x: Floats) -> Floats:
    return 10 ** (line[0] + line[1] * x)


def h_over_v(frequency_hz: ArrayLike) -> Floats:
    """Fourier amplitude of one horizontal over the vertical, on hard rock (equation 2.4).

    >>> h_over_v([1, 10]).round(2).tolist()
    [1.13, 1.48]
    """
    return _power(LOG_HV, np.log10(_in_range("h_over_v", frequency_hz, positive=True)))


def duration_s(distance_km: ArrayLike, *, fc_hz: ArrayLike) -> Floats:
    """The rms duration of the S waves, 1 / fc + 0.05 R, at hypocentral distance R (equation 2.5).

    >>> float(duration_s(100, fc_hz=2))
    5.5
    """
    source_s = 1 / _positive("fc_hz", fc_hz)
    return source_s + 0.05 * _in_range("duration_s", distance_km, positive=True)


def level_from_felt_area_m_s(felt_area_km2: ArrayLike) -> Floats:
    """The vertical high-frequency level at 1 km, from the area where it was felt (equation 5.1).

    >>> float(level_from_felt_area_m_s(1e6).round(2))
    1.62
    """
    area = _in_range("level_from_felt_area_m_s", felt_area_km2, positive=True)
    return _MM * _power((-2.73, 0.99), np.log10(area))


def stress_from_level_mpa(level_m_s: ArrayLike, *, magnitude: ArrayLike) -> Floats:
    """Brune's stress parameter from the vertical high-frequency level at 1 km (equation 1.2).

    The level is raised by 0.17 log units to a horizontal one, and the crust is that of Atkinson
    (1993): 3.8 km/s and 2.8 g/cm³. Her Table 5.1 prints stresses 8% higher. 1 MPa is 10 bars.

    >>> float(stress_from_level_mpa(level_from_felt_area_m_s(1e6), magnitude=5.5).round())
    20.0
    """
    horizontal = _HIGH_FREQUENCY_HV * _positive("level_m_s", level_m_s)
    magnitudes = _in_range("stress_from_level_mpa", magnitude)
    moment = seismic_moment_n_m(magnitudes, offset=_MAGNITUDE_OFFSET)
    fc_hz = np.sqrt(horizontal / (_LEVEL_PER_MOMENT * moment)) / (2 * np.pi)
    return stress_drop_mpa(moment, source_radius_m(fc_hz, velocity_km_s=_VELOCITY_KM_S))


def high_frequency_level_m_s(magnitude: ArrayLike) -> Floats:
    """The vertical high-frequency level of a mainshock at 1 km (equation 5.2).

    >>> float(high_frequency_level_m_s(6).round(2))
    2.45
    """
    return _MM * _power((0.33, 0.51), _in_range("high_frequency_level_m_s", magnitude))


def one_hz_level_m_s(magnitude: ArrayLike) -> Floats:
    """The vertical level at 1 Hz and 1 km (equation 5.3).

    >>> float(one_hz_level_m_s(6).round(2))
    1.07
    """
    excess = _in_range("one_hz_level_m_s", magnitude) - 4
    return _MM * 10 ** (1.13 + 1.23 * excess - 0.14 * excess**2)


def two_corner_parameters(magnitude: ArrayLike) -> TwoCorners:
    """`fa_hz`, `fb_hz` and `epsilon` of the two-corner source (equations 5.4, 5.7 and 5.6).

    At magnitude 4 and below there is one corner, log f = 2.678 - 0.5 M, and `epsilon` is 1.

    >>> [float(value.round(3)) for value in two_corner_parameters(6)]
    [0.163, 2.004, 0.05]
    """
    return corners(_in_range("two_corner_parameters", magnitude))


def corners(magnitude: Floats) -> TwoCorners:
    """`two_corner_parameters` without its checks, for a model that makes its own."""
    two, single = magnitude > ONE_CORNER_MAGNITUDE, _power(LOG_ONE_CORNER, magnitude)
    return TwoCorners(
        np.where(two, _power(LOG_FA, magnitude), single),
        np.where(two, _power(LOG_FB, magnitude), single),
        np.where(two, _power(LOG_EPSILON, magnitude), 1.0),
    )


def two_corner_spectrum_m_s(frequency_hz: ArrayLike, *, magnitude: ArrayLike) -> Floats:
    """Fourier acceleration of one horizontal at 1 km (equation 5.5). The arguments broadcast.

    >>> two_corner_spectrum_m_s([1, 10], magnitude=6).round(2).tolist()
    [1.16, 3.9]
    """
    frequency = _positive("frequency_hz", frequency_hz)
    magnitudes = _in_range("two_corner_spectrum_m_s", magnitude)
    fa, fb, share = corners(magnitudes)
    shape = (1 - share) / (1 + (frequency / fa) ** 2) + share / (1 + (frequency / fb) ** 2)
    moment = seismic_moment_n_m(magnitudes, offset=_MAGNITUDE_OFFSET)
    return _LEVEL_PER_MOMENT * moment * (2 * np.pi * frequency) ** 2 * shape


def magnitude_from_mn(mn: ArrayLike) -> Floats:
    """Moment magnitude from Nuttli's Lg magnitude MN (equation 5.8).

    >>> float(magnitude_from_mn(5).round(2))
    4.51
    """
    return -0.39 + 0.98 * _in_range("magnitude_from_mn", mn)
