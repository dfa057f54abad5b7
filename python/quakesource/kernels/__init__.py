"""Numerical kernels: checked NumPy wrappers over the Rust extension.

Time or frequency is the last axis of an array, and leading axes are a batch. Importing this
package loads NumPy and nothing heavier.
"""

from quakesource.kernels._lag_window import lag_window_spectrum
from quakesource.kernels._source_fit import SourceFit, fit_source_spectra

__all__ = ["SourceFit", "fit_source_spectra", "lag_window_spectrum"]
