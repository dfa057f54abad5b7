"""Fourier spectra of the S waves of many earthquakes, with H/V and duration."""

from quakesource.spectra._measure import measure_spectra
from quakesource.spectra._result import SpectraResult

__all__ = ["SpectraResult", "measure_spectra"]
