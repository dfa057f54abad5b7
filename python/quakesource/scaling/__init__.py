"""Relations among source parameters. `fit_scaling` finds those of a catalogue.

The others are closed forms, which take numbers or arrays. Those named in `RELATIONS` are
empirical, for hard rock in eastern North America (Atkinson, 1993), and give a
`quakesource.QuakesourceWarning` outside their range.
"""

import lazy_loader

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
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
