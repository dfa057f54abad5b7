"""The criteria of depth, ocean and foreshock."""

from __future__ import annotations

import numpy as np

from quakesource._domain import Seismicity, earth
from quakesource.location._result import Ellipse, Location
from quakesource.location._screen._result import Answer
from quakesource.location._screen._settings import Settings

_DEEP_KM = 60.0
_MAINSHOCK_MAGNITUDE = 6.0
_FORESHOCK_S = 48 * 3600.0
# Agencies' origin times for one event differ by seconds.
_SAME_EVENT_S = 30.0
_AMBIGUOUS = {"ambiguous", "stations_in_line"}

Finding = tuple[Answer, str]


def by_depth(event: Location, settings: Settings) -> Finding:
    """A depth is established only if its whole interval lies below 60 km."""
    depth, error = event.depth_km, settings.depth_error_km
    if depth is None:
        return "unknown", f"No depth: {event.reason or 'the event is not located'}."
    # Where the origin was given, the errors are those of the picks' own solution.
    if event.mislocation is None:
        if "depth_unresolved" in event.flags:
            return "unknown", "The picks do not resolve the depth."
        if "depth_at_limit" in event.flags and depth > _DEEP_KM:
            return "unknown", f"The search ended at the bottom of the model, {depth:.0f} km."
        if error is None and (doubts := {*_AMBIGUOUS, "poor_fit"} & {*event.flags}):
            return "unknown", f"The location is in doubt ({', '.join(sorted(doubts))})."
        error = event.depth_error_km if error is None else error
    if error is None:
        if depth <= _DEEP_KM:
            return "not met", f"The depth is given as {depth:g} km."
        return "unknown", f"The depth is given as {depth:g} km, without an error (--depth-error)."
    found = f"The depth is {depth:z.1f} km, give or take {error:.1f} km"
    if depth - error > _DEEP_KM:
        return "met", f"{found}."
    if depth + error <= _DEEP_KM:
        return "not met", f"{found}."
    return "unknown", f"{found}, which spans 60 km."


def by_ocean(settings: Settings) -> Finding:
    if settings.deep_ocean is False:
        return "not met", "The epicentre is stated not to lie in the deep open ocean."
    if settings.hydroacoustic:
        return "not met", "A hydroacoustic signal is stated to accompany the event."
    if settings.deep_ocean is None:
        return "unknown", "Not stated whether the epicentre lies in the deep ocean (--deep-ocean)."
    if settings.hydroacoustic is None:
        return "unknown", "In the deep ocean, but no word of a signal (--no-hydroacoustic)."
    return "met", "Stated to lie in the deep open ocean, without a hydroacoustic signal."


def by_foreshock(
    event: Location, magnitude: float | None, catalog: Seismicity | None, settings: Settings
) -> Finding:
    if catalog is None or not len(catalog):
        return "unknown", "No catalogue was given (--catalog)."
    if event.time is None or event.latitude is None or event.longitude is None:
        return "unknown", "The event has no time and epicentre."
    after_s = (catalog.time - np.datetime64(event.time.rstrip("Z"))) / np.timedelta64(1, "s")
    rows = np.flatnonzero((after_s >= -_SAME_EVENT_S) & (after_s <= _FORESHOCK_S))
    centre = earth.unit_vectors(event.latitude, event.longitude)
    offsets = earth.to_plane(
        centre, earth.unit_vectors(catalog.latitude[rows], catalog.longitude[rows])
    )
    ellipse = event.ellipse if event.ellipse and event.mislocation is None else Ellipse(0, 0, 0)
    turn = np.radians(ellipse.azimuth_deg)
    along_across = offsets @ np.array([[np.sin(turn), np.cos(turn)], [np.cos(turn), -np.sin(turn)]])
    reach = np.array([ellipse.semi_major_km, ellipse.semi_minor_km]) + settings.catalog_error_km
    coincides = np.hypot(*(along_across / reach).T) <= 1
    sizes, later = catalog.magnitude[rows], after_s[rows] > _SAME_EVENT_S
    own = sizes[coincides & ~later & np.isfinite(sizes)]
    if own.size and settings.magnitude is None:
        magnitude = float(own.max())
    large = (sizes >= _MAINSHOCK_MAGNITUDE) & (magnitude is None or sizes > magnitude)
    if (found := np.flatnonzero(coincides & later & large)).size:
        best = found[sizes[found].argmax()]
        text = (
            f"An M {sizes[best]:.1f} event followed after {after_s[rows[best]] / 3600:.1f} h, "
            f"{np.hypot(*offsets[best]):.1f} km away"
        )
        if magnitude is None:
            return "unknown", f"{text}, but this one may be larger (--magnitude)."
        if _AMBIGUOUS & {*event.flags} and event.mislocation is None:
            return "unknown", f"{text}, but this one's epicentre is ambiguous."
        return "met", f"{text}. That one must be screened by itself."
    if (coincides & later & np.isnan(sizes)).any():
        return "unknown", "An event that followed at the same place has no magnitude."
    text = f"No larger event of M 6 or more followed within {reach[0]:.0f} km"
    if after_s.min() > _SAME_EVENT_S or after_s.max() < _FORESHOCK_S:
        return "unknown", f"{text}, but the catalogue's events do not span the 48 hours."
    return "not met", f"{text} and 48 hours."
