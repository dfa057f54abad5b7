"""Ground motion: simulated from a regional model, and measured on real records."""

from quakesource.motion._accelerograms import simulate_accelerograms
from quakesource.motion._compare import ComparisonResult, compare_motion
from quakesource.motion._response import ResponseResult, measure_response
from quakesource.motion._simulate import SimulationResult, simulate_motion

__all__ = [
    "ComparisonResult",
    "ResponseResult",
    "SimulationResult",
    "compare_motion",
    "measure_response",
    "simulate_accelerograms",
    "simulate_motion",
]
