"""Numerical kernels: checked NumPy wrappers over the Rust extension.

Time or frequency is the last axis of an array, and leading axes are a batch. Importing this
package loads NumPy and nothing heavier.
"""

import lazy_loader

__all__ = [
    "SourceFit",
    "fit_source_spectra",
    "lag_window_spectrum",
    "response_spectrum",
    "rotd_spectrum",
    "rvt_spectrum",
    "simulate_records",
]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
