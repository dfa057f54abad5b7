"""The shot report on one event, and the summary of many."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._page import Part, Stat, Table, counted, decimals, figures, render_page
from quakesource._page import drawing as fig
from quakesource.location import _figures as draw
from quakesource.location import _text as words
from quakesource.location._result import Location

_MOST_EVENTS_LISTED = 500


def _method(settings: Mapping[str, Any]) -> str:
    model = Path(str(settings["travel_times"])).name
    return f"Travel times {model}, {str(settings['misfit']).capitalize()} misfit."


@fig.styled
def shot_report(event: Location, settings: Mapping[str, Any], warnings: Sequence[str]) -> str:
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
    return render_page(
        f"Location of {event.id}",
        _method(settings),
        words.answer(event),
        [*words.cautions(event), *warnings],
        parts,
        settings,
    )


@fig.styled
def catalogue_report(
    events: Sequence[Location], settings: Mapping[str, Any], warnings: Sequence[str]
) -> str:
    located = [event for event in events if event.reason is None]
    answer = [Stat("Events located", f"{len(located):,} of {len(events):,}")]
    for name, unit, note, values in (
        (
            "Median error",
            "km",
            "major half-axis, 90%",
            [e.ellipse.semi_major_km for e in located if e.ellipse],
        ),
        (
            "Median mislocation",
            "km",
            "",
            [e.mislocation.distance_km for e in located if e.mislocation],
        ),
        ("Median rms residual", "s", "", [e.rms_s for e in located if e.rms_s is not None]),
    ):
        if values:
            answer.append(Stat(name, f"{figures(float(np.median(values)), 2)} {unit}", note))
    raised = Counter(flag for event in events for flag in words.flags(event))
    cautions = [
        f"{flag} ({counted(count, 'event')}): {words.FLAGS.get(flag, '')}"
        for flag, count in raised.items()
    ]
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
    cautions += warnings
    return render_page(
        "Locations of a catalogue", _method(settings), answer, cautions, parts, settings
    )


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
