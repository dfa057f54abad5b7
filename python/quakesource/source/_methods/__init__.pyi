from ._fit import EventFit as EventFit
from ._fit import StationFit as StationFit
from ._joint import fit_jointly as fit_jointly
from ._joint import fit_with_corner as fit_with_corner
from ._kumar import fit_each_station as fit_each_station
from ._stations import weights_in_band as weights_in_band
