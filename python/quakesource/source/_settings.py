"""The options of `source`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from quakesource import io
from quakesource._base import (
    BadValue,
    StrPath,
    as_given,
    number,
    one_of,
    option,
    positive,
    several,
    switch,
    text,
)
from quakesource._domain import Decision
from quakesource._records import RecordOptions, event_id_option


def codes(value: Any) -> tuple[str, ...]:
    words = several(text)(value.split(",") if isinstance(value, str) else value)
    return tuple(filter(None, map(str.strip, words)))


@dataclass(frozen=True, kw_only=True)
class Settings(RecordOptions):
    method: str = option(
        one_of("joint", "kumar2012"),
        "joint",
        "One corner frequency for all stations, or each station's SH spectrum on its own.",
    )
    high_cut: str = option(
        one_of("fmax", "kappa"), "fmax", "The form of each station's high-frequency loss."
    )
    window_s: float | None = option(
        positive(1000),
        None,
        "Length of the S window.",
        flag="--window-length",
        otherwise="from distance and source size",
    )
    band_hz: tuple[float, float] | None = option(
        several(number(0), length=2, rising=True),
        None,
        "Limits in Hz within which each station's band is chosen.",
        metavar="LOW,HIGH",
    )
    min_snr: float = option(number(0), 3.0, "Least ratio of signal to noise within a band.")
    exclude: tuple[str, ...] = option(
        codes,
        (),
        "Stations to leave out, such as BFO,GR.TNS; * stands for any letters.",
        metavar="CODES",
    )
    review: StrPath | None = option(
        as_given,
        None,
        "A table of decisions on stations: leave out, window, band. Results come with one to edit.",
        metavar="FILE",
        takes="path or pandas.DataFrame",
    )

    @cached_property
    def decisions(self) -> dict[str, list[Decision]]:
        """Those of `exclude` and `review` by event, with the ones for all events under ""."""
        found = [Decision(station=code, use=False) for code in self.exclude]
        if self.review is not None:
            found += io.read_review(self.review)
        by_event: dict[str, list[Decision]] = {}
        for each in found:
            by_event.setdefault(each.event, []).append(each)
        return by_event

    def decisions_for(self, event_id: str) -> list[Decision]:
        return [*self.decisions.get("", ()), *self.decisions.get(event_id, ())]

    def recorded(self) -> dict[str, Any]:
        """With the review's decisions, since its file may change or go."""
        decided = [vars(each) for same in self.decisions.values() for each in same]
        return super().recorded() | {"decisions": decided}

    def _check_together(self) -> None:
        if self.method == "kumar2012" and self.high_cut != "fmax":
            raise BadValue("high_cut", "must be fmax with the method kumar2012, which has no kappa")


@dataclass(frozen=True, kw_only=True)
class CatalogSettings(Settings):
    event_id: tuple[str, ...] = event_id_option()
    station_corrections: bool = option(
        switch,
        False,
        "Find each station's correction from the catalogue, and apply it on a second pass.",
    )
