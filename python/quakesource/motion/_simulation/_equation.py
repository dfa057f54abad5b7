"""A ground-motion equation fitted to a grid of scenarios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats


@dataclass(frozen=True)
class Equation:
    """log10 of a measure, in SI units, as the sum of each term times its coefficient.

    The misfits are in log10 units, over the scenarios fitted.
    """

    measure: str
    terms: tuple[str, ...]
    coefficients: tuple[float, ...]
    rms_misfit: float
    largest_misfit: float


def fit_equations(
    magnitude: Floats,
    distance_km: Floats,
    peaks: Floats,
    measures: Sequence[str],
    hinges_km: Sequence[float],
) -> tuple[Equation, ...]:
    """An equation for each column of `peaks`, with those terms that the grid can determine."""
    m, log_r = magnitude - 6, np.log10(np.maximum(distance_km, 1.0))
    candidates = {"1": np.ones_like(m), "(M-6)": m, "log10(R)": log_r, "(M-6)^2": m**2}
    candidates |= {"R": distance_km, "(M-6)*log10(R)": m * log_r}
    for hinge in hinges_km[:4]:
        candidates[f"max(0,log10(R/{hinge:g}))"] = np.maximum(0, log_r - np.log10(hinge))
    kept: dict[str, Floats] = {}
    for name, column in candidates.items():
        trial = np.column_stack([*kept.values(), column])
        # With two scenarios for each term, the misfit says something.
        if 2 * trial.shape[1] <= m.size and np.linalg.matrix_rank(trial, rtol=1e-8) > len(kept):
            kept[name] = column
    if len(kept) < 2 or not (peaks > 0).all():
        return ()
    design, logs = np.column_stack(list(kept.values())), np.log10(peaks)
    coefficients = np.linalg.lstsq(design, logs)[0]
    misfits = np.abs(design @ coefficients - logs)
    return tuple(
        Equation(
            name,
            tuple(kept),
            tuple(row.tolist()),
            float(np.sqrt(np.mean(miss**2))),
            float(miss.max()),
        )
        for name, row, miss in zip(measures, coefficients.T, misfits.T, strict=True)
    )
