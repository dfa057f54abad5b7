"""The stations' spectra that a catalogue has taught the model."""

from __future__ import annotations

import numpy as np

from quakesource._page import Picture, legend
from quakesource._page import drawing as fig
from quakesource.model import RegionalModel

_MOST_NAMED = len(fig.COLOURS) * 3


def site_spectra(model: RegionalModel) -> list[Picture]:
    terms = [term for term in model.site.stations or () if term.kappa_s is not None]
    if not terms:
        return []
    axes = fig.panel("Frequency (Hz)", "Amplification", log="xy")
    for number, term in enumerate(terms):
        frequency, gain = np.array(term.amplification).T
        gain = gain * model.site.gain(frequency) * np.exp(-np.pi * (term.kappa_s or 0) * frequency)
        if len(terms) > _MOST_NAMED:
            axes.plot(frequency, gain, color=fig.BLUE, linewidth=0.6, alpha=0.4)
        else:
            dashes, colour = divmod(number, len(fig.COLOURS))
            axes.plot(
                frequency, gain, fig.DASHES[dashes], color=fig.COLOURS[colour], label=term.name
            )
    legend(axes)
    caption = "Each station's own spectrum, with its kappa. model.toml holds them for later events."
    return [fig.picture(axes, caption)]
