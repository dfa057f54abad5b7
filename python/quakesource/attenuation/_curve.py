"""A hinged curve's coefficients: by least squares to start, then by least absolute misfit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from quakesource._base import Floats, NoResultError
from quakesource._inversion import event_draws
from quakesource.attenuation._layers import DATA, DISTANCE, HINGES, LOG_DISTANCE, Layer
from quakesource.kernels import least_absolute_misfit

# A coefficient counts as unconstrained where records that scatter by 0.2 would leave it this
# uncertain: twice the whole range that real spreading takes.
USUAL_SCATTER, _USELESS_ERROR = 0.2, 1.0
# A form is chosen unasked only if its exponents are known this well.
FAIR_ERROR = 0.3


class Unconstrained(NoResultError):
    """The distances cannot determine a coefficient."""


@dataclass(frozen=True)
class Form:
    """`hinges` index the layers' hinges; `fixed` has each segment's exponent, or None."""

    hinges: tuple[int, ...]
    fixed: tuple[float | None, ...]

    @property
    def free(self) -> list[int]:
        return [segment for segment, value in enumerate(self.fixed) if value is None]

    def segments(self, size: int) -> Floats:
        """Each segment's share of log R, as a mix of the basis's rows."""
        starts = np.zeros((len(self.fixed) + 1, size))
        starts[range(len(self.fixed)), [LOG_DISTANCE, *(HINGES + i for i in self.hinges)]] = 1
        return starts[:-1] - starts[1:]

    def mixes(self, size: int) -> Floats:
        """The data less the fixed spreading, each free segment, and distance."""
        segments, rows = self.segments(size), np.zeros((2, size))
        rows[[0, 1], [DATA, DISTANCE]] = 1
        data = rows[0] + np.array([value or 0.0 for value in self.fixed]) @ segments
        return np.vstack([data, segments[self.free], rows[1]])

    def spreading(self, free_values: Floats) -> Floats:
        """All exponents, from the free ones on the last axis."""
        values = np.tile([value or 0.0 for value in self.fixed], (*free_values.shape[:-1], 1))
        values[..., self.free] = free_values
        return values


class Regression:
    """log A = source + site - Σ b (share of log R) - c R, with b common to the layers."""

    def __init__(self, layers: Sequence[Layer], form: Form) -> None:
        self.layers, self.form = layers, form
        self.mixes = form.mixes(len(layers[0].gram))
        grams = self.mixes @ np.array([layer.gram for layer in layers]) @ self.mixes.T
        self.records = np.array([layer.rows.size for layer in layers])
        # Solving for each c first leaves a small system for b.
        self._distance_squares = grams[:, -1, -1]
        self._along_distance = grams[:, -1, :-1] / grams[:, -1:, -1]
        reduced = (grams[:, :-1, :-1] - grams[:, :-1, -1:] * self._along_distance[:, None]).sum(
            axis=0
        )
        self._normal = reduced[1:, 1:]
        self._require_constraint()
        self.b = -np.linalg.solve(self._normal, reduced[1:, 0])
        self.c = -self._along_distance @ np.append(1, self.b)

    @cached_property
    def b_errors(self) -> Floats:
        """The standard error of each free exponent, for records of the usual scatter.

        A record's frequencies share much of their error, so they count as one.
        """
        variances = np.diag(np.linalg.inv(self._normal + 1e-9 * np.eye(len(self._normal))))
        return USUAL_SCATTER * np.sqrt(len(self.layers) * np.abs(variances))

    def _require_constraint(self) -> None:
        for segment, error in zip(self.form.free, self.b_errors, strict=True):
            if not error < _USELESS_ERROR:
                edges = [0, *self.layers[0].hinges_km[list(self.form.hinges)], np.inf]
                low, high = list(pairwise(edges))[segment]
                where = f"from {low:g} to {high:g} km" if high < np.inf else f"beyond {low:g} km"
                raise Unconstrained(
                    f"the distances cannot constrain the spreading {where}; fix it with "
                    "--spreading, or choose other hinges or a simpler form"
                )

    def c_errors(self) -> Floats:
        """The standard error of each c for residuals of unit scatter.

        A record's frequencies share much of their error, so for b they count as one.
        """
        along = self._along_distance[:, 1:]
        through_b = np.einsum("fi,ij,fj->f", along, np.linalg.inv(self._normal), along)
        return np.sqrt(1 / self._distance_squares + len(self.layers) * through_b)

    def residual_mixes(self) -> Floats:
        """For each layer, the mix of the basis that is its residual."""
        return np.append(1, self.b) @ self.mixes[:-1] + self.c[:, None] * self.mixes[-1]

    @cached_property
    def _axes(self) -> tuple[Floats, Floats]:
        """Independent changes of b, and of each c, with one standard error in common."""
        lower = np.linalg.cholesky(self._normal / self.records.sum())
        return np.linalg.inv(lower), np.sqrt(self.records.sum() / self._distance_squares)

    def _search(
        self, weights: Floats, first: float, last: float, threads: int | None
    ) -> tuple[Floats, Floats]:
        """Search around the present solution, in steps counted in standard errors."""
        b_axes, c_axes = self._axes
        problems = []
        for layer, residual, along, c_axis in zip(
            self.layers, self.residual_mixes(), self._along_distance, c_axes, strict=True
        ):
            spreading = b_axes @ (self.mixes[1:-1] - along[1:, None] * self.mixes[-1])
            columns = layer.reduce(np.vstack([residual, spreading, c_axis * self.mixes[-1]]))
            bounds = np.searchsorted(layer.event, np.arange(layer.records.events + 1))
            problems.append((columns, bounds))
        scatter = sum(np.abs(columns[0]).sum() for columns, _ in problems) / self.records.sum()
        error = max(scatter, 1e-13) / np.sqrt(self.records.sum() * weights.mean())
        moves = least_absolute_misfit(
            problems, weights, (first * error, last * error), threads=threads
        )
        b_moves = moves[:, : self.b.size] @ b_axes
        return b_moves, moves[:, self.b.size :] * c_axes - b_moves @ self._along_distance[:, 1:].T

    def refine(self) -> Regression:
        """Move from the least-squares solution to that of least absolute misfit."""
        b_moves, c_moves = self._search(np.ones((1, self.layers[0].records.events)), 4, 0.02, 1)
        self.b, self.c = self.b + b_moves[0], self.c + c_moves[0]
        return self

    def bootstrap(
        self, count: int, rng: np.random.Generator, threads: int | None
    ) -> tuple[Floats, Floats]:
        """b and c for each of `count` draws of the events, with replacement."""
        events = self.layers[0].records.events
        weights, scale = event_draws(events, self.records.sum(), count, rng)
        b_moves, c_moves = self._search(weights, 2.5, 0.5, threads)
        return self.b + b_moves * scale, self.c + c_moves * scale

    def sample_misfit(self) -> float:
        """Mean absolute residual over the layers' samples of events."""
        return float(sample_misfits([self])[0])


def sample_misfits(regressions: Sequence[Regression]) -> Floats:
    """`Regression.sample_misfit` of several curves through the same layers."""
    layers, mixes = regressions[0].layers, np.array([each.residual_mixes() for each in regressions])
    totals = np.zeros(len(regressions))
    for i, layer in enumerate(layers):
        residuals = mixes[:, i] @ layer.sample
        totals += np.abs(residuals, out=residuals).sum(axis=1)
    return totals / sum(layer.sample.shape[1] for layer in layers)
