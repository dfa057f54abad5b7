"""All events located together: a search, then corrections, outliers and depth in turn."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesource import _core
from quakesource._base import Floats, Mask
from quakesource._domain import earth
from quakesource.location import _corrections
from quakesource.location._bulletin import Bulletin
from quakesource.location._phases import ARRIVES_AS_S
from quakesource.location._settings import Settings
from quakesource.location._spoilers import without_spoiler
from quakesource.location._time_table import KM_PER_DEGREE, TravelTimes
from quakesource.location._uncertainty import (
    FEWEST_TO_JUDGE,
    Errors,
    estimate_errors,
    outlier_limit_s,
    robust_scale,
    usual_error_s,
)

USUAL_DEPTH_KM, USUAL_DEPTH_SIGMA_KM = 10.0, 15.0
# A depth is unresolved where its error exceeds this, and half the depth.
_USELESS_DEPTH_KM = 25.0
_LEAST_TO_COMPARE, _HALF_TRUST = 5, 15
_TELESEISMIC_KM = 28 * KM_PER_DEGREE
_RIVAL_KM = 2.0
_OUTLIER = "an outlier"


class Solver:
    """A row of `solutions` is an event's unit vector, depth and time, then its search's costs."""

    def __init__(
        self, bulletin: Bulletin, table: TravelTimes, settings: Settings, threads: int
    ) -> None:
        self.bulletin, self.table, self.settings, self.threads = bulletin, table, settings, threads
        count = len(bulletin.names)
        self.reasons = bulletin.reasons.copy()
        self.solutions = np.full((count, 10), np.nan)
        self.fixed_km = np.full(count, np.nan if settings.depth_km is None else settings.depth_km)
        self.flags: list[list[str]] = [[] for _ in range(count)]
        self.failures = [self._too_few(event) for event in range(count)]
        self.rows = bulletin.kernel_rows(table, bulletin.delays_s)
        self.rays = np.full((len(self.rows), 5), np.nan)

    def used(self, event: int) -> np.typing.NDArray[np.intp]:
        first, last = self.bulletin.bounds[event : event + 2]
        return first + np.flatnonzero(self.reasons[first:last] == "")

    def _too_few(self, event: int) -> str | None:
        rows = self.used(event)
        stations = len({self.bulletin.stations[row] for row in rows})
        if stations < 3:
            return f"too few picks: {rows.size} usable at {stations} stations; three are needed"
        shallowest, deepest = self.table.depths_km[[0, -1]]
        if np.isnan(self.fixed_km[event]) and (rows.size == 3 or deepest - shallowest < 1e-3):
            self._hold(
                event, float(np.clip(USUAL_DEPTH_KM, shallowest, deepest)), "depth_unresolved"
            )
        return None

    def _hold(self, event: int, depth_km: float, flag: str) -> None:
        self.fixed_km[event] = depth_km
        self.flags[event].append(flag)

    def solve(self) -> None:
        events = [event for event, failure in enumerate(self.failures) if failure is None]
        self._locate(events)
        for event in events if self.settings.misfit != "l2" else ():
            self._drop_spoiler(event)
        self.correct(self.solutions)
        self._locate(events)
        for event in events:
            self._reweigh(event)
            self.failures[event] = self._too_few(event)
        events = [event for event in events if self.failures[event] is None]
        self._locate(events)
        self._locate([event for event in events if self._holds_depth(event)])

    def _locate(self, events: list[int]) -> None:
        if not events:
            return
        chosen = [self.used(event) for event in events]
        self.solutions[events] = self._fit(chosen, self.fixed_km[events], self.solutions[events])
        self.rays = self.table.rays(self.rows, self.solutions[self.bulletin.event])

    def _fit(
        self, chosen: list[np.typing.NDArray[np.intp]], fixed_km: Floats, solutions: Floats
    ) -> Floats:
        """Refine each row of `solutions` on its own picks, or search where it is NaN."""
        ends = np.cumsum([0, *map(len, chosen)]).tolist()
        depths = [None if np.isnan(depth) else depth for depth in fixed_km.tolist()]
        ranges = list(zip(ends, ends[1:], depths, strict=False))
        apart = _RIVAL_KM / earth.EARTH_RADIUS_KM
        picks = self.rows[np.concatenate(chosen)]
        _core.locate(
            self.table.arrays, picks, ranges, self.settings.misfit, apart, solutions, self.threads
        )
        return solutions

    def _drop_spoiler(self, event: int) -> None:
        rows, fixed_km = self.used(event), self.fixed_km[event]
        picks = self.rows[rows]

        def search(choices: Sequence[Mask]) -> tuple[Floats, Floats, Floats]:
            blank = np.full((len(choices), self.solutions.shape[1]), np.nan)
            depths = np.full(len(choices), fixed_km)
            found = self._fit([rows[kept] for kept in choices], depths, blank)
            times = np.array(
                [self.table.rays(picks, np.tile(at, (rows.size, 1)))[:, 1] for at in found]
            )
            return found, (picks[:, 3] - found[:, [4]] - times) * picks[:, 4], times

        stations = [self.bulletin.stations[row] for row in rows]
        residuals = self.residuals_s(rows, self.solutions[event, 4]) * picks[:, 4]
        unknowns = 3 + int(np.isnan(fixed_km))
        if better := without_spoiler(stations, residuals, self.rays[rows, 1], unknowns, search):
            self.solutions[event], self.reasons[rows[better[1]]] = better[0], _OUTLIER

    def correct(self, solutions: Floats) -> None:
        """Apply the corrections, and trace the rays, of these hypocentres."""
        bulletin, sources = self.bulletin, solutions[self.bulletin.event]
        self.rays = self.table.rays(self.rows, sources)
        total = bulletin.delays_s.copy()
        if self.settings.elevation:
            speeds = np.where(
                np.isin(bulletin.phases, ARRIVES_AS_S), *self.table.surface_km_s[::-1]
            )
            total += _corrections.elevation_s(
                bulletin.places[:, 2], speeds, np.hypot(*self.rays[:, 2:4].T)
            )
        if self.settings.ellipticity:
            azimuths = _corrections.azimuths_deg(sources[:, :3], self.rows[:, :3])
            degrees = self.rays[:, 0] / KM_PER_DEGREE
            total += _corrections.ellipticity_s(
                bulletin.phases, degrees, sources[:, 3], sources[:, 2], azimuths
            )
        self.rows[:, 3] = bulletin.seconds - np.nan_to_num(total)

    def residuals_s(
        self, rows: np.typing.NDArray[np.intp] | slice, time_s: Floats | float
    ) -> Floats:
        return self.rows[rows, 3] - time_s - self.rays[rows, 1]

    def _reweigh(self, event: int) -> None:
        rows = self.used(event)
        residuals = self.residuals_s(rows, self.solutions[event, 4]) * self.rows[rows, 4]
        absent: Mask = np.isnan(residuals)
        self.reasons[rows[absent]] = "the model has no such phase at this distance"
        rows, residuals = rows[~absent], residuals[~absent]
        if self.settings.misfit != "l2" and rows.size >= FEWEST_TO_JUDGE:
            # Regional P, teleseismic P and later phases each count by their own scatter, as far
            # as their numbers show it.
            far = self.rays[rows, 0] > _TELESEISMIC_KM
            kinds = np.where(self.bulletin.phases[rows] == "P", far, 2)
            overall_s = max(robust_scale(residuals, 4), 1e-3)
            for kind in (kinds == number for number in range(3)):
                if (fewer := min(kind.sum(), (~kind).sum())) >= _LEAST_TO_COMPARE:
                    own_s = max(robust_scale(residuals[kind], 2), 1e-3)
                    factor = np.clip(overall_s / own_s, 0.1, 3) ** (fewer / (fewer + _HALF_TRUST))
                    self.rows[rows[kind], 4] *= factor
                    residuals[kind] *= factor
            self.reasons[rows[np.abs(residuals) > outlier_limit_s(residuals)]] = _OUTLIER

    def _holds_depth(self, event: int) -> bool:
        if not np.isnan(self.fixed_km[event]):
            return False
        depth, error = self.solutions[event, 3], self.errors(event).depth_km
        if error > max(_USELESS_DEPTH_KM, depth / 2):
            usual = np.clip(max(USUAL_DEPTH_KM, depth - error), *self.table.depths_km[[0, -1]])
            self._hold(event, float(usual), "depth_unresolved")
            return True
        if depth in self.table.depths_km[[0, -1]]:
            self.flags[event].append("depth_at_limit")
        return False

    def errors(self, event: int) -> Errors:
        rows = self.used(event)
        rows = rows[np.isfinite(self.rays[rows, 1])]
        rays, weights = self.rays[rows], self.rows[rows, 4]
        derivatives = (
            np.column_stack([rays[:, 2:4], np.ones(rows.size), rays[:, 4]]) * weights[:, None]
        )
        residuals = self.residuals_s(rows, self.solutions[event, 4]) * weights
        held = USUAL_DEPTH_SIGMA_KM if "depth_unresolved" in self.flags[event] else 0.0
        depth_sigma = None if np.isnan(self.fixed_km[event]) else held
        stated = self.settings.pick_error_s
        assumed = stated or usual_error_s(rays[:, 1])
        return estimate_errors(
            derivatives, residuals, self.settings.misfit, depth_sigma, assumed, stated is not None
        )
