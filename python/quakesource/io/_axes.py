"""Which way a sensor's axes point, from their letters and their stated angles together."""

from __future__ import annotations

import math
from collections.abc import Mapping

from quakesource._base import warn
from quakesource._domain import ALIGNED_DEG, MissingMetadata

#: Azimuth, and dip below the horizontal, in degrees; None where nothing states them.
Angles = tuple[float | None, float | None]


def direction_of(
    name: str, letter: str, stated: Mapping[str, Angles]
) -> tuple[float | None, float]:
    """That of one axis of the sensor `name`, whose axes are `stated` by their letters."""
    dips = _dips(name, stated)
    azimuth, dip, upright = stated[letter][0], dips.get(letter), _is_upright(letter, stated)
    if upright is None:
        if dip is not None:
            return azimuth, dip
        if letter in ("1", "2", "X", "Y", "L") and "3" not in stated:
            return azimuth, 0.0
        raise MissingMetadata(f"nothing says which way component {letter!r} points; give its dip")
    if dip is not None and not _fits(upright, dip):
        problem = f"its letter {letter} and its dip of {dip:g} degrees disagree"
        if _are_square(list(dips.values())):
            warn(f"{name}{letter} is left out, since {problem}")
            raise MissingMetadata(f"{problem}, and either could be right; correct one")
        warn(f"{name}{letter}: {problem}. The letter holds, as the dips fit no three square axes")
        dip = None
    if upright:
        return 0.0, -90.0 if dip is None else dip
    if letter == "E" and not azimuth:
        # A zero is a default, unless the other horizontal lies at right angles to it.
        north = stated.get("N", (None,))[0]
        turned = azimuth == 0 and north is not None and abs(north % 180 - 90) < ALIGNED_DEG
        return 0.0 if turned else 90.0, 0.0
    return None if letter in ("R", "T") else azimuth or 0.0, 0.0


def _is_upright(letter: str, stated: Mapping[str, Angles]) -> bool | None:
    """What the letter says, if anything."""
    if letter == "Z" or (letter == "V" and stated.keys().isdisjoint("UW")):
        return True
    return False if letter in ("N", "E", "R", "T") else None


def _fits(upright: bool, dip: float) -> bool:
    return abs(abs(dip) - 90 * upright) < ALIGNED_DEG


def _are_square(dips: list[float]) -> bool:
    """Whether three axes at right angles can have these dips."""
    return len(dips) == 3 and abs(sum(math.sin(math.radians(d)) ** 2 for d in dips) - 1) < 0.1


def _dips(name: str, stated: Mapping[str, Angles]) -> dict[str, float]:
    """The dips that say something, mended if they were counted from the wrong direction."""
    dips = {letter: dip for letter, (_, dip) in stated.items() if dip is not None}
    steep = [dip for dip in dips.values() if _fits(True, dip)]
    if len(steep) < 2:
        return dips
    shifted = {letter: dip - math.copysign(90, steep[0]) for letter, dip in dips.items()}
    listed = ", ".join(f"{letter} {dip:g}" for letter, dip in sorted(dips.items()))
    if len(steep) == 2 and all(
        _fits(upright, dip)
        if (upright := _is_upright(letter, stated)) is not None
        else _fits(True, dip) or _fits(False, dip)
        for letter, dip in shifted.items()
    ):
        warn(
            f"{name}?: two axes cannot both be vertical (dips: {listed}), so dips and inclinations "
            "were taken to have been confused"
        )
        return shifted
    warn(f"{name}?: several axes cannot all be vertical (dips: {listed}), so their letters hold")
    return {letter: dip for letter, dip in dips.items() if letter == "Z" or dip not in steep}
