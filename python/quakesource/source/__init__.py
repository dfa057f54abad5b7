"""Source parameters from the spectra of an earthquake's S waves."""

from quakesource.source._catalog import estimate_sources
from quakesource.source._estimate import estimate_source
from quakesource.source._result import SourceResult, StationSource

__all__ = ["SourceResult", "StationSource", "estimate_source", "estimate_sources"]
