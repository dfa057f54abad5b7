"""The one path from a raw trace to a corrected, windowed and checked record."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
