from ._levels import with_station_corrections as with_station_corrections
from ._teach import with_site_spectra as with_site_spectra
