"""A region's attenuation, site terms and source spectra, from a flatfile of Fourier spectra."""

from quakesource.attenuation._fit import fit_attenuation
from quakesource.attenuation._result import AttenuationResult

__all__ = ["AttenuationResult", "fit_attenuation"]
