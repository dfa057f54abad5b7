"""Relations among source parameters. `fit_scaling` finds those of a catalogue.

The others are closed forms, which take numbers or arrays. Those named in `RELATIONS` are
empirical, for hard rock in eastern North America (Atkinson, 1993), and give a
`quakesource.QuakesourceWarning` outside their range.
"""

from typing import TYPE_CHECKING

from quakesource._lazy import on_first_use
from quakesource.scaling._atkinson1993 import (
    RELATIONS,
    duration_s,
    h_over_v,
    high_frequency_level_m_s,
    level_from_felt_area_m_s,
    magnitude_from_mn,
    one_hz_level_m_s,
    stress_from_level_mpa,
    two_corner_parameters,
    two_corner_spectrum_m_s,
)
from quakesource.scaling._brune import (
    corner_frequency_hz,
    moment_magnitude,
    seismic_moment_n_m,
    source_radius_m,
    stress_drop_mpa,
)

__all__ = [
    "RELATIONS",
    "ScalingResult",
    "corner_frequency_hz",
    "duration_s",
    "fit_scaling",
    "h_over_v",
    "high_frequency_level_m_s",
    "level_from_felt_area_m_s",
    "magnitude_from_mn",
    "moment_magnitude",
    "one_hz_level_m_s",
    "seismic_moment_n_m",
    "source_radius_m",
    "stress_drop_mpa",
    "stress_from_level_mpa",
    "two_corner_parameters",
    "two_corner_spectrum_m_s",
]

if TYPE_CHECKING:
    from quakesource.scaling._catalogue import fit_scaling
    from quakesource.scaling._result import ScalingResult
else:
    # Every job needs the closed forms, and only one the fits.
    __getattr__, __dir__ = on_first_use(
        globals(), {"fit_scaling": "_catalogue", "ScalingResult": "_result"}
    )
