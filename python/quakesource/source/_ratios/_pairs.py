"""Which events are divided by which, and the clusters that these pairs link."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from quakesource._base import Floats
from quakesource._domain import earth

Pairs = NDArray[np.intp]
#: The greatest distance between the epicentres of a pair, and between its depths.
Limits = tuple[float, float]

#: The most partners that one event chooses. It may be chosen by others too.
MOST_PARTNERS = 12
#: Only a ratio of unlike events shows where their corners lie, and not just how they differ.
LEAST_CONTRAST_MW = 0.5
_CLASS_MW = 0.5
# Events that are given one location are shaken apart by this much, or all would choose alike.
_TIE_KM = 1e-3


def positions_km(latitude: Floats, longitude: Floats, depth_km: Floats) -> Floats:
    """The epicentre's three Cartesian coordinates, and the depth."""
    return np.column_stack(
        [earth.EARTH_RADIUS_KM * earth.unit_vectors(latitude, longitude), depth_km]
    )


def within_reach(positions: Floats, chosen: Sequence[int], limits_km: Limits) -> list[int]:
    """The chosen events, and all that a chain of pairs might link to them."""
    from scipy.spatial import KDTree

    (placed,) = np.nonzero(np.isfinite(positions).all(axis=1))
    if not placed.size:
        return list(chosen)
    # The two events of a pair lie in one cell, or in two that touch.
    cells = np.floor(positions[placed] / np.repeat(limits_km, [3, 1]))
    cells, cell_of = np.unique(cells, axis=0, return_inverse=True)
    touching = KDTree(cells).query_pairs(1.5, p=np.inf, output_type="ndarray")
    labels = _linked(touching, len(cells))[cell_of.ravel()]
    reached = placed[np.isin(labels, labels[np.isin(placed, chosen)])]
    return sorted({*chosen, *reached.tolist()})


def choose_pairs(
    positions: Floats,
    magnitudes: Floats,
    limits_km: Limits,
    usable: Callable[[int, int], bool] = lambda first, second: True,
) -> Pairs:
    """Rows of two events, whose epicentres and depths are no farther apart than the limits.

    Each event takes its nearest neighbour in every class of magnitude, then the second nearest,
    and so on. The few large events of a dense cluster are thus not crowded out by the small.
    """
    from scipy.spatial import KDTree

    scaled = positions / np.repeat(limits_km, [3, 1])
    # By the magnitude's last digits, so that the rest of the catalogue has no part in it.
    shaken = scaled + _TIE_KM / max(limits_km) * np.sin(np.outer(magnitudes, [2e4, 3e4, 5e4, 7e4]))
    classes = np.floor(magnitudes / _CLASS_MW)
    found = []
    for each in np.unique(classes):
        (within,) = np.nonzero(classes == each)
        tree = KDTree(shaken[within])
        nearest = tree.query(shaken, k=MOST_PARTNERS + 1, distance_upper_bound=1.5)[1]
        found.append(np.append(within, -1)[nearest])
    pairs: set[tuple[int, int]] = set()
    for event, by_class in enumerate(np.stack(found, axis=2)):
        others = by_class[(by_class >= 0) & (by_class != event)]
        apart = scaled[others] - scaled[event]
        near = (np.linalg.norm(apart[:, :3], axis=1) <= 1) & (np.abs(apart[:, 3]) <= 1 + 1e-9)
        taken = 0
        for other in others[near].tolist():
            pair = (min(event, other), max(event, other))
            if pair in pairs or usable(*pair):
                pairs.add(pair)
                if (taken := taken + 1) == MOST_PARTNERS:
                    break
    return np.array(sorted(pairs), dtype=np.intp).reshape(-1, 2)


def clusters(pairs: Pairs, magnitudes: Floats) -> Iterator[tuple[NDArray[np.intp], Pairs]]:
    """The events of each cluster whose sizes differ enough, and its pairs as places among them."""
    if not pairs.size:
        return
    labels = _linked(pairs, magnitudes.size)[pairs[:, 0]]
    order = np.argsort(labels, kind="stable")
    for own in np.split(pairs[order], np.flatnonzero(np.diff(labels[order])) + 1):
        events, places = np.unique(own, return_inverse=True)
        if np.ptp(magnitudes[own], axis=1).max() >= LEAST_CONTRAST_MW:
            yield events, places.reshape(-1, 2)


def count_clustered(positions: Floats, magnitudes: Floats, limits_km: Limits) -> int:
    """How many of the events have the neighbours that ratios need."""
    known = np.isfinite(positions.sum(axis=1) + magnitudes)
    if known.sum() < 2:
        return 0
    pairs = choose_pairs(positions[known], magnitudes[known], limits_km)
    return sum(len(events) for events, _ in clusters(pairs, magnitudes[known]))


def _linked(pairs: Pairs, count: int) -> NDArray[np.intp]:
    """A label for each of so many items, which those that the pairs link have in common."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)
