from ._catalog import SourceCatalog as SourceCatalog
from ._functions import estimate_source as estimate_source
from ._functions import estimate_sources as estimate_sources
from ._result import SourceResult as SourceResult
from ._result import StationSource as StationSource
from ._result import StationSpectrum as StationSpectrum
