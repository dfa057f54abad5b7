"""The constants of the moment that were chosen on earthquakes with an independent Mw.

`make validate` fits them afresh, and reports the error with each event left out of the fit.
Amplitudes and stresses are in log10 units.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Calibration:
    #: The share of the H/V discount that is left at long periods.
    long_period_h_over_v: float = 0.4
    #: The median stress at 10 km over the model's, and its growth for each tenfold in depth.
    stress_excess: float = 0.2
    stress_per_depth: float = 0.4
    #: How far each of the two corners moves from the single one, for each unit of magnitude.
    parting_per_magnitude: float = 0.17
    #: What surface waves add near 0.1 Hz for a source at the surface.
    surface_waves: float = 0.1
    #: How far the spectra of all of an event's stations stray together from the model.
    shared_sigma: float = 0.3
    #: The factor on the posterior's width that makes the interval cover as often as it says.
    error_scale: float = 0.7


CALIBRATION = Calibration()
