"""A region's attenuation, site terms and source spectra, from a flatfile of Fourier spectra."""

import lazy_loader

__all__ = ["AttenuationResult", "fit_attenuation"]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
