"""The mixed-model equations of `CrossedModel`, with the events eliminated in closed form.

Their rows are the sites, then the `columns`: the mean, the trends, and last the data. Ratios are
those of the events' and the sites' variance to that of the rest.
"""

from __future__ import annotations

import numpy as np

from quakesource._base import Floats, NoResultError
from quakesource._inversion._links import Indices

# Keeps the factor real for data that the model fits exactly.
_RIDGE = 1e-10
_DETERMINANT_PROBES, _ERROR_PROBES = 8, 64
# The errors of the determinant and of the sums of squares go as the square of this residual.
_SETTLED, _MOST_STEPS = 1e-6, 2000


class Factored:
    """Exact, at the cost of one factorisation the size of the network."""

    def __init__(self, event: Indices, site: Indices, columns: Floats) -> None:
        from scipy import sparse

        rows, ones = np.arange(event.size), np.ones(event.size)
        design = sparse.hstack([sparse.csr_array((ones, (rows, site))), columns], format="csr")
        sums = sparse.csr_array((ones, (event, rows))) @ design
        self._sizes, group = np.unique(np.bincount(event), return_inverse=True)
        blocks = (sums[np.flatnonzero(group == index)] for index in range(self._sizes.size))
        self._grams = sparse.vstack([(b.T @ b).reshape((1, -1)) for b in blocks], format="csr").T
        self._gram = (design.T @ design).toarray()
        self._sites = np.arange(site.max() + 1)

    def _factor(self, event_ratio: float, site_ratio: float) -> Floats:
        from scipy.linalg import cholesky

        weights = event_ratio / (1 + event_ratio * self._sizes)
        matrix = (self._grams @ -weights).reshape(self._gram.shape)
        matrix += self._gram
        matrix[self._sites, self._sites] += 1 / site_ratio
        matrix[-1, -1] += _RIDGE * self._gram[-1, -1]
        # The transpose is the same matrix, in the order that LAPACK needs no copy of.
        upper = cholesky(matrix.T, overwrite_a=True, check_finite=False)
        return np.asarray(upper.T, np.float64)

    def logs(self, event_ratio: float, site_ratio: float) -> tuple[float, float]:
        """The logs of the determinant without the data's row, and of the sum of squares."""
        logs = 2 * np.log(self._factor(event_ratio, site_ratio).diagonal())
        return float(logs[:-1].sum()), float(logs[-1])

    def solve(self, event_ratio: float, site_ratio: float) -> tuple[Floats, Floats, float]:
        """The unknowns, their errors if the rest's were one, and the root sum of squares."""
        return _solved(self._factor(event_ratio, site_ratio))[:3]


def _solved(factor: Floats) -> tuple[Floats, Floats, float, Floats]:
    """As `Factored.solve`, and the inverse of the unknowns' factor."""
    inverse = np.asarray(np.linalg.inv(factor[:-1, :-1]), np.float64)
    errors = np.linalg.norm(inverse, axis=0)
    return factor[-1, :-1] @ inverse, errors, float(factor[-1, -1]), inverse


class Iterated:
    """The same at a cost that follows the number of records, by conjugate gradients.

    The determinant is estimated by stochastic Lanczos quadrature. Its random
    vectors are the same for all ratios, so that its error all but cancels among them.
    """

    def __init__(self, event: Indices, site: Indices, columns: Floats) -> None:
        from scipy.sparse import csr_array

        rows, ones = np.arange(event.size), np.ones(event.size)
        self._of_events, self._of_sites = (csr_array((ones, (e, rows))) for e in (event, site))
        self._links = self._of_events @ self._of_sites.T
        self._sizes, self._counts = np.bincount(event), np.bincount(site)
        self._event_sums, self._site_sums = self._of_events @ columns, self._of_sites @ columns
        self._gram = columns.T @ columns
        shape = self._counts.size, _DETERMINANT_PROBES
        self._probes = np.random.default_rng(0).choice([-1.0, 1.0], shape)

    def logs(self, event_ratio: float, site_ratio: float) -> tuple[float, float]:
        from scipy.linalg import eigh_tridiagonal

        scale = np.sqrt(self._counts + 1 / site_ratio)[:, None]
        factor, _, steps, turns = self._reduce(event_ratio, site_ratio, scale * self._probes)
        mean_log = 0.0
        for probe, taken in enumerate(np.count_nonzero(steps, axis=0)):
            step, turn = steps[:taken, probe], turns[: taken - 1, probe]
            diagonal = 1 / step + np.append(0, turn / step[:-1])
            nodes, vectors = eigh_tridiagonal(diagonal, np.sqrt(turn) / step[:-1])
            mean_log += vectors[0] ** 2 @ np.log(nodes) / _DETERMINANT_PROBES
        logs = 2 * np.log(factor.diagonal())
        of_sites = 2 * np.log(scale).sum() + scale.size * mean_log
        return float(of_sites + logs[:-1].sum()), float(logs[-1])

    def solve(self, event_ratio: float, site_ratio: float) -> tuple[Floats, Floats, float]:
        """The part of a site's error that is due to its own records is exact; the rest is drawn."""
        draws = np.column_stack(
            [self._draw(event_ratio, site_ratio, seed) for seed in range(_ERROR_PROBES)]
        )
        factor, solutions, _, _ = self._reduce(event_ratio, site_ratio, draws)
        values, errors, root, inverse = _solved(factor)
        unknowns, data, drawn = np.split(solutions, [values.size, values.size + 1], axis=1)
        shared = self._links.power(2).T @ self._weights(event_ratio)
        own = 1 / (self._counts + 1 / site_ratio - shared)
        variances = own + ((drawn - own[:, None] * draws) ** 2).mean(axis=1)
        variances += ((unknowns @ inverse.T) ** 2).sum(axis=1)
        terms = data[:, 0] - unknowns @ values
        return np.append(terms, values), np.append(np.sqrt(variances), errors), root

    def _weights(self, event_ratio: float) -> Floats:
        return np.asarray(event_ratio / (1 + event_ratio * self._sizes), np.float64)

    def _draw(self, event_ratio: float, site_ratio: float, seed: int) -> Floats:
        """A random vector whose covariance is the sites' block of the equations."""
        rng = np.random.default_rng(seed)
        noise = rng.standard_normal(self._sizes.sum())
        shrinking = (1 - (1 + event_ratio * self._sizes) ** -0.5) / self._sizes
        sums = self._of_sites @ noise - self._links.T @ (shrinking * (self._of_events @ noise))
        return np.asarray(sums + rng.standard_normal(sums.size) / site_ratio**0.5, np.float64)

    def _reduce(
        self, event_ratio: float, site_ratio: float, extra: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Eliminate the sites too, and solve their block for the columns and for `extra`.

        Returns Cholesky's factor of what is left, the solutions, and the steps and turns that
        `extra` took.
        """
        weights, count = self._weights(event_ratio)[:, None], len(self._gram)
        sides = self._site_sums - self._links.T @ (weights * self._event_sums)
        diagonal = (self._counts + 1 / site_ratio)[:, None]
        residual = np.hstack([sides, extra])
        solutions, direction = np.zeros_like(residual), residual / diagonal
        size = _dots(residual, direction)
        enough, turns = _SETTLED**2 * size, []
        steps: list[Floats] = []
        while (going := size > enough).any():
            if len(steps) == _MOST_STEPS:
                raise NoResultError("the stations share too few events for their terms to be found")
            image = diagonal * direction - self._links.T @ (weights * (self._links @ direction))
            steps.append(going * size / np.where(going, _dots(direction, image), 1))
            solutions += steps[-1] * direction
            residual -= steps[-1] * image
            scaled = residual / diagonal
            before, size = size, _dots(residual, scaled)
            turns.append(going * size / np.where(going, before, 1))
            direction = scaled + turns[-1] * direction
        own = solutions[:, :count]
        left = self._gram - self._event_sums.T @ (weights * self._event_sums)
        # With the residual's term, the error is of second order in it.
        left -= sides.T @ own + own.T @ residual[:, :count]
        left[-1, -1] += _RIDGE * self._gram[-1, -1]
        factor = np.asarray(np.linalg.cholesky(left), np.float64)
        return factor, solutions, np.array(steps)[:, count:], np.array(turns)[:, count:]


def _dots(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", first, second), np.float64)
