"""From fitted spectra to the parameters of the stations and of the event."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from quakesource._base import Floats, weighted_median
from quakesource._domain import (
    Event,
    MissedShaking,
    brune,
    in_calendar,
    iso_time,
    raised,
)
from quakesource._records import Rejections
from quakesource.source._energy import radiated_energy_j
from quakesource.source._error import is_shallow
from quakesource.source._methods import EventFit, StationFit
from quakesource.source._observe import Corrected, Observation
from quakesource.source._result import Evidence, SourceResult, StationSource, StationSpectrum
from quakesource.source._settings import Settings
from quakesource.source._size import radius_and_stress, with_size
from quakesource.source._solve import MANY, Solution
from quakesource.source._t_star import t_star_s

#: The shear velocity in km/s and the density in g/cm³ at the source.
Rock = tuple[float, float]


def describe_event(event: Event) -> SourceResult:
    """A result that holds only what the catalogue says of the event."""
    size = event.magnitudes[0] if event.magnitudes else None
    return SourceResult(
        id=event.id,
        time=iso_time(event.time) if event.time is not None and in_calendar(event.time) else None,
        latitude=event.latitude,
        longitude=event.longitude,
        depth_km=event.depth_km,
        catalog_magnitude=size.value if size else None,
        catalog_magnitude_type=size.kind or None if size else None,
    )


def summarise(
    given: Event, solution: Solution, rejections: Rejections, shares: Floats, settings: Settings
) -> SourceResult:
    event, hypocentre, model = describe_event(given), given.hypocentre(), settings.model
    observations, fit, average, error = (
        solution.observations,
        solution.fit,
        solution.average,
        solution.error,
    )
    velocity, density = model._rock_at(hypocentre.rock_depth_km)
    stations = [
        _station(observation, station_fit, fit, (velocity, density), settings)
        for observation, station_fit in zip(observations, fit.stations, strict=True)
    ]
    stations = [
        replace(s, weight=float(w), flags=s.flags + raised(gain_suspect=bad, co_located=share < 1))
        for s, w, bad, share in zip(stations, average.weights, average.suspect, shares, strict=True)
    ]

    moment = float(brune.seismic_moment_n_m(average.mw, offset=model.source.magnitude_offset))
    fitted = fitted_to_event(stations, fit, moment, (velocity, density), settings)
    misplaced = rejections.count(MissedShaking)
    missed = misplaced + sum("shaking_missed" in station.flags for station in stations)
    catalog, origin_time = event.catalog_magnitude, observations[0].ray.origin_time
    flags = fitted.pop("flags") + raised(
        moment_extrapolated=fit.extrapolated,
        vertical_only=all("vertical_only" in station.flags for station in stations),
        few_stations=shares.sum() < 2.5,
        stations_disagree=average.scatter > 0.35,
        far_from_catalog=catalog is not None and abs(average.mw - catalog) > 1.2,
        origin_time_estimated=origin_time != hypocentre.time,
        shaking_missed=missed >= MANY * (len(stations) + misplaced),
        shallow_source=is_shallow(hypocentre, model),
        path_adjusted=solution.path,
        outside_model_range=model._outside_range(average.mw, [s.distance_km for s in stations]),
    )
    phase = observations[0].wave.phase
    result = replace(
        event,
        time=iso_time(origin_time),
        mw=average.mw,
        mw_sigma=error.sigma,
        mw_low=average.mw + error.low,
        mw_high=average.mw + error.high,
        error_terms=error.terms,
        largest_error=error.terms[0].cause,
        spreading_change=solution.path[0] if solution.path else None,
        q_factor=solution.path[1] if solution.path else None,
        radius_constant=settings.radius_constant_of(phase),
        wave=phase,
        velocity_km_s=velocity,
        density_g_cm3=density,
        flags=(*flags, *fit.flags, *solution.flags),
        stations=tuple(stations),
        rejected=rejections.rows(),
        **fitted,
    )
    return with_size(result)


def fitted_to_event(
    stations: Sequence[StationSource],
    fit: EventFit,
    moment_n_m: float,
    rock: Rock,
    settings: Settings,
) -> dict[str, Any]:
    """The fields of an event that follow from its moment and its stations' curves."""
    weights = np.array([station.weight for station in stations])

    def typical(name: str) -> float | None:
        return _typical([getattr(station, name) for station in stations], weights / weights.sum())

    energy = typical("radiated_energy_j") if fit.fc_hz else None
    fmax, n, kappa = typical("fmax_hz"), typical("n"), typical("kappa_s")
    shape = fit.stations[0].shape
    return {
        "moment_n_m": moment_n_m,
        "fc_hz": fit.fc_hz,
        "fc_low_hz": fit.fc_bounds_hz[0],
        "fc_high_hz": fit.fc_bounds_hz[1],
        "fa_hz": fit.fc_hz and fit.fc_hz / 10**shape.parted,
        "fb_hz": fit.fc_hz and fit.fc_hz * 10**shape.parted,
        "fmax_hz": fmax,
        "n": n,
        "kappa_s": kappa,
        "falloff": shape.falloff if fit.falloff_resolved else None,
        "falloff_sigma": fit.falloff_sigma if fit.falloff_resolved else None,
        "radiated_energy_j": energy,
        "apparent_stress_mpa": _apparent_stress_mpa(energy, moment_n_m, *rock),
        "flags": _unresolved(fit.fc_hz, fmax, n, kappa, settings)
        + raised(falloff_unresolved=not fit.falloff_resolved),
        "_parted": shape.parted,
    }


def fitted_to_station(
    seen: Corrected, fit: StationFit, whole: EventFit, rock: Rock, settings: Settings
) -> dict[str, Any]:
    """The fields of a station that follow from its curve."""
    moment = fit.level_m_s * seen.moment_per_level
    fc_hz = fit.corner_hz if fit.fc_resolved else None
    constant = settings.radius_constant_of(seen.wave.phase)
    radius, stress_drop = radius_and_stress(moment, fc_hz, rock[0], constant)
    energy = radiated_energy_j(seen, fit, *rock)
    fitted = fit.curve(seen.frequency_hz)
    residual = np.log10(seen.displacement / fitted)[seen.band]
    return {
        "mw": float(brune.moment_magnitude(moment, offset=settings.model.source.magnitude_offset)),
        "moment_n_m": moment,
        "omega0_m_s": fit.level_m_s,
        "fc_hz": fc_hz,
        "fmax_hz": fit.fmax_hz,
        "n": fit.n,
        "kappa_s": fit.kappa_s,
        "t_star_s": t_star_s(seen, fit, whole),
        "radius_m": radius,
        "stress_drop_mpa": stress_drop,
        "radiated_energy_j": energy,
        "apparent_stress_mpa": _apparent_stress_mpa(energy, moment, *rock),
        "misfit": float(np.sqrt(np.mean(residual**2))),
        "flags": _unresolved(fc_hz, fit.fmax_hz, fit.n, fit.kappa_s, settings) + seen.flags,
        "_spectrum": StationSpectrum(seen.frequency_hz, seen.displacement, seen.noise, fitted),
    }


def _station(
    observation: Observation, fit: StationFit, whole: EventFit, rock: Rock, settings: Settings
) -> StationSource:
    sensor, ray, cut = observation.sensor, observation.ray, observation.cut
    first_fc, first_fmax, first_level = fit.first_guess or (None, None, None)
    return StationSource(
        station=sensor.id.station_name,
        channels=sensor.id.channels,
        component=observation.component,
        latitude=sensor.place.latitude,
        longitude=sensor.place.longitude,
        distance_km=ray.distance_km,
        azimuth_deg=ray.azimuth_deg,
        weight=1.0,
        band_low_hz=observation.band_hz[0],
        band_high_hz=observation.band_hz[1],
        p_time_s=ray.p_s,
        s_time_s=ray.s_s,
        window_start_s=float(cut.signal.start - ray.origin_time),
        window_s=float(cut.signal.length_s),
        noise_window_s=None if cut.noise is None else float(cut.noise.length_s),
        first_fc_hz=first_fc,
        first_fmax_hz=first_fmax,
        first_omega0_m_s=first_level,
        wave=observation.wave.phase,
        _corrected=observation.without_record(),
        _evidence=_evidence(observation, fit),
        **fitted_to_station(observation, fit, whole, rock, settings),
    )


def _evidence(observation: Observation, fit: StationFit) -> Evidence:
    cut, ray = observation.cut, observation.ray
    pick = min if observation.wave.phase == "S" else max
    shown = pick(range(len(cut.components)), key=lambda i: abs(cut.components[i].dip_deg))
    start = ray.origin_time + 0.8 * ray.p_s - cut.signal.length_s
    end = max(cut.signal.end + cut.signal.length_s / 2, cut.noise.end if cut.noise else 0)
    return Evidence(
        trace=cut.pieces[shown].between(start, end),
        trace_channel=cut.components[shown].code,
        origin_time=ray.origin_time,
        signal_window=cut.signal,
        noise_window=cut.noise,
        corner=fit.corner_profile,
        high_cut=fit.cut_profile,
    )


def _apparent_stress_mpa(
    energy_j: float | None, moment_n_m: float, velocity_km_s: float, density_g_cm3: float
) -> float | None:
    rigidity_mpa = 1e3 * density_g_cm3 * velocity_km_s**2
    return None if energy_j is None else rigidity_mpa * energy_j / moment_n_m


def _typical(values: Sequence[float | None], weights: Floats) -> float | None:
    """The weighted median, unless so few stations give a value that it would be biased."""
    known = np.array([value is not None for value in values])
    if weights @ known < 1 / 3 - 1e-9:
        return None
    logs = np.log([value for value in values if value is not None])
    return float(np.exp(weighted_median(logs, weights[known])))


def _unresolved(
    fc_hz: float | None,
    fmax_hz: float | None,
    n: float | None,
    kappa_s: float | None,
    settings: Settings,
) -> tuple[str, ...]:
    return raised(
        fc_unresolved=fc_hz is None,
        fmax_unresolved=settings.high_cut == "fmax" and fmax_hz is None,
        n_unresolved=fmax_hz is not None and n is None,
        kappa_unresolved=settings.high_cut == "kappa" and kappa_s is None,
    )
