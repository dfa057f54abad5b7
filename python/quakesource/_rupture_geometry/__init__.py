"""Fault planes: their size for a magnitude, their orientation and their place on the Earth."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
