"""Corner frequencies and moments from the spectral ratios of neighbouring events."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
