"""Reasons to distrust a fit that its numbers alone would not show."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from quakesource._base import median
from quakesource.attenuation._curve import FAIR_ERROR, Regression
from quakesource.attenuation._network import Network
from quakesource.attenuation._result import AttenuationResult

_FEW_EVENTS = 15
# Beyond this, direct waves no longer rule, so the first segment says little of them.
_NEAR_KM = 60.0
_LEAST_NEAR_SPREADING = 0.3
_USUAL_STRESS_MPA = (0.05, 200.0)
_MAGNITUDE_GAP = 0.5
_LEAST_Q0 = 20.0
_CHECK_UNITS = "check the units of the flatfile's amplitudes and distances"


def doubts(result: AttenuationResult, network: Network, regression: Regression) -> Iterator[str]:
    nearest, farthest = network.records.distance_km.min(), network.records.distance_km.max()
    if result.q0_interval or any(result.spreading_intervals):
        events = max(layer.design.starts.size for layer in network.layers)
        if events < _FEW_EVENTS:
            yield f"with only {events} events, the intervals are likely to be too narrow"
    for segment, error in zip(regression.form.free, regression.b_errors, strict=True):
        if error > FAIR_ERROR:
            yield (
                f"the distances leave b{segment + 1} uncertain by about {error:.1f}, and Q and the "
                "sources with it; consider fixing it with --spreading"
            )
    if unseen := [km for km in result.hinges_km if not nearest < km < farthest]:
        yield f"the hinge at {unseen[0]:g} km lies outside the records' distances"
    if nearest > _NEAR_KM:
        yield (
            f"the nearest record is at {nearest:.0f} km, so magnitudes and stresses rest on "
            "extending the first segment to the source"
        )
    elif 0 in regression.form.free and result.spreading[0] < _LEAST_NEAR_SPREADING:
        yield f"near amplitudes hardly fall with distance (b1 {result.spreading[0]:z.2f})"
    if result.q0 and result.q0 < _LEAST_Q0:
        yield f"a Q0 of {result.q0:.3g} is lower than nearly any crust's; are the distances in km?"

    stress = result.stress_drop_mpa
    gaps = [
        e.mw - e.catalog_mw for e in result.events if e.mw is not None and e.catalog_mw is not None
    ]
    if gaps and abs(gap := median(np.array(gaps))) > _MAGNITUDE_GAP:
        yield f"magnitudes differ from the catalogue's by {gap:+.1f}; {_CHECK_UNITS}"
    elif stress and not _USUAL_STRESS_MPA[0] < stress < _USUAL_STRESS_MPA[1]:
        yield f"a stress of {stress:.2g} MPa is implausible; {_CHECK_UNITS}"
    elif all("corner_below_band" in event.flags for event in result.events):
        yield f"every event seems too large for the band to show its moment; if not, {_CHECK_UNITS}"
