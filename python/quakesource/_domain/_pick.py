"""Phase readings as arrays: thousands of events take too long as ObsPy objects."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats, Mask


@dataclass(frozen=True, eq=False)
class Picks:
    """A row for each reading. Unknown text is empty, and an unknown number NaN.

    Attributes
    ----------
    event, network, station, phase : ndarray of str
        The phase is as typed.
    time : ndarray of datetime64[us]
        UTC; NaT for a reading of amplitude or polarity alone.
    uncertainty_s : ndarray
        One standard deviation.
    usable : ndarray of bool
        False where the file itself rejects the pick.
    onset, polarity : ndarray of str
        "impulsive" or "emergent"; "C" for compression or "D" for dilatation.
    amplitude_nm, period_s : ndarray
        Zero-to-peak ground displacement, and its period.
    weight : ndarray
        The weight that the file gives the time, beside the event's other picks.
    """

    event: NDArray[Any]
    network: NDArray[Any]
    station: NDArray[Any]
    phase: NDArray[Any]
    time: NDArray[Any]
    uncertainty_s: Floats
    usable: Mask
    onset: NDArray[Any]
    polarity: NDArray[Any]
    amplitude_nm: Floats
    period_s: Floats
    weight: Floats = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        if not np.size(self.weight):
            object.__setattr__(self, "weight", np.full(np.shape(self.time), np.nan))

    def __len__(self) -> int:
        return len(self.time)

    def take(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))


def is_unnamed(phase: str) -> bool:
    """Whether a reading's label tells at most how sharp its onset is."""
    return phase.strip().lower() in ("", "e", "i", "?", "x")


def joined(parts: Sequence[Picks]) -> Picks:
    """The readings of one part after those of another."""
    names = (column.name for column in fields(Picks))
    return Picks(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))
