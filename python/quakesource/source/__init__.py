"""Source parameters from the spectra of an earthquake's S waves."""

import lazy_loader

__all__ = [
    "SourceCatalog",
    "SourceResult",
    "StationSource",
    "StationSpectrum",
    "estimate_source",
    "estimate_sources",
]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
