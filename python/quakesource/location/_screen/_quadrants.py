"""The search for two orthogonal planes whose opposite quadrants hold the rarefactions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import Floats, Mask
from quakesource._domain import unit_vectors

LEAST_RAREFACTIONS = 4
MOST_COMPRESSIONS_PERCENT = 15
STEP_DEG = 3.0
_BLOCK = 2048


@dataclass(frozen=True)
class Quadrants:
    """The best planes, as strike, dip and rake, and the motions in their rarefactive quadrants.

    `misfits` counts wrong signs in all four quadrants. `shuffled_share` is the part of the trials
    that pass when the same polarities are dealt to the stations at random.
    """

    passes: bool
    planes_deg: tuple[tuple[float, float, float], ...]
    rarefactions: int
    compressions: int
    misfits: int
    shuffled_share: float | None


def ray_vectors(azimuth_deg: ArrayLike, takeoff_deg: ArrayLike) -> Floats:
    """North, east and down."""
    return unit_vectors(90 - np.asarray(takeoff_deg, dtype=np.float64), azimuth_deg)


def search_quadrants(rays: Floats, rarefactive: Mask, *, shuffles: int, seed: int) -> Quadrants:
    """Of the planes that pass, or else of all, those that leave the fewest wrong signs."""
    signs = np.column_stack([rarefactive, ~rarefactive]).astype(np.float32)
    inside, wrong = np.concatenate([block @ signs for block in _memberships(rays)]).T
    passing = inside >= _needed(inside + wrong)
    misfits = wrong + rarefactive.sum() - inside
    cost = misfits + len(rays) * ~passing
    best = _most_central(np.flatnonzero(cost == cost.min()))
    normal, slip = (each[best] for each in _orientations()[:2])
    return Quadrants(
        bool(passing[best]),
        (_plane(normal, slip), _plane(slip, normal)),
        int(inside[best]),
        int(wrong[best]),
        int(misfits[best]),
        _shuffled_share(rays, rarefactive, shuffles, seed) if shuffles else None,
    )


def plane_vectors(strike_deg: float, dip_deg: float, rake_deg: float) -> tuple[Floats, Floats]:
    """Normal and slip. A ray is compressive where its products with the two have one sign."""
    normal, along = ray_vectors(strike_deg + 90, 180 - dip_deg), ray_vectors(strike_deg, 90)
    rake = np.radians(rake_deg)
    return normal, np.cos(rake) * along + np.sin(rake) * np.cross(normal, along)


def _plane(normal: Floats, slip: Floats) -> tuple[float, float, float]:
    if normal[2] > 0:
        normal, slip = -normal, -slip
    strike = np.degrees(np.arctan2(-normal[0], normal[1])) % 360
    along = ray_vectors(strike, 90)
    rake = np.arctan2(slip @ np.cross(normal, along), slip @ along)
    return float(strike), float(np.degrees(np.arccos(-normal[2]))), float(np.degrees(rake))


@cache
def _orientations() -> tuple[Floats, Floats, Floats]:
    """Normals, slips and their tensors: even null axes, and even turns about each."""
    count = round(2 * np.pi / np.radians(STEP_DEG) ** 2)
    azimuth = np.arange(count) * 180 * (3 - np.sqrt(5))
    from_down = np.degrees(np.arccos((np.arange(count) + 0.5) / count))
    first, second = ray_vectors(azimuth, from_down + 90), ray_vectors(azimuth + 90, 90)
    turn = np.radians(np.arange(0, 180, STEP_DEG))[:, None, None]
    # In a mixed order every block samples all orientations, so most shuffles pass in the first.
    order = np.random.default_rng(0).permutation(count * turn.size)
    normal = (np.cos(turn) * first + np.sin(turn) * second).reshape(-1, 3)[order]
    slip = (np.cos(turn) * second - np.sin(turn) * first).reshape(-1, 3)[order]
    tensor = normal[:, :, None] * slip[:, None, :]
    return normal, slip, (tensor + tensor.transpose(0, 2, 1)).reshape(-1, 9)


def _memberships(rays: Floats) -> Iterator[np.typing.NDArray[np.float32]]:
    """For blocks of orientations, 1 for each ray in a rarefactive quadrant."""
    tensors = _orientations()[2]
    products = (rays[:, :, None] * rays[:, None, :]).reshape(-1, 9).T
    for start in range(0, len(tensors), _BLOCK):
        yield (tensors[start : start + _BLOCK] @ products < 0).astype(np.float32)


def _needed(motions: ArrayLike) -> np.typing.NDArray[np.float32]:
    """The rarefactions that so many motions must include; in integers, so that 3 of 20 pass."""
    count = np.asarray(motions).astype(np.int64)
    least = np.maximum(LEAST_RAREFACTIONS, count - count * MOST_COMPRESSIONS_PERCENT // 100)
    return np.asarray(least, dtype=np.float32)


def _most_central(tied: np.typing.NDArray[np.intp]) -> int:
    tensors = _orientations()[2][tied]
    return int(tied[np.argmax(tensors @ tensors.mean(axis=0))])


def _shuffled_share(rays: Floats, rarefactive: Mask, shuffles: int, seed: int) -> float:
    deals = np.tile(rarefactive.astype(np.float32), (shuffles, 1))
    failing = np.random.default_rng(seed).permuted(deals, axis=1)
    if rarefactive.sum() < LEAST_RAREFACTIONS:
        return 0.0
    for block in _memberships(rays):
        failing = failing[~(failing @ block.T >= _needed(block.sum(axis=1))).any(axis=1)]
        if not len(failing):
            break
    return 1 - len(failing) / shuffles
