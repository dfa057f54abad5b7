from ._fit import EventFit as EventFit
from ._fit import StationFit as StationFit
from ._joint import fit_jointly as fit_jointly
from ._kumar import fit_each_station as fit_each_station
