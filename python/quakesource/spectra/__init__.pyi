from ._measure import measure_spectra as measure_spectra
from ._result import SpectraResult as SpectraResult
