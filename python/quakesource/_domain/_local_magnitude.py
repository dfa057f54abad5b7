"""The local magnitude ML."""

import math


def local_magnitude(amplitude_nm: float, distance_km: float) -> float:
    """IASPEI's (2013) formula, for a Wood-Anderson amplitude at a magnification of 1."""
    return math.log10(amplitude_nm) + 1.11 * math.log10(distance_km) + 0.00189 * distance_km - 2.09
