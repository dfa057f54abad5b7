"""The steps from a flatfile to a regional model."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from quakesource._base import Floats, median, optional_floats, path_name, warn
from quakesource._domain import Flatfile
from quakesource._inversion import central_intervals
from quakesource._run import Result, with_options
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
from quakesource.io import as_flatfile
from quakesource.model import RegionalModel, load_model

# Hinges whose misfit is within this share of the least fit about equally well.
_EQUAL_FIT = 0.005
_LEAST_EVENTS_TO_DRAW = 5
_READING = ("units", "component", "amplitude_scale", "events", "stations", "date_order")
# Settings that are recorded as the fit settled them.
_FOUND = ("form", "hinges_km", "velocity_km_s", "component")


@with_options(Settings)
def fit_attenuation(
    flatfile: Any, *, threads: int | None = None, settings: Settings
) -> AttenuationResult:
    """Split a network's spectra into source, path and site.

    Parameters
    ----------
    flatfile : path, SpectraResult, Flatfile or pandas.DataFrame
        A table of Fourier spectra as `quakesource.io.read_flatfile` takes it, the folder that
        `quakesource spectra` wrote, or the result of `quakesource.spectra.measure_spectra`.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Returns
    -------
    AttenuationResult
        Spreading, Q, the terms of sites and sources, and the regional model that they make.

    Raises
    ------
    NoResultError
        If there are too few records, or their distances cannot constrain the form asked for.

    References
    ----------
    Atkinson (1993), Earthquake source spectra and attenuation in southeastern Canada,
    chapters 3 and 5.
    """
    measured = isinstance(flatfile, Result) and flatfile._COMMAND == "spectra"
    spectra = as_flatfile(
        flatfile.flatfile if measured else flatfile,
        **{name: getattr(settings, name) for name in _READING},
    )
    # Verticals show no amplification, so they take Atkinson's (1993) hard rock and H/V.
    usual = "atkinson1993" if spectra.component == "vertical" else "generic"
    base = settings.model or load_model(usual)
    result = _fit(spectra, base, settings, threads)

    used = {"flatfile": path_name(flatfile), **settings.recorded(), "model": base.to_dict()}
    used["event"] = used.pop("events")
    used |= {name: getattr(result, name) for name in _FOUND}
    return result._made_with(used | {"hinges_searched": result.hinge_ranges_km is not None})


def _fit(
    flatfile: Flatfile, base: RegionalModel, settings: Settings, threads: int | None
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
        form_test=compare_forms(network, regression, settings, rng)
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
