"""review.csv: a row for each sensor, in which the analyst writes decisions for `--review`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from quakesource._base import InputError, gathered, warn
from quakesource._domain import Decision, Rejection
from quakesource.io import read_review
from quakesource.source._result import SourceResult, StationSource

_DECIDED = ("window_start_s", "window_s", "band_low_hz", "band_high_hz")
REVIEW_COLUMNS = ("event", "station", "channels", "use", *_DECIDED, "found")


class Review:
    """The rows to write, which carry on the decisions that the result was made with."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._by_event: dict[str, list[Decision]] = {}
        for each in settings.get("decisions", ()):
            self._by_event.setdefault(each["event"], []).append(Decision(**each))

    def rows(self, event: SourceResult) -> Iterator[dict[str, Any]]:
        found: list[tuple[StationSource | Rejection, str]] = [
            (
                each,
                f"Mw {each.mw:.2f}; window from {each.window_start_s:.2f} s for "
                f"{each.window_s:.2f} s; band {each.band_low_hz:.3g} to {each.band_high_hz:.3g} Hz",
            )
            for each in event.stations
            if event.wave != "both" or each.wave == "S"
        ]
        decisions = [*self._by_event.get("", ()), *self._by_event.get(event.id, ())]
        found += [
            (each, each.reason) for each in event.rejected if not each.reason.startswith("P: ")
        ]
        for sensor, text in found:
            own = [each for each in decisions if each.concerns(sensor.station, sensor.channels)]
            yield {
                "event": event.id,
                "station": sensor.station,
                "channels": sensor.channels,
                "use": "yes" if all(each.use for each in own) else "no",
                **{k: v for each in own for k in _DECIDED if (v := getattr(each, k)) is not None},
                "found": text,
            }

    def may_replace(self, path: Path) -> bool:
        """A file in which anybody has decided anything is theirs."""
        if not path.exists():
            return True
        try:
            with gathered(withheld=True):
                decisions = read_review(path)
        except InputError:
            return False
        applied = {each for same in self._by_event.values() for each in same}
        left_out = [each for each in applied if not each.use and not each.event]
        waiting = [
            each
            for each in decisions
            if each not in applied
            and (each.use or not any(o.concerns(each.station, each.channels) for o in left_out))
        ]
        if waiting:
            warn(f"{path} holds decisions that this run did not use; pass it as --review")
        return not decisions
