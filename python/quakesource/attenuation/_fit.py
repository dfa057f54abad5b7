"""The steps from a flatfile to a regional model."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from quakesource._base import Floats, median, optional_floats, warn
from quakesource._domain import Flatfile
from quakesource._inversion import central_intervals
from quakesource.attenuation._curve import Regression, Unconstrained
from quakesource.attenuation._diagnostics import compare_forms, trade_offs
from quakesource.attenuation._doubts import doubts
from quakesource.attenuation._hinges import search_hinges
from quakesource.attenuation._model import regional_model
from quakesource.attenuation._network import Network, Terms, prepare, split_terms
from quakesource.attenuation._quality import PowerLaw, quality_factors
from quakesource.attenuation._residuals import binned_residuals, find_steps, record_times, row_means
from quakesource.attenuation._result import (
    AttenuationResult,
    Evidence,
    FrequencyFit,
    Interval,
    Site,
)
from quakesource.attenuation._settings import FORMS, Settings
from quakesource.attenuation._smooth import smooth_curves
from quakesource.attenuation._sources import EventSource, SourceFitter, to_moment
from quakesource.io import wrong_type
from quakesource.model import ModelLike, RegionalModel, load_model

if TYPE_CHECKING:
    import pandas as pd

# Hinges whose misfit is within this share of the least fit about equally well.
_EQUAL_FIT = 0.005
_LEAST_EVENTS_TO_DRAW = 5


def fit_attenuation(
    flatfile: Flatfile | pd.DataFrame,
    *,
    form: str | None = None,
    hinges_km: Sequence[float] | None = None,
    spreading: Sequence[float | None] | None = None,
    frequency_dependent: bool = False,
    soil: Sequence[str] = (),
    reference: Sequence[str] = (),
    model: ModelLike | None = None,
    velocity_km_s: float | None = None,
    min_records: int = 3,
    bootstrap: int = 200,
    monte_carlo: int = 0,
    seed: int = 0,
    threads: int | None = None,
) -> AttenuationResult:
    """Split a network's spectra into source, path and site.

    Parameters
    ----------
    flatfile : Flatfile or pandas.DataFrame
        From `quakesource.io.read_flatfile` or `quakesource.spectra.measure_spectra`, or a frame
        in the layout of a flatfile.
    form : {"linear", "bilinear", "trilinear"}, optional
        By default, that which the hinges imply, or else the richest that the distances allow.
    hinges_km : sequence of float, optional
        By default they are searched.
    spreading : sequence of float or None, optional
        Each segment's exponent, or None to fit it. By default the last of several is 0.5.
    frequency_dependent : bool
        Also fit the exponents at each frequency alone.
    soil, reference : sequence of str
        Site terms average zero over all stations but those on `soil`, or over `reference`.
    model : str, path or RegionalModel, optional
        Supplies what spectra cannot: the rock, the radiation and the reference site. By default
        "generic", as in the other jobs, or "atkinson1993" for vertical spectra.
    velocity_km_s : float, optional
        Shear velocity, in place of the model's.
    min_records : int
        The records that an event or a station needs at a frequency.
    bootstrap, monte_carlo, seed : int
        Draws of the events for the intervals; trials of the test against the next simpler form;
        and the seed of both.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Raises
    ------
    NoResultError
        If there are too few records, or their distances cannot constrain the form asked for.

    References
    ----------
    Atkinson (1993), chapters 3 and 5.
    """
    settings = Settings(
        form=form,
        hinges_km=None if hinges_km is None else np.atleast_1d(hinges_km).tolist() or None,
        spreading=None
        if spreading is None
        else np.atleast_1d(np.array(spreading, object)).tolist(),
        frequency_dependent=frequency_dependent,
        soil=(soil,) if isinstance(soil, str) else tuple(soil),
        reference=(reference,) if isinstance(reference, str) else tuple(reference),
        velocity_km_s=velocity_km_s,
        min_records=min_records,
        bootstrap=bootstrap,
        monte_carlo=monte_carlo,
        seed=seed,
    )
    if not isinstance(flatfile, Flatfile):
        if not hasattr(flatfile, "iloc"):
            wanted = "a Flatfile, such as the `flatfile` of measure_spectra, or a data frame"
            raise wrong_type("flatfile", flatfile, wanted)
        from quakesource.io import from_frame

        flatfile = from_frame(flatfile)
    return fit_flatfile(flatfile, base_model(model, flatfile), settings, threads)


def base_model(model: ModelLike | None, flatfile: Flatfile) -> RegionalModel:
    """Verticals show no amplification, so they take the hard rock and H/V of the thesis."""
    usual = "atkinson1993" if flatfile.component == "vertical" else "generic"
    return load_model(usual if model is None else model)


def fit_flatfile(
    flatfile: Flatfile,
    base: RegionalModel,
    settings: Settings,
    threads: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> AttenuationResult:
    velocity = settings.velocity_km_s or base.source.velocity_km_s
    base = base.replace(source={"velocity_km_s": velocity, "magnitude_offset": None})
    network = prepare(flatfile, settings)
    regression, hinge_misfits = _best_curve(network, settings)
    terms = split_terms(network, regression)
    frequency, form = network.frequency_hz, regression.form
    spreading = tuple(form.spreading(regression.b).tolist())
    hinges = tuple(network.layers[0].hinges_km[list(form.hinges)].tolist())

    rng, draws = np.random.default_rng(settings.seed), None
    if (
        settings.bootstrap
        and max(layer.design.starts.size for layer in network.layers) >= _LEAST_EVENTS_TO_DRAW
    ):
        draws = regression.bootstrap(settings.bootstrap, rng, threads)
    elif settings.bootstrap:
        warn("there are too few events for a bootstrap, so no intervals are given")
    sigma = float(
        np.sqrt(np.nansum(terms.residuals**2) / sum(e.design.freedom for e in network.layers))
    )
    law = PowerLaw(frequency, regression.c, sigma * regression.c_errors(), velocity)
    q0, exponent = law.fit(regression.c).tolist() if law.determined else (None, None)
    if not law.determined:
        warn("too few frequencies lose enough with distance to show Q; the model has none")
    q_intervals = central_intervals(law.fit(draws[1])) if draws and law.determined else [None, None]
    free = dict(zip(form.free, central_intervals(draws[0]), strict=True)) if draws else {}

    fitter = SourceFitter(
        base, frequency, terms.sources + to_moment(base, frequency, flatfile.component)
    )
    events = sorted(fitter.fit(_events(network, terms)), key=lambda event: event.id)
    stresses = fitter.unbiased_stresses(events)
    by_record = row_means(terms.residuals)
    sites, steps = _sites(network, terms), find_steps(network, by_record)
    if steps:
        changes = (
            f"{s.station} by {s.size:+.2f} from {s.time or f'event {s.first_event}'}" for s in steps
        )
        warn(f"residuals step in time, as after a change of gain: {', '.join(changes)}")
    result = AttenuationResult(
        form=FORMS[len(hinges)],
        spreading=spreading,
        spreading_intervals=tuple(map(free.get, range(len(spreading)))),
        hinges_km=hinges,
        hinge_ranges_km=_hinge_ranges(hinge_misfits),
        q0=q0,
        q0_interval=q_intervals[0],
        q_exponent=exponent,
        q_exponent_interval=q_intervals[1],
        mean_abs_residual=float(np.nanmean(np.abs(terms.residuals))),
        sigma=sigma,
        kappa_s=fitter.kappa_s,
        stress_drop_mpa=float(10 ** median(np.log10(stresses))) if stresses else None,
        stress_events=len(stresses),
        component=flatfile.component,
        velocity_km_s=velocity,
        records=int(np.isfinite(by_record).sum()),
        frequency_hz=tuple(frequency.tolist()),
        frequencies=_frequencies(network, regression, terms, law, draws and draws[1], settings),
        sites=sites,
        events=tuple(events),
        smooth_curve=smooth_curves(network, terms),
        residuals=binned_residuals(network, by_record),
        steps=steps,
        _trade_offs=trade_offs(network, regression, hinge_misfits, velocity),
        form_test=compare_forms(network, regression, settings, rng, progress)
        if settings.monte_carlo
        else None,
        model=base,
        _evidence=Evidence(
            network.flatfile.station[network.order],
            record_times(network),
            network.records.distance_km,
            terms.path,
            terms.residuals,
        ),
    )
    for doubt in doubts(result, network, regression):
        warn(doubt)
    return replace(result, model=regional_model(base, result, network))


def _best_curve(
    network: Network, settings: Settings
) -> tuple[Regression, dict[tuple[float, ...], float]]:
    for segments in () if settings.segments else (3, 2):
        try:
            return search_hinges(network.layers, segments, settings)
        except Unconstrained as reason:
            warn(f"{reason}; trying a {FORMS[segments - 2]} one")
    return search_hinges(network.layers, settings.segments or 1, settings)


def _hinge_ranges(misfits: dict[tuple[float, ...], float]) -> tuple[Interval, ...] | None:
    least = min(misfits.values(), default=0.0)
    equal = [hinges for hinges, misfit in misfits.items() if misfit <= least * (1 + _EQUAL_FIT)]
    return tuple((min(side), max(side)) for side in zip(*equal, strict=True)) or None


def _frequencies(
    network: Network,
    regression: Regression,
    terms: Terms,
    law: PowerLaw,
    c_draws: Floats | None,
    settings: Settings,
) -> tuple[FrequencyFit, ...]:
    c_intervals = [None] * len(network.layers) if c_draws is None else central_intervals(c_draws)
    fits = []
    for i, (layer, frequency) in enumerate(zip(network.layers, law.frequency_hz, strict=True)):
        losses = np.array([regression.c[i] * law.resolved[i], *(c_intervals[i] or (0, 0))])
        q, high, low = optional_floats(quality_factors(frequency, losses, law.velocity_km_s))
        misfit = float(np.nanmean(np.abs(terms.residuals[:, i])))
        fit = FrequencyFit(float(frequency), layer.rows.size, q, low, high, misfit)
        if q is None:
            fit = replace(fit, q_high=None, flags=("q_unresolved",))
        if settings.frequency_dependent:
            with suppress(Unconstrained):
                own = Regression([layer], regression.form).refine()
                own_q = optional_floats(quality_factors(frequency, own.c, law.velocity_km_s))[0]
                fit = replace(
                    fit, own_spreading=tuple(own.form.spreading(own.b).tolist()), own_q=own_q
                )
        fits.append(fit)
    return tuple(fits)


def _sites(network: Network, terms: Terms) -> tuple[Site, ...]:
    station, count = network.records.station, network.records.stations
    values = np.bincount(station, np.isfinite(terms.residuals).sum(axis=1), count)
    squares = np.bincount(station, np.nansum(terms.residuals**2, axis=1), count)
    sigmas = optional_floats(np.sqrt(squares / np.where(values, values, np.nan)))
    records = np.bincount(station, minlength=count).tolist()
    columns = (
        network.station_names,
        records,
        network.reference.tolist(),
        map(optional_floats, terms.sites),
        sigmas,
    )
    return tuple(map(Site, *columns))


def _events(network: Network, terms: Terms) -> list[EventSource]:
    counts, known = np.bincount(network.records.event), network.detail("mw")
    magnitudes = np.full(counts.size, np.nan) if known is None else known[np.cumsum(counts) - 1]
    rows = zip(
        network.event_names,
        counts.tolist(),
        terms.sources,
        optional_floats(magnitudes),
        strict=True,
    )
    return [
        EventSource(id=name, records=count, log_amplitude=optional_floats(spectrum), catalog_mw=mw)
        for name, count, spectrum, mw in rows
    ]
