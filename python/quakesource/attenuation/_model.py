"""The regional model that a fit implies."""

from __future__ import annotations

from typing import Any

import numpy as np

from quakesource._base import BadValue, NoResultError, median, warn
from quakesource.attenuation._network import Network
from quakesource.attenuation._result import AttenuationResult
from quakesource.model import RegionalModel

_LEAST_DURATIONS = 10


def regional_model(
    base: RegionalModel, result: AttenuationResult, network: Network
) -> RegionalModel:
    """The fitted path, sites and stress, with the base model's constants."""
    if result.stress_drop_mpa is None:
        warn("no event's corner lies in the band, so the model keeps its base's stress")
    source = {"spectrum": "brune", "duration_weights": None}
    source |= dict.fromkeys(["log_fa", "log_fb", "log_epsilon", "table", "table_magnitudes"])
    terms = [
        {"name": site.station, "amplification": rows}
        for site in result.sites
        if (
            rows := [
                [_rounded(f), _rounded(10**term)]
                for f, term in zip(result.frequency_hz, site.log_amplification, strict=True)
                if term is not None
            ]
        )
    ]
    magnitudes = [mw for event in result.events if (mw := event.mw or event.catalog_mw)]
    distances = network.records.distance_km
    kappa_s = base.site.kappa_s if result.kappa_s is None else result.kappa_s
    try:
        return base.replace(
            name="fitted",
            description=f"Fitted to {result.records:,} {result.component} records, "
            f"{result.frequency_hz[0]:.3g} to {result.frequency_hz[-1]:.3g} Hz, "
            f"with the constants of {base.name}",
            magnitude_range=[round(min(magnitudes) - 0.5, 1), round(max(magnitudes) + 0.5, 1)]
            if magnitudes
            else None,
            distance_range_km=[
                _rounded(0.9 * distances.min(), 2),
                _rounded(1.1 * distances.max(), 2),
            ],
            source=source
            | {"stress_drop_mpa": _rounded(result.stress_drop_mpa or base.source.stress_drop_mpa)},
            path=_path(result, network),
            site={"kappa_s": kappa_s, "stations": terms or None},
            motion={"window_peak": None, "window_end": None, "window_stretch": None},
        )
    except BadValue as error:
        raise NoResultError(
            f"the fit is not physical ({error}); check the flatfile's units, or fix the spreading"
        ) from None


def _path(result: AttenuationResult, network: Network) -> dict[str, Any]:
    spreading, hinges = [_rounded(b) for b in result.spreading], list(result.hinges_km)
    if 1 < network.direct_km < min(hinges, default=np.inf) and spreading[0] != 1:
        spreading, hinges = [1.0, *spreading], [_rounded(network.direct_km), *hinges]
    path: dict[str, Any] = dict.fromkeys(
        ["q_table", "hinge_per_depth", "velocity_km_s", "saturation"]
    )
    path |= {"spreading": spreading, "hinges_km": hinges}
    path |= {
        "q0": result.q0 and _rounded(result.q0),
        "q_exponent": result.q_exponent and _rounded(result.q_exponent),
    }
    if (durations := network.detail("duration_s")) is not None:
        known = np.isfinite(durations)
        if (slope := _slope(network.records.distance_km[known], durations[known])) is not None:
            path |= {"duration": None, "duration_s_per_km": _rounded(min(max(slope, 0), 2), 2)}
    return path


def _slope(distance_km: Any, duration_s: Any) -> float | None:
    """Between the medians of the nearest and farthest thirds, which outliers do not move."""
    if distance_km.size < _LEAST_DURATIONS:
        return None
    near, _, far = np.array_split(np.argsort(distance_km), 3)
    if (span := median(distance_km[far]) - median(distance_km[near])) <= 0:
        return None
    return float((median(duration_s[far]) - median(duration_s[near])) / span)


def _rounded(value: float, figures: int = 4) -> float:
    return float(f"{value:.{figures}g}")
