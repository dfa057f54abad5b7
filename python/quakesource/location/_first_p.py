"""Which of a station's readings is its first P wave."""

from __future__ import annotations

import re
from collections.abc import Sequence

from quakesource.location._result import Arrival

_DIRECT_P = re.compile(r"[Pp]([nNgGbB*1]|(?i:diff?|kp|kikp|kp(?:df|ab|bc)))?")


def is_p(arrival: Arrival) -> bool:
    return bool(_DIRECT_P.fullmatch(arrival.phase or arrival.model_phase or "P"))


def first_p_rows(arrivals: Sequence[Arrival]) -> list[int]:
    """The row of each station's earliest timed P."""
    timed = [(a.time, row) for row, a in enumerate(arrivals) if a.time and is_p(a)]
    return sorted({arrivals[row].station: row for _, row in sorted(timed, reverse=True)}.values())
