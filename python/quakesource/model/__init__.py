"""The regional model that all jobs share: source, path and site, kept as a TOML file."""

from quakesource.model._files import PRESETS, load_model
from quakesource.model._regional import RegionalModel

__all__ = ["PRESETS", "RegionalModel", "load_model"]
