"""What the reports show of spectral ratios, or say of them where they were not used."""

from __future__ import annotations

import numpy as np

from quakesource._page import Part, Picture, legend
from quakesource._page import drawing as fig
from quakesource.source._catalog import SourceCatalog
from quakesource.source._catalog_text import Digest, cluster_table
from quakesource.source._ratios import count_clustered, positions_km
from quakesource.source._result import Ratio, SourceResult
from quakesource.source._settings import CatalogSettings

_MOST_DRAWN, _MOST_CLUSTERS = 6, 20
_FEWEST_WORTH_SUGGESTING = 3
_HOW = (
    "Each event's spectrum was divided by those of its neighbours at every sensor that they share, "
    "which cancels path and site, and the corners of a cluster were fitted together. Dots are a "
    "ratio averaged over the sensors, and the line is the fit. A ratio begins to fall at the "
    "corner of the larger event, and levels off at that of the smaller."
)


def ratio_parts(catalog: SourceCatalog, digest: Digest) -> list[Part]:
    values, settings = digest.values, catalog._provenance.settings
    if settings.get("method") != "ratios":
        return _suggestion(digest)
    (paired,) = np.nonzero(np.isfinite(values["cluster"]))
    if not paired.size:
        return []
    # Events of all sizes, not those that fit best.
    by_size = paired[np.argsort(-values["mw"][paired])]
    ranks = np.unique(np.linspace(0, paired.size - 1, _MOST_DRAWN).round().astype(int))
    events = [catalog[place] for place in by_size[ranks].tolist()]
    pictures = [_picture(each, each._ratios[0]) for each in events if each._ratios]
    if np.isfinite(values["stress_drop_mpa"][paired]).any():
        pictures += [_stress_against(digest, "mw", "Mw")]
        pictures += [_stress_against(digest, "depth_km", "Depth (km)")]
    return [Part("Spectral ratios", _HOW, pictures, cluster_table(digest, _MOST_CLUSTERS))]


def own_ratios(result: SourceResult) -> list[Part]:
    pictures = [_picture(result, each) for each in result._ratios]
    return [Part("Spectral ratios", _HOW, pictures)] if pictures else []


def _suggestion(digest: Digest) -> list[Part]:
    values = digest.values
    positions = positions_km(values["latitude"], values["longitude"], values["depth_km"])
    count = count_clustered(positions, values["mw"], CatalogSettings().pair_limits_km)
    if count < _FEWEST_WORTH_SUGGESTING:
        return []
    text = (
        f"Of these events, {count:,} lie in clusters. Add --method ratios to the command to divide "
        "the spectra of neighbours, which cancels path and site, and gives far surer corner "
        "frequencies and stress drops than one event's spectra can."
    )
    return [Part("Better corner frequencies", text)]


def _picture(event: SourceResult, ratio: Ratio) -> Picture:
    assert event.mw is not None
    larger = event.mw >= ratio.partner_mw
    power = 1 if larger else -1
    axes = fig.panel("Frequency (Hz)", "Larger event over smaller", log="xy")
    axes.plot(ratio.frequency_hz, ratio.observed**power, "o", color=fig.BLUE, label="Observed")
    axes.plot(ratio.frequency_hz, ratio.fitted**power, color=fig.RED, label="Fitted")
    if event.fc_hz and event.fc_low_hz and event.fc_high_hz:
        axes.axvspan(event.fc_low_hz, event.fc_high_hz, color=fig.SKY, alpha=0.2, linewidth=0)
        axes.axvline(event.fc_hz, color=fig.INK, linestyle="--", label="Corner, 90% interval")
    low, high = axes.get_ylim()
    # Events of one size would fill the panel with their noise.
    room = max(1.0, 10 * low / high) ** 0.5
    axes.set_ylim(low / room, high * room)
    legend(axes)
    return fig.picture(
        axes,
        f"Event {event.id} (Mw {event.mw:z.1f}) and a {'smaller' if larger else 'larger'} "
        f"neighbour (Mw {ratio.partner_mw:z.1f}), at {ratio.sensors} of the sensors."
        + " Its own corner is not resolved."
        * (event.fc_hz is None),
    )


def _stress_against(digest: Digest, name: str, title: str) -> Picture:
    values = digest.values
    shown = np.isfinite(values["cluster"] + values["stress_drop_mpa"])
    x, crowded = values[name][shown], shown.sum() > 300
    axes = fig.panel(title, "Stress drop (MPa)", log="y")
    if not crowded:
        ends = values["stress_drop_low_mpa"][shown], values["stress_drop_high_mpa"][shown]
        axes.vlines(x, *ends, color=fig.SKY, linewidth=0.8)
    size = 2 if crowded else 4
    axes.plot(
        x,
        values["stress_drop_mpa"][shown],
        "o",
        color=fig.BLUE,
        markersize=size,
        rasterized=crowded,
    )
    return fig.picture(
        axes,
        "Stress drops from the ratios" + ", with 90% intervals" * (not crowded) + ". Corners "
        "beyond the band are missing, which can make a trend by itself.",
    )
