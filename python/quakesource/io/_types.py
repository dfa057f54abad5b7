"""The types of `_domain` that readers return to users."""

from quakesource._domain import Flatfile as Flatfile
from quakesource._domain import Picks as Picks
from quakesource._domain import Seismicity as Seismicity
