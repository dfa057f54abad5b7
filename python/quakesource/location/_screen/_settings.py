"""The options of `screen`."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import Options, StrPath, as_given, integer, number, option, positive, switch
from quakesource._records import event_id_option
from quakesource.location._settings import LocatingOptions


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    magnitude: float | None = option(
        number(-5, 10), None, "The event's magnitude.", otherwise="its mb"
    )
    depth_error_km: float | None = option(
        number(0, 800),
        None,
        "How far the depth may be off, either way.",
        otherwise="the location's 90% interval",
    )
    deep_ocean: bool | None = option(switch, None, "The epicentre is in the deep open ocean.")
    hydroacoustic: bool | None = option(switch, None, "A hydroacoustic signal came with the event.")
    catalog: StrPath | None = option(
        as_given,
        None,
        "Events in which to seek a mainshock, of magnitude 6 or more, in the next 48 hours.",
        takes="path, Seismicity, pandas.DataFrame or obspy.Catalog",
    )
    catalog_error_km: float = option(
        positive(1000), 10.0, "Accuracy of the catalogue's epicentres, which widens the ellipse."
    )
    shuffles: int = option(
        integer(0, 10_000),
        1000,
        "Trials in which the polarities are dealt to the stations at random.",
    )
    seed: int = option(integer(0, 2**63 - 1), 0, "Seed of the shuffles.")


@dataclass(frozen=True, kw_only=True)
class CatalogSettings(LocatingOptions, Settings):
    event_id: tuple[str, ...] = event_id_option()
