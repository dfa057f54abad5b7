from ._compute import compute_hazard as compute_hazard
from ._result import HazardResult as HazardResult
