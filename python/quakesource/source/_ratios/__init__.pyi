from ._catalog import Ratios as Ratios
from ._catalog import with_neighbours as with_neighbours
from ._restate import without_neighbours as without_neighbours
