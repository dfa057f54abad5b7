"""Which first motions the criteria of 1960 admit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from quakesource.location._first_p import first_p_rows, is_p
from quakesource.location._result import Arrival

SHADOW_KM = (1100.0, 2500.0)
FAR_KM = 3500.0
FAR_MAGNITUDE = 5.5


@dataclass(frozen=True, kw_only=True)
class FirstMotion:
    """A C or D at one station. `reason` says why it is left out, and is None if it is used.

    `tested` tells whether a record showed it to be clear, rather than the analyst's word.
    """

    station: str
    polarity: str
    distance_km: float | None
    azimuth_deg: float | None
    takeoff_deg: float | None
    tested: bool
    reason: str | None


def first_motions(arrivals: Sequence[Arrival], *, far: bool) -> tuple[FirstMotion, ...]:
    """Every polarity, with at most one used at each station. `far` admits those past 3500 km."""
    onsets = {arrivals[row].station: arrivals[row].time for row in first_p_rows(arrivals)}
    motions = [
        FirstMotion(
            station=each.station,
            polarity=each.polarity,
            distance_km=each.distance_km,
            azimuth_deg=each.azimuth_deg,
            takeoff_deg=each.takeoff_deg,
            tested=each.polarity_clear is not None,
            reason=_objection(each, onsets.get(each.station), far),
        )
        for each in arrivals
        if each.polarity
    ]
    rows_at = defaultdict(list)
    for row, motion in enumerate(motions):
        if motion.station and not motion.reason:
            rows_at[motion.station].append(row)
    for rows in rows_at.values():
        agree = len({motions[row].polarity for row in rows}) == 1
        reason = "repeats the station" if agree else "the station's readings disagree"
        for row in rows[1:] if agree else rows:
            motions[row] = replace(motions[row], reason=reason)
    return tuple(motions)


def _objection(arrival: Arrival, onset: str | None, far: bool) -> str | None:
    distance = arrival.distance_km or 0
    if not is_p(arrival) or (arrival.time and arrival.time != onset):
        return "not the first P wave"
    if SHADOW_KM[0] <= distance <= SHADOW_KM[1]:
        return "between 1100 and 2500 km"
    if distance > FAR_KM and not far:
        return "beyond 3500 km, without a magnitude of 5.5"
    if arrival.polarity_clear is False:
        return "not clearly recorded"
    if arrival.polarity_clear is None and arrival.onset == "emergent":
        return "emergent"
    if arrival.azimuth_deg is None or arrival.takeoff_deg is None:
        return "no azimuth or take-off angle"
    return None
