"""The options of `source`."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import BadValue, number, one_of, option, positive, several, switch
from quakesource._records import RecordOptions, event_id_option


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
