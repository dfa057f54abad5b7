"""The closed forms that `quakesource.scaling` offers. The model and other jobs use them too."""

from quakesource._domain import RELATIONS as RELATIONS
from quakesource._domain import corner_frequency_hz as corner_frequency_hz
from quakesource._domain import duration_s as duration_s
from quakesource._domain import h_over_v as h_over_v
from quakesource._domain import high_frequency_level_m_s as high_frequency_level_m_s
from quakesource._domain import level_from_felt_area_m_s as level_from_felt_area_m_s
from quakesource._domain import magnitude_from_mn as magnitude_from_mn
from quakesource._domain import moment_magnitude as moment_magnitude
from quakesource._domain import one_hz_level_m_s as one_hz_level_m_s
from quakesource._domain import seismic_moment_n_m as seismic_moment_n_m
from quakesource._domain import source_radius_m as source_radius_m
from quakesource._domain import stress_drop_mpa as stress_drop_mpa
from quakesource._domain import stress_from_level_mpa as stress_from_level_mpa
from quakesource._domain import two_corner_parameters as two_corner_parameters
from quakesource._domain import two_corner_spectrum_m_s as two_corner_spectrum_m_s
