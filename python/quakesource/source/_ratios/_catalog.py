"""From the results of each event alone to those of the ratios."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from quakesource._base import warn
from quakesource._domain import Event
from quakesource._run import progress
from quakesource.source._ratios._cluster import Cluster
from quakesource.source._ratios._corner import band_hz, judged
from quakesource.source._ratios._pairs import (
    LEAST_CONTRAST_MW,
    choose_pairs,
    clusters,
    positions_km,
    within_reach,
)
from quakesource.source._ratios._restate import (
    Source,
    main_phase,
    with_sources,
    without_neighbours,
)
from quakesource.source._ratios._spectra import Member, members_of, positions_of
from quakesource.source._ratios._stack import stacked
from quakesource.source._result import SourceResult
from quakesource.source._settings import CatalogSettings

_MOST_DRAWN = 6


def with_neighbours(
    events: Sequence[Event], chosen: list[int], settings: CatalogSettings
) -> list[int]:
    """The numbers of the chosen events, and of all that may be in their clusters."""
    places = np.array([(each.latitude, each.longitude, each.depth_km) for each in events], float)
    return within_reach(positions_km(*places.T), chosen, settings.pair_limits_km)


class Ratios:
    """The sources of all events that lie in a cluster, by phase and by place among the results."""

    def __init__(self, results: Iterable[SourceResult], settings: CatalogSettings) -> None:
        self._settings = settings
        by_phase = members_of(results, "SP" if settings.wave == "both" else settings.wave.upper())
        self._members = {phase: {m.place: m for m in own} for phase, own in by_phase.items()}
        self._sources = {phase: dict(_solved(own, settings)) for phase, own in by_phase.items()}
        if not any(self._sources.values()):
            warn(
                f"no two events within {settings.pair_distance_km:g} km, and "
                f"{settings.pair_depth_km:g} km in depth, share a sensor and differ by "
                f"{LEAST_CONTRAST_MW:g} in Mw, so each was fitted alone; --pair-distance and "
                "--pair-depth widen the search"
            )

    def restated(self, place: int, result: SourceResult, *, in_full: bool = False) -> SourceResult:
        """With the ratio that shows its corner best or, `in_full`, with several."""
        own = {phase: found[place] for phase, found in self._sources.items() if place in found}
        if (phase := main_phase(result)) not in own:
            return without_neighbours(result)
        members, sources = self._members[phase], self._sources[phase]
        member = members[place]

        def merit(other: int) -> float:
            common = member.records.keys() & members[other].records.keys()
            return len(common) * min(abs(member.mw - members[other].mw), 1.5)

        best = sorted(own[phase].partners, key=merit, reverse=True)[: _MOST_DRAWN if in_full else 1]
        ratios = (stacked((member, members[i]), (own[phase], sources[i])) for i in best)
        return replace(with_sources(result, own, self._settings), _ratios=tuple(ratios))


def _solved(members: list[Member], settings: CatalogSettings) -> Iterator[tuple[int, Source]]:
    if len(members) < 2:
        return
    magnitudes = np.array([each.mw for each in members])
    pairs = choose_pairs(
        positions_of(members),
        magnitudes,
        settings.pair_limits_km,
        lambda first, second: members[first].shares_a_band(members[second]),
    )
    found = list(clusters(pairs, magnitudes))
    with progress("Clusters") as advance:
        for number, (events, own) in enumerate(found, start=1):
            stress = settings.model.source.stress_drop_mpa
            yield from _sources(
                Cluster([members[i] for i in events], own, stress), number, settings
            )
            advance(number, len(found))


def _sources(
    cluster: Cluster, number: int, settings: CatalogSettings
) -> Iterator[tuple[int, Source]]:
    fit = cluster.best_fit(settings.shapes)
    partners: list[list[Member]] = [[] for _ in cluster.members]
    for first, second in cluster.pairs.tolist():
        partners[first].append(cluster.members[second])
        partners[second].append(cluster.members[first])
    intervals = fit.intervals_hz()
    for i, member in enumerate(cluster.members):
        source = Source(
            corner=judged(float(fit.corners_hz[i]), intervals[i], band_hz(member, partners[i])),
            moment_n_m=float(fit.moments_n_m[i]),
            t_star_s=float(fit.t_stars_s[i]),
            shape=replace(fit.shape, parted=member.parted),
            falloff_resolved=fit.falloff_resolved,
            falloff_sigma=fit.falloff_sigma,
            cluster=number,
            partners=[each.place for each in partners[i]],
        )
        yield member.place, source
