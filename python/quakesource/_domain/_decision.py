"""What an analyst has decided about a station."""

from __future__ import annotations

from dataclasses import dataclass
from fnmatch import fnmatchcase


@dataclass(frozen=True, kw_only=True)
class Decision:
    """An empty `event` or `channels` stands for all. The window's start counts from the origin."""

    event: str = ""
    station: str
    channels: str = ""
    use: bool = True
    window_start_s: float | None = None
    window_s: float | None = None
    band_low_hz: float | None = None
    band_high_hz: float | None = None

    @property
    def decides(self) -> bool:
        return self != Decision(event=self.event, station=self.station, channels=self.channels)

    def concerns(self, station: str, channels: str) -> bool:
        """Whether it names a sensor, given as results name it. Codes may hold * and ?."""
        pattern, name = self.station.upper(), station.upper()
        named = fnmatchcase(name, pattern) or fnmatchcase(name.partition(".")[2] or name, pattern)
        own = channels.upper() if "." in self.channels else channels.upper().rpartition(".")[2]
        return named and (not self.channels or fnmatchcase(own, self.channels.upper()))
