"""Rupture length, strike and direction from the first aftershocks."""

import lazy_loader

__all__ = ["RuptureResult", "estimate_rupture"]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
