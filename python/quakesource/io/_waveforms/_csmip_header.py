"""The lines of text that head a channel in the volumes of CSMIP, and of those who follow it."""

import re
from collections.abc import Sequence
from pathlib import Path

from obspy import UTCDateTime

from quakesource.io._waveforms._accelerogram import signed, start_time

_LONGEST_LINE = 160
_ANGLE = r"(\d+\.\d*|\d+ +\d+ +\d+(?:\.\d*)?) *"
_CLOCK = (
    r"(?:start|trigger) time: *(\d+)/ *(\d+)/ *(\d+),? +(\d+): *(\d+)(?:: *(\d+\.?\d*|\.\d+))?"
    r" {0,3}\(?([a-z]{0,5}(?: ?[+-][\d:]+)?)"
)


class Header:
    """Lines have 80 columns, and searching a damaged, far longer one would take minutes."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.text = "\n".join(line[:_LONGEST_LINE] for line in lines)

    def find(self, pattern: str) -> tuple[str, ...]:
        """The groups of the first match, in any case; none if there is no match."""
        found = re.search(pattern, self.text, re.IGNORECASE | re.MULTILINE)
        return found.groups("") if found else ()

    def word(self, pattern: str) -> str:
        return "".join(self.find(pattern)).strip()

    def station(self) -> str:
        return self.word(r"^ *station (?:no\.?|id\.?|usc ?#):? *(\w+)(?![\w.])")

    def place(self, line: str = "^ *station") -> list[float | None]:
        """From decimal degrees, or degrees, minutes and seconds, on the line that begins so."""
        found = self.find(rf"{line}.*?(?<![\d.]){_ANGLE}([NS]),? *{_ANGLE}([EW])")
        angles = [
            signed(sum(float(part) / 60**i for i, part in enumerate(angle.split())), side)
            for angle, side in zip(found[::2], found[1::2], strict=True)
        ]
        return [*angles, None] if any(angles) else [None, None, None]

    def clock(self, path: Path) -> tuple[UTCDateTime | None, str, bool]:
        """The time of the start or the trigger, its zone, and whether it has its seconds."""
        found = self.find(_CLOCK)
        if not found or not any(map(float, found[:2])):
            return None, "", False
        return month_first(path, found[:6]), found[6], bool(found[5])

    def minute(self) -> str:
        """A text that the channels of one recording share."""
        return "".join(self.find(_CLOCK)[:5])


def month_first(path: Path, parts: Sequence[str]) -> UTCDateTime:
    month, day, year, *rest = (float(part or 0) for part in parts)
    if year < 100:
        year += 2000 if year + 2000 <= UTCDateTime().year else 1900
    return start_time(path, year, month, day, *rest)
