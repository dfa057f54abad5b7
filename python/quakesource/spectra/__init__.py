"""Fourier spectra of the S waves of many earthquakes, with H/V and duration."""

import lazy_loader

__all__ = ["SpectraResult", "measure_spectra"]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
