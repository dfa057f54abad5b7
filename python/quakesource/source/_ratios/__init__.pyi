from ._catalog import Ratios as Ratios
from ._catalog import with_neighbours as with_neighbours
from ._pairs import count_clustered as count_clustered
from ._pairs import positions_km as positions_km
from ._restate import without_neighbours as without_neighbours
