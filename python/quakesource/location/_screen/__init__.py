"""The four criteria by which, in 1960, an event was to count as an earthquake."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
