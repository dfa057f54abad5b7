"""Units of ground motion, however they are spelt."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from quakesource._base import InputError

GRAVITY_M_S2 = 9.80665

_LENGTHS_M = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "in": 0.0254}
_ACCELERATIONS_M_S2 = {
    "g": GRAVITY_M_S2,
    "g/10": 0.1 * GRAVITY_M_S2,
    "mg": 1e-3 * GRAVITY_M_S2,
    "%g": 1e-2 * GRAVITY_M_S2,
    "gal": 1e-2,
    "gals": 1e-2,
    "mgal": 1e-5,
}
_PER_TIME = {"": 0, "/s": 1, "s-1": 1, "/s2": 2, "/s/s": 2, "/ss": 2, "s-2": 2}
_SPELLINGS = {
    r"[\s*^().·]": "",
    r"met(?:er|re)s?": "m",
    r"sec(?:ond)?s?": "s",
    "inch(?:es)?": "in",
    "per": "/",
    "centi": "c",
    "milli": "m",
    "micro|µ|μ": "u",
    "nano": "n",
    "²|squared": "2",
}


class MotionUnit(NamedTuple):
    """`order` is 0, 1 or 2 for displacement, velocity or acceleration."""

    order: int
    to_si: float


@lru_cache(maxsize=256)
def motion_unit(text: str | None) -> MotionUnit | None:
    """The unit that a text names, or None if it names no unit of ground motion."""
    word = (text or "").lower()
    for pattern, plain in _SPELLINGS.items():
        word = re.sub(pattern, plain, word)
    if word in _ACCELERATIONS_M_S2:
        return MotionUnit(2, _ACCELERATIONS_M_S2[word])
    for length, metres in _LENGTHS_M.items():
        if word.startswith(length) and word[len(length) :] in _PER_TIME:
            return MotionUnit(_PER_TIME[word[len(length) :]], metres)
    return None


def require_unit(text: str | None) -> MotionUnit | None:
    """The unit of the `units` option, which is None for raw counts."""
    if text is None or text.strip().lower() in ("count", "counts"):
        return None
    if (unit := motion_unit(text)) is None:
        raise InputError(
            f"units {text!r} is no unit of ground motion; use m, cm/s, m/s2, gal, g or the like"
        )
    return unit
