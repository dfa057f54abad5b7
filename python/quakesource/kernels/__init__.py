"""Numerical kernels: checked NumPy wrappers over the Rust extension.

Time or frequency is the last axis of an array, and leading axes are a batch. Importing this
package loads NumPy and nothing heavier.
"""

from quakesource.kernels._lag_window import lag_window_spectrum
from quakesource.kernels._oscillator import response_spectrum, rotd_spectrum
from quakesource.kernels._random_vibration import rvt_spectrum
from quakesource.kernels._simulation import simulate_records
from quakesource.kernels._source_fit import SourceFit, fit_source_spectra

__all__ = [
    "SourceFit",
    "fit_source_spectra",
    "lag_window_spectrum",
    "response_spectrum",
    "rotd_spectrum",
    "rvt_spectrum",
    "simulate_records",
]
