from ._accelerograms import simulate_accelerograms as simulate_accelerograms
from ._compare import ComparisonResult as ComparisonResult
from ._compare import compare_motion as compare_motion
from ._grid import SimulationResult as SimulationResult
from ._grid import simulate_motion as simulate_motion
from ._peaks import by_random_vibration as by_random_vibration
from ._settings import Settings as Settings
