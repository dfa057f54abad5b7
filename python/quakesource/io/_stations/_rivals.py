"""Several entries for one channel at one time: overlapping epochs, or two files."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakesource._domain import Dispute, Instrument, Reading

# The same response differs by this much between formats, and a nominal one by the second.
_SAME, _SLIGHT = 0.05, 1.25
_LOWEST_HZ = 0.1


@dataclass(frozen=True)
class Rival:
    """`name` says where it was found, and `stated_hz` where its sensitivity holds."""

    name: str
    instrument: Instrument
    stated_hz: float


def one_instrument(rivals: Sequence[Rival], rate_hz: float) -> Instrument:
    """The first, which is the preferred one, in dispute with those that differ from it."""
    distinct: list[Rival] = []
    for rival in rivals:
        if all(_misfit(kept, rival, rate_hz)[0] > _SAME for kept in distinct):
            distinct.append(rival)
    first, *others = distinct
    if not others:
        return first.instrument
    ratio = max(_misfit(first, other, rate_hz)[1] for other in others)
    readings = [
        replace(reading, name=name, flag="responses_disagree", hint=None)
        for rival in distinct
        for name, reading in _readings(rival)
    ]
    how = f"by up to a factor of {ratio:.3g}" if ratio > 1 + _SAME else "in polarity or phase"
    problem = f"its responses differ {how}: {' and '.join(each.name for each in distinct)}"
    dispute = Dispute(tuple(readings), problem, "keep only the right one", ratio < _SLIGHT)
    return replace(first.instrument, dispute=dispute)


def _readings(rival: Rival) -> list[tuple[str, Reading]]:
    if (own := rival.instrument.dispute) is None:
        return [(rival.name, Reading(rival.instrument, rival.name, ""))]
    return [(f"{each.name} of {rival.name}", each) for each in own.readings]


def _misfit(first: Rival, second: Rival, rate_hz: float) -> tuple[float, float]:
    """How far two responses lie apart, as a share, and the greatest factor between their gains."""
    one, other = first.instrument, second.instrument
    shaped = one.shape_known and other.shape_known
    if shaped:
        frequency_hz = np.geomspace(min(_LOWEST_HZ, 0.01 * rate_hz), 0.1 * rate_hz, 12)
    else:
        frequency_hz = np.array([second.stated_hz or 1.0, 0.1 * rate_hz])
    with np.errstate(all="ignore"):
        ratios = one(frequency_hz, 1) / other(frequency_hz, 1)
        apart = np.nan_to_num(np.abs(np.log(np.abs(ratios))), nan=math.inf)
    # A bare sensitivity agrees if it holds where it is stated, or on the plateau.
    worst = float(apart.max() if shaped else apart.min())
    reversed_ = shaped and bool((ratios.real < 0).all())
    return math.inf if reversed_ else worst, math.exp(min(worst, 100))
