from ._index import WaveformIndex as WaveformIndex
from ._index import index_waveforms as index_waveforms
from ._read import SEED_VOLUME as SEED_VOLUME
from ._read import read_waveforms as read_waveforms
from ._write import SimulatedRecord as SimulatedRecord
from ._write import stream_of as stream_of
from ._write import write_record as write_record
