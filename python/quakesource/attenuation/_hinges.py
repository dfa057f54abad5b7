"""Where a curve may bend, and the search for the bends that fit best."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np

from quakesource._base import Floats
from quakesource.attenuation._curve import (
    FAIR_ERROR,
    Form,
    Regression,
    Unconstrained,
    sample_misfits,
)
from quakesource.attenuation._layers import Layer
from quakesource.attenuation._settings import FORMS, Settings

_ROUND_KM = (
    *(1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80),
    *(90, 100, 110, 120, 130, 140, 150, 160, 180, 200, 220, 250, 300, 400, 500, 600, 800, 1000),
)
# Waves reflected in the crust arrive from about these distances, and are guided from the last.
_HINGES_KM, _LEAST_LAST_HINGE_KM = (20, 300), 50
_LEAST_RATIO = 1.25
_LEAST_SHARE, _LEAST_RECORDS = 0.03, 10


def candidate_hinges(distance_km: Floats, given: Sequence[float]) -> Floats:
    """Round distances among the records, and any that the user gave."""
    inside = {km for km in _ROUND_KM if distance_km.min() < km < distance_km.max()}
    return np.array(sorted(inside | set(given)), dtype=np.float64)


def search_hinges(
    layers: Sequence[Layer], segments: int, settings: Settings
) -> tuple[Regression, dict[tuple[float, ...], float]]:
    """The best curve of so many segments, and the misfit of every choice of hinges tried.

    Choices are ranked by their absolute misfit at the least-squares coefficients.
    """
    hinges, fixed = layers[0].hinges_km.tolist(), settings.fixed(segments)
    if segments == 1 or (settings.hinges_km and len(settings.hinges_km) == segments - 1):
        given = tuple(hinges.index(km) for km in settings.hinges_km or ())[: segments - 1]
        return Regression(layers, Form(given, fixed)).refine(), {}
    distances = np.sort(layers[0].records.distance_km)
    below = np.searchsorted(distances, hinges) / distances.size
    allowed = [i for i, km in enumerate(hinges) if _HINGES_KM[0] <= km <= _HINGES_KM[1]]
    share = max(_LEAST_SHARE, _LEAST_RECORDS / distances.size)
    tried = {}
    for choice in combinations(allowed, segments - 1):
        at_km = tuple(hinges[i] for i in choice)
        apart = len(choice) == 1 or at_km[1] >= _LEAST_RATIO * at_km[0]
        filled = np.diff([0, *below[list(choice)], 1]).min() >= share
        if apart and filled and at_km[-1] >= _LEAST_LAST_HINGE_KM:
            with suppress(Unconstrained):
                curve = Regression(layers, Form(choice, fixed))
                if settings.segments or (curve.b_errors <= FAIR_ERROR).all():
                    tried[at_km] = curve
    if not tried:
        raise Unconstrained(
            f"{distances.size:,} records from {distances[0]:.3g} to {distances[-1]:.4g} km "
            f"cannot constrain the hinges of a {FORMS[segments - 1]} curve"
        )
    misfits = dict(zip(tried, sample_misfits(list(tried.values())).tolist(), strict=True))
    return tried[min(misfits, key=misfits.__getitem__)].refine(), misfits
