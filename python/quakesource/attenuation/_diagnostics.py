"""How sharply the data choose: trade-offs among coefficients, and between forms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, optional_floats, warn
from quakesource._run import progress
from quakesource.attenuation._curve import Regression, Unconstrained
from quakesource.attenuation._hinges import search_hinges
from quakesource.attenuation._layers import DISTANCE
from quakesource.attenuation._network import Network, split_terms
from quakesource.attenuation._quality import quality_factors
from quakesource.attenuation._settings import FORMS, Settings
from quakesource.kernels import absolute_misfits

_NODES = 25


@dataclass(frozen=True)
class TradeOff:
    """Mean absolute residual on a grid, with a row for each `y`; None where not tried."""

    x_name: str
    y_name: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    misfit: tuple[tuple[float | None, ...], ...]


def _trade_off(names: tuple[str, str], x: Floats, y: Floats, misfit: Floats) -> TradeOff:
    rows = tuple(optional_floats(row) for row in misfit)
    return TradeOff(*names, tuple(x.tolist()), tuple(y.tolist()), rows)


def trade_offs(
    network: Network,
    regression: Regression,
    hinge_misfits: dict[tuple[float, ...], float],
    velocity_km_s: float,
) -> tuple[TradeOff, ...]:
    spreading = regression.form.spreading(regression.b)
    segments = regression.form.segments(regression.mixes.shape[1])
    distance, offsets = np.eye(segments.shape[1])[DISTANCE], np.linspace(-1, 1, _NODES)
    pairs = list(zip(regression.layers, regression.residual_mixes(), strict=True))
    found = []
    if spreading.size > 1:
        # At each node, every frequency takes the Q that suits it best.
        nodes = np.stack(np.meshgrid(0.5 * offsets, offsets), axis=-1).reshape(-1, 2)
        layers, reaches = [], []
        for layer, mix in pairs:
            follow = segments[:2] @ layer.gram[DISTANCE] / layer.gram[DISTANCE, DISTANCE]
            columns = (
                np.vstack([mix, segments[:2] - np.outer(follow, distance), distance]) @ layer.sample
            )
            layers.append(columns)
            reaches.append(0.2 * np.abs(columns[0]).mean() / np.abs(columns[-1]).mean())
        sums = absolute_misfits(layers, nodes, np.outer(reaches, np.linspace(-1, 1, 7)))
        total = sums.min(axis=2).sum(axis=1)
        misfit = total.reshape(_NODES, _NODES) / sum(layer.sample.shape[1] for layer, _ in pairs)
        found.append(
            _trade_off(("b1", "b2"), spreading[0] + 0.5 * offsets, spreading[1] + offsets, misfit)
        )
    high = int(np.argmax(regression.c * regression.records))
    if (c := regression.c[high]) > 1e-12:
        (layer, mix), frequency = pairs[high], network.frequency_hz[high]
        losses = c * 3**-offsets
        columns = np.vstack([mix, segments[-1], distance]) @ layer.sample
        sums = absolute_misfits([columns], offsets[:, None], [losses - c])
        misfit = sums[:, 0].T / columns.shape[1]
        names = (f"b{spreading.size}", f"Q at {frequency:.2g} Hz")
        found.append(
            _trade_off(
                names,
                spreading[-1] + offsets,
                quality_factors(frequency, losses, velocity_km_s),
                misfit,
            )
        )
    if hinge_misfits and spreading.size == 3:
        first, second = (sorted(set(side)) for side in zip(*hinge_misfits, strict=True))
        misfit = np.array([[hinge_misfits.get((a, b), np.nan) for a in first] for b in second])
        found.append(
            _trade_off(
                ("first hinge (km)", "second hinge (km)"), np.array(first), np.array(second), misfit
            )
        )
    return tuple(found)


@dataclass(frozen=True)
class FormTest:
    """Whether the fitted form beats the next simpler one by more than chance would give.

    `gain` is the fall in mean absolute residual. The trials are made from the simpler curve
    with Gaussian scatter, and `p_value` is the share of them that gain as much.
    """

    simpler_form: str
    simpler_hinges_km: tuple[float, ...]
    gain: float
    p_value: float
    trial_gains: tuple[float, ...]
    trial_spreading: tuple[tuple[float, ...], ...]


def compare_forms(
    network: Network,
    regression: Regression,
    settings: Settings,
    rng: np.random.Generator,
) -> FormTest | None:
    """The Monte Carlo test of Atkinson (1993), section 3.4. Each trial repeats any search."""
    segments = len(regression.form.fixed)
    try:
        if segments == 1:
            raise Unconstrained("no form is simpler than the linear one")
        simpler = search_hinges(network.layers, segments - 1, settings)[0]
    except Unconstrained as reason:
        warn(f"there is no Monte Carlo test: {reason}")
        return None
    terms, columns = split_terms(network, simpler), [layer.frequency for layer in network.layers]
    # A record's residuals move together across frequencies, so the trials' do too.
    covariance = _covariance(terms.residuals)
    covariance *= simpler.records.sum() / sum(layer.design.freedom for layer in network.layers)
    gains, exponents = [], []
    with progress("Monte Carlo trials") as advance:
        for trial in range(settings.monte_carlo):
            made = np.full_like(network.records.log_amplitude, np.nan)
            made[:, columns] = terms.path + rng.multivariate_normal(
                np.zeros(len(columns)), covariance, len(made)
            )
            layers = network.with_amplitudes(made)
            plain, rich = (
                search_hinges(layers, count, settings)[0] for count in (segments - 1, segments)
            )
            gains.append(plain.sample_misfit() - rich.sample_misfit())
            exponents.append(tuple(rich.form.spreading(rich.b).tolist()))
            advance(trial + 1, settings.monte_carlo)
    gain = simpler.sample_misfit() - regression.sample_misfit()
    hinges = tuple(network.layers[0].hinges_km[list(simpler.form.hinges)].tolist())
    chance = (1 + sum(each >= gain for each in gains)) / (1 + len(gains))
    return FormTest(FORMS[segments - 2], hinges, gain, chance, tuple(gains), tuple(exponents))


def _covariance(residuals: Floats) -> Floats:
    """Of the columns, from the records that each pair shares, made positive semi-definite."""
    known, filled = np.isfinite(residuals).astype(np.float64), np.nan_to_num(residuals)
    values, vectors = np.linalg.eigh(filled.T @ filled / np.maximum(known.T @ known, 1))
    return (vectors * np.maximum(values, 0)) @ vectors.T
