"""The two small figures of each event in a catalogue's report."""

from __future__ import annotations

import numpy as np

from quakesource._page import Panel, Sketch, side_by_side
from quakesource._page import drawing as fig
from quakesource.source._report._event import moment_spectra, source_curve
from quakesource.source._result import SourceResult

_MOST_SPECTRA, _MOST_POINTS = 10, 16


def sketch_of(event: SourceResult, anchor: str) -> Sketch:
    assert event.mw is not None
    distances, sizes = np.array([(each.distance_km, each.mw) for each in event.stations]).T
    ends = [end for end in (event.mw_low, event.mw_high) if end is not None]
    by_distance = Panel(distances, [*sizes, *ends], ("Distance (km)", "Station Mw"), log_y=False)
    for end in ends:
        by_distance.level(end, fig.SKY)
    by_distance.level(event.mw, fig.RED, dashed=True)
    by_distance.dots(distances, sizes, fig.INK)
    panels = [by_distance]
    if spectra := moment_spectra(event):
        frequency, moment = (np.concatenate(each) for each in zip(*spectra, strict=True))
        span = np.geomspace(frequency.min(), frequency.max(), _MOST_POINTS)
        curve = source_curve(event, span)
        labels = ("Frequency (Hz)", "Moment spectrum (N m)")
        panels.insert(0, Panel(frequency, [*moment, *curve], labels, log_y=True))
        for x, y in spectra[:: -(-len(spectra) // _MOST_SPECTRA)]:
            step = -(-x.size // _MOST_POINTS)
            panels[0].line(x[::step], y[::step], fig.BLUE)
        panels[0].line(span, curve, fig.RED, dashed=True)
    return Sketch(anchor, f"{event.id}: Mw {event.mw:.2f}", side_by_side(panels))
