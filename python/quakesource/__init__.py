"""Earthquake source parameters from seismic records, over a Rust core.

Each job lives in a package of its own, such as `quakesource.source`. Importing this one loads
nothing heavy.
"""

from quakesource._core import __version__
from quakesource._errors import InputError, NoResultError, QuakesourceWarning

__all__ = ["InputError", "NoResultError", "QuakesourceWarning", "__version__"]
