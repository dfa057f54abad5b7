from ._accelerograms import simulate_accelerograms as simulate_accelerograms
from ._compare import compare_motion as compare_motion
from ._peaks import by_random_vibration as by_random_vibration
from ._result import ComparisonResult as ComparisonResult
from ._result import SimulationResult as SimulationResult
from ._settings import Settings as Settings
from ._simulate import simulate_motion as simulate_motion
