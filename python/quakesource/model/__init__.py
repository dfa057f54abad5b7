"""The regional model that all jobs share: source, path and site, kept as a TOML file."""

import lazy_loader

__all__ = ["PRESETS", "RegionalModel", "load_model"]
__getattr__, __dir__ = lazy_loader.attach_stub(__name__, __file__)[0], __all__.copy
