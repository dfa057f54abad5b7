from ._instrument import load_response as load_response
from ._locator_lists import listed_layers as listed_layers
from ._locator_lists import listed_stations as listed_stations
from ._metadata import Metadata as Metadata
from ._metadata import header_of as header_of
from ._read import read_stations as read_stations
from ._read import stations_in_waveform_files as stations_in_waveform_files
from ._response import from_response as from_response
