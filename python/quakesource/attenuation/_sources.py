"""Magnitude, corner frequency and stress from the source terms."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np

from quakesource._base import Floats, Mask
from quakesource._domain import brune
from quakesource.kernels import misfit_surface
from quakesource.model import RegionalModel

_LEAST_POINTS, _LEAST_POINTS_TWO_CORNERS = 3, 8
# A corner shows only if the band reaches this factor beyond it.
_CLEARANCE = 1.3
_LOW_STRESS_MPA, _HIGH_STRESS_MPA = 3.0, 30.0
_KAPPAS_S = np.arange(0, 0.101, 0.0025)
_KAPPA_EVENTS, _BLOCK_EVENTS = 300, 500
# In log10: a source term's error, and the spread of the prior that tells kappa from a corner.
_TERM_SIGMA, _STRESS_SIGMA = 0.1, 0.7


@dataclass(frozen=True)
class TwoCorners:
    fa_hz: float
    fb_hz: float
    epsilon: float
    misfit: float


@dataclass(frozen=True, kw_only=True)
class EventSource:
    """An event's source spectrum, and what it resolves.

    `log_amplitude` is log10 of the flatfile's component at 1 km, in m/s, at each frequency.
    """

    id: str
    records: int
    log_amplitude: tuple[float | None, ...]
    catalog_mw: float | None = None
    mw: float | None = None
    moment_n_m: float | None = None
    fc_hz: float | None = None
    stress_drop_mpa: float | None = None
    least_stress_drop_mpa: float | None = None
    misfit: float | None = None
    two_corners: TwoCorners | None = None
    flags: tuple[str, ...] = ()


def to_moment(model: RegionalModel, frequency_hz: Floats, component: str) -> Floats:
    """What turns log10 of a source term into that of the moment spectrum, but for kappa."""
    source = model.source
    level = source.partition * source._level_per_moment(source.velocity_km_s, source.density_g_cm3)
    share = model.site.horizontal_over_vertical(frequency_hz) if component == "vertical" else 1
    site = model.site.gain(frequency_hz) * model.replace(site={"kappa_s": None}).site._high_cut(
        frequency_hz
    )
    return np.log10(share / (level * site * (2 * np.pi * frequency_hz) ** 2))


class SourceFitter:
    """Brune's spectrum for each event, under one kappa for the reference sites."""

    def __init__(self, model: RegionalModel, frequency_hz: Floats, log_moments: Floats) -> None:
        self.source, self.frequency = model.source, frequency_hz
        self.weights = np.isfinite(log_moments).astype(np.float64)
        self.corners = 10 ** np.arange(
            np.log10(frequency_hz[0]) - 1, np.log10(frequency_hz[-1]) + 1, 0.01
        )
        self.shapes = -np.log10(1 + (frequency_hz / self.corners[:, None]) ** 2)
        self.spectra = np.nan_to_num(log_moments)
        self.kappa_s = self._fit_kappa()
        self.spectra += np.pi * np.log10(np.e) * (self.kappa_s or 0.0) * frequency_hz

    def _fit_kappa(self) -> float | None:
        rows = np.flatnonzero(self.weights.sum(axis=1) >= _LEAST_POINTS)[:_KAPPA_EVENTS]
        if not rows.size:
            return None
        losses = -np.pi * np.log10(np.e) * np.outer(_KAPPAS_S, self.frequency)
        spectra, weights, shapes = self.spectra[rows], self.weights[rows], self.shapes[::2]
        squares = misfit_surface(spectra, weights, shapes, losses)
        shares = weights / weights.sum(axis=1, keepdims=True)
        levels = (shares * spectra).sum(axis=1, keepdims=True) - shares @ shapes.T
        stress = self._stress_mpa(levels, self.corners[::2])
        scatter = min(_TERM_SIGMA**2, squares.min(axis=(1, 2)).sum() / weights.sum())
        prior = scatter * (np.log10(stress / self.source.stress_drop_mpa) / _STRESS_SIGMA) ** 2
        return float(
            _KAPPAS_S[(squares + prior[..., None]).min(axis=1).sum(axis=0).argmin()].round(4)
        )

    def _stress_mpa(self, log_moment: Floats | float, fc_hz: Floats | float) -> Floats:
        radius = brune.source_radius_m(fc_hz, velocity_km_s=self.source.velocity_km_s)
        return brune.stress_drop_mpa(10**log_moment, radius)

    def fit(self, events: list[EventSource]) -> list[EventSource]:
        fitted: list[EventSource] = []
        for first in range(0, len(events), _BLOCK_EVENTS):
            block = slice(first, first + _BLOCK_EVENTS)
            spectra, weights = self.spectra[block], self.weights[block]
            squares = misfit_surface(spectra, weights, np.zeros_like(self.shapes[:1]), self.shapes)[
                :, 0
            ]
            pairs = self._two_corners(events[block], spectra, weights)
            fitted += map(self._describe, events[block], spectra, weights > 0, squares, pairs)
        return fitted

    def _describe(
        self,
        event: EventSource,
        spectrum: Floats,
        used: Mask,
        squares: Floats,
        pair: TwoCorners | None,
    ) -> EventSource:
        if used.sum() < _LEAST_POINTS:
            return replace(event, flags=("too_few_frequencies",))
        best, band = squares.argmin(), self.frequency[used]
        fc, misfit = float(self.corners[best]), float(np.sqrt(squares[best] / used.sum()))
        log_moment = float(np.mean((spectrum - self.shapes[best])[used]))
        event = replace(
            event,
            misfit=misfit,
            two_corners=pair if pair and pair.misfit < 0.7 * misfit - 0.005 else None,
        )
        # A large event may have a second corner below the band, whatever this one seems to be.
        if fc < _CLEARANCE * band[0] or self._stress_mpa(log_moment, band[0]) > _LOW_STRESS_MPA:
            # The band shows the high-frequency level, M0 fc², and only a known moment splits it.
            stress = None
            if event.catalog_mw is not None:
                known = 1.5 * event.catalog_mw + self.source.magnitude_offset
                stress = float(self._stress_mpa(known, fc * 10 ** ((log_moment - known) / 2)))
            return replace(event, stress_drop_mpa=stress, flags=("corner_below_band",))
        mw = (log_moment - self.source.magnitude_offset) / 1.5
        event = replace(event, mw=mw, moment_n_m=10**log_moment)
        if fc > band[-1] / _CLEARANCE:
            least = float(self._stress_mpa(log_moment, band[-1] / _CLEARANCE))
            return replace(event, least_stress_drop_mpa=least, flags=("corner_above_band",))
        return replace(event, fc_hz=fc, stress_drop_mpa=float(self._stress_mpa(log_moment, fc)))

    def unbiased_stresses(self, events: list[EventSource]) -> list[float]:
        """Those of events large enough to show a high stress too, if there are a few such."""
        largest_corner = self.frequency[-1] / _CLEARANCE
        resolved = [
            (e.stress_drop_mpa, e.mw or e.catalog_mw or 0.0) for e in events if e.stress_drop_mpa
        ]
        shown = [
            stress
            for stress, mw in resolved
            if self._stress_mpa(1.5 * mw + self.source.magnitude_offset, largest_corner)
            >= _HIGH_STRESS_MPA
        ]
        return shown if len(shown) >= 3 else [stress for stress, _ in resolved]

    @cached_property
    def _pairs(self) -> tuple[Floats, Floats, Mask]:
        """Trial values of fa, fb and epsilon, their shapes, and which lie on the grid's edge."""
        corners = np.geomspace(self.frequency[0] / 30, self.frequency[-1], 32)
        shares = np.geomspace(0.003, 0.8, 14)
        trials = np.array([(*pair, e) for pair, e in product(combinations(corners, 2), shares)])
        fa, fb, share = trials.T[..., None]
        squared = np.append(0, self.frequency) ** 2
        shapes = np.log10((1 - share) / (1 + squared / fa**2) + share / (1 + squared / fb**2))
        edge = (
            (fa == corners[0]) | (fb == corners[-1]) | (share == shares[0]) | (share == shares[-1])
        )
        return trials, shapes, edge[:, 0]

    def _two_corners(
        self, events: list[EventSource], spectra: Floats, weights: Floats
    ) -> list[TwoCorners | None]:
        """An independent Mw, where there is one, pins the level at zero frequency."""
        trials, shapes, on_edge = self._pairs
        known = np.array([event.catalog_mw for event in events], dtype=np.float64)
        pinned = np.column_stack(
            [np.nan_to_num(1.5 * known + self.source.magnitude_offset), spectra]
        )
        weights = np.column_stack([5.0 * np.isfinite(known), weights])
        squares = misfit_surface(pinned, weights, np.zeros_like(shapes[:1]), shapes)[:, 0]
        found: list[TwoCorners | None] = []
        for row, used in zip(squares, weights > 0, strict=True):
            best, band = row.argmin(), self.frequency[used[1:]]
            fa, fb, share = trials[best].tolist()
            seen = band.size >= _LEAST_POINTS_TWO_CORNERS and not on_edge[best]
            seen = seen and (used[0] or fa > band[0]) and band[0] < fb < band[-1]
            found.append(
                TwoCorners(fa, fb, share, float(np.sqrt(row[best] / band.size))) if seen else None
            )
        return found
