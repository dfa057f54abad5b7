"""Earthquake source parameters from seismic records, over a Rust core.

Each job lives in a package of its own, such as `quakesource.source`. Importing this one loads
nothing heavy.
"""

from quakesource._base import InputError, NoResultError, QuakesourceWarning
from quakesource._core import __version__

__all__ = ["InputError", "NoResultError", "QuakesourceWarning", "__version__"]
