"""An analyst's decisions on the stations of events."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import InputError, is_path
from quakesource._domain import Decision
from quakesource.io._files import file_in, shown
from quakesource.io._objects import wrong_type
from quakesource.io._table import Number, Table, Text, frame_table, read_table, yes_or_no
from quakesource.io._table import columns as common

_HERTZ = {"hz": 1.0}
_NUMBERS = (
    Number("window_start_s", "windowstart start", units=common.SECONDS, limits=(0, 3600)),
    Number("window_s", "window windowlength length", units=common.SECONDS, limits=(1e-3, 1000)),
    Number("band_low_hz", "bandlow fmin low", units=_HERTZ, limits=(0, 1e5)),
    Number("band_high_hz", "bandhigh high", units=_HERTZ, limits=(1e-4, 1e6)),
)
_COLUMNS = (
    Text("event", f"{common.EVENT_ID_NAMES} id"),
    common.STATION,
    common.NETWORK,
    Text("channels", "channel"),
    Text("use", "used keep"),
    *_NUMBERS,
)
_DECIDING = [["use"], *([each.name] for each in _NUMBERS)]


def read_review(given: Any) -> tuple[Decision, ...]:
    """The rows of a table or a data frame that decide anything. A bad row is an error."""
    if is_path(given):
        table = read_table(file_in(given, "review.csv"), _COLUMNS, one_of=_DECIDING, whole=True)
    elif hasattr(given, "iloc"):
        table = frame_table(given, _COLUMNS, one_of=_DECIDING)
    else:
        raise wrong_type("review", given, "a data frame")
    decisions = (_decision(table, row) for row in range(len(table)))
    return tuple(each for each in decisions if each.decides)


def _decision(table: Table, row: int) -> Decision:
    def text(name: str) -> str:
        return str(table[name][row]) if name in table else ""

    where = f"{Path(table.path)}, line {table.lines[row]}"
    given = {each.name: float(table[each.name][row]) for each in _NUMBERS if each.name in table}
    numbers = {name: value for name, value in given.items() if not np.isnan(value)}
    if (use := yes_or_no(text("use") or "yes")) is None:
        raise InputError(f"{where}: use is {shown(text('use'))}; write yes or no")
    if numbers.get("band_low_hz", 0) >= numbers.get("band_high_hz", np.inf):
        raise InputError(f"{where}: band_low_hz must lie below band_high_hz; correct them")
    station = ".".join(filter(None, (text("network"), text("station"))))
    return Decision(
        event=text("event"), station=station, channels=text("channels"), use=use, **numbers
    )
