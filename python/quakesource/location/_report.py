"""The shot report on one event, and the summary of many."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from quakesource._base import NoResultError
from quakesource._page import Part, Table, decimals, report_page
from quakesource._page import drawing as fig
from quakesource.location import _figures as draw
from quakesource.location import _text as words
from quakesource.location._result import Location, LocationResult

_MOST_EVENTS_LISTED = 500


@fig.styled
def page(result: LocationResult) -> str:
    events = result.events
    parts = _one_event(events[0]) if len(events) == 1 else _many_events(events)
    return report_page(words.headline(result), parts, result._provenance)


@fig.styled
def figure(result: LocationResult) -> Figure:
    """One event among its stations, or the epicentres of many."""
    located = [event for event in result.events if event.reason is None]
    if not located:
        raise NoResultError(f"no event was located: {result.events[0].reason}")
    return (draw.station_map(located[0]) if len(located) == 1 else draw.epicentres(located)).figure


def _one_event(event: Location) -> list[Part]:
    parts = []
    if any(each.residual_s is not None for each in event.arrivals):
        maps = [draw.station_map(event), *([draw.epicentre(event)] if event.ellipse else [])]
        times = [draw.residuals(event, "distance_km"), draw.residuals(event, "azimuth_deg")]
        parts += [
            Part("Location", pictures=maps),
            Part("Travel times", pictures=[*times, *draw.reduced_times(event)]),
        ]
    if event.magnitudes and event.magnitudes.stations:
        text = f"Amplitudes are of the ground, from zero to peak. {words.decay_text(event)}"
        table = words.amplitude_table(event)
        parts.append(Part("Amplitudes and magnitudes", text, draw.amplitudes(event), table))
    text = (
        "A residual is the observed time less the calculated one. The reduced time is the travel "
        "time less distance / 8.1 km/s. C is a compression and D a dilatation."
    )
    parts += [
        Part("Phases", text, table=words.phase_table(event, full=True)),
        Part("Station status", table=words.station_table(event)),
    ]
    return parts


def _many_events(events: Sequence[Location]) -> list[Part]:
    located = [event for event in events if event.reason is None]
    parts = []
    if any(arrival.used for event in located for arrival in event.arrivals):
        text = "A median residual that stands out from its scatter is a delay, or a wrong clock."
        parts += [
            Part("Locations", pictures=draw.catalogue(located)),
            Part("Stations", text, table=_station_residuals(located)),
        ]
    failed = [event for event in events if event.reason]
    for title, chosen in (("Not located", failed), ("Events", located)):
        if chosen:
            is_long = len(chosen) > _MOST_EVENTS_LISTED
            text = f"The first {_MOST_EVENTS_LISTED} are listed; events.csv holds all." * is_long
            parts.append(Part(title, text, table=words.event_table(chosen[:_MOST_EVENTS_LISTED])))
    return parts


def _station_residuals(events: Sequence[Location]) -> Table:
    found = defaultdict(list)
    for each in (arrival for event in events for arrival in event.arrivals):
        if each.used and each.residual_s is not None:
            found[each.station, each.model_phase or ""].append(each.residual_s)
    rows = [
        [
            *key,
            f"{len(values):,}",
            decimals(float(np.median(values))),
            decimals(float(np.std(values))),
        ]
        for key, values in sorted(found.items())
    ]
    return Table(["Station", "Phase", "Picks", "Median residual (s)", "Scatter (s)"], rows)
