"""Where fmax comes from: its trends, and the shares of events and sites in its variance."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesource._base import Floats, InputError
from quakesource._domain import Columns
from quakesource._inversion import CrossedModel
from quakesource.scaling._lines import FEWEST_EVENTS, Estimate, interval, varies
from quakesource.scaling._tables import subset

FEWEST_STATIONS, MOST_STATIONS = 3, 10_000


@dataclass(frozen=True)
class Site:
    """A station's fmax for an average event, drawn towards the mean where records are few."""

    station: str
    records: int
    fmax_hz: float
    term_log10: float
    term_sigma: float


@dataclass(frozen=True)
class FmaxVariance:
    """The variance of log10 fmax, split three ways. `control` is "site", "source" or None."""

    control: str | None
    event_share: Estimate
    site_share: Estimate
    rest_share: float
    sigma_log10: float
    mean_hz: float
    records: int
    events: int
    sites: tuple[Site, ...]


def _model(records: Columns) -> tuple[CrossedModel, list[str]] | None:
    names: dict[str, int] = {}
    site = np.array([names.setdefault(n, len(names)) for n in records["station"].tolist()], np.intp)
    events, event = np.unique(records["event"], return_inverse=True)
    if len(names) > MOST_STATIONS:
        raise InputError(
            f"{len(names):,} stations give an fmax, and the most is {MOST_STATIONS:,}; "
            "split the network by region"
        )
    y = np.log10(records["fmax_hz"])
    few = events.size < FEWEST_EVENTS or len(names) < FEWEST_STATIONS
    if few or y.size < events.size + len(names) + 3 or not varies(y):
        return None
    trends = [records[name] for name in ("mw", "log_distance") if name in records]
    return CrossedModel(y, event, site, trends), list(names)


def split_variance(records: Columns) -> FmaxVariance | None:
    """No trend is removed first, so that one with magnitude counts towards the events."""
    if (found := _model(records)) is None:
        return None
    model, names = found
    events, sites = (Estimate(*model.share(of_events=each)) for each in (True, False))
    values, errors, sigma = model.solve()
    rest, mean = 1 - events.value - sites.value, float(values[-1])
    counts = np.bincount(model.site).tolist()
    terms = sorted(zip(names, counts, values.tolist(), errors.tolist(), strict=False))
    return FmaxVariance(
        control="site" if _above(sites, events) else "source" if _above(events, sites) else None,
        event_share=events,
        site_share=sites,
        rest_share=rest,
        sigma_log10=sigma / math.sqrt(rest),
        mean_hz=10**mean,
        records=sum(counts),
        events=np.unique(records["event"]).size,
        sites=tuple(Site(name, n, 10 ** (mean + t), t, error) for name, n, t, error in terms),
    )


def _above(one: Estimate, other: Estimate) -> bool:
    return one.low is not None and other.high is not None and one.low > other.high


def fmax_trends(records: Columns, mw: Floats) -> tuple[Estimate | None, Estimate | None]:
    """Slopes of log10 fmax on Mw and on log10 distance, fitted with event and site terms."""
    placed = records["distance_km"] > 0
    trends: Columns = {}
    if 2 * placed.sum() > placed.size:
        records = subset(records, placed)
        trends["log_distance"] = np.log10(records["distance_km"])
    trends = {"mw": mw[records["event"]]} | trends
    trends = {name: x for name, x in trends.items() if x.size and varies(x)}
    if len(trends) == 2 and abs(np.corrcoef([*trends.values()])[0, 1]) > 0.9999:
        return None, None
    if not trends or (found := _model(records | trends)) is None:
        return None, None
    model, names = found
    values, errors, _ = model.solve()
    # Distance may vary only from site to site, or only from event to event.
    events = np.unique(records["event"]).size
    freedom = {"mw": events - 2, "log_distance": min(events, len(names)) - 1}
    slopes = {
        name: interval(values[index], errors[index], freedom[name])
        for index, name in enumerate(trends, len(names) + 1)
    }
    return slopes.get("mw"), slopes.get("log_distance")
