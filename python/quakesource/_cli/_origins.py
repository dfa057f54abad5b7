"""The `--origin` of `locate` and `screen`."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from quakesource._errors import InputError

if TYPE_CHECKING:
    from obspy import Catalog


def known_origins(given: str, date_order: str | None) -> Catalog:
    """The events of a file, or one event typed out, with its time first or last."""
    from obspy import Catalog

    from quakesource import io
    from quakesource.io._event_table import EVENT_COLUMNS
    from quakesource.io._events import event_of_row
    from quakesource.io._files import shown
    from quakesource.io._table import cells_table

    if os.path.exists(given):  # noqa: PTH110 (Path.exists raises at a name that is too long)
        return io.read_events(given, date_order=date_order)
    parts = [part.strip() for part in given.split(",")]
    if len(parts) != 4:
        raise InputError(
            f"--origin {shown(given)} is no file, nor TIME,LAT,LON,DEPTH such as "
            "1961-09-15T17:00:00.1,37.188,-116.208,0.4"
        )
    if re.fullmatch(r"[+-]?\d{0,3}(\.\d*)?[NSns]?", parts[0]):
        parts.insert(0, parts.pop())
    names = ("time", "latitude", "longitude", "depth_km")
    cells = {name: [part] for name, part in zip(names, parts, strict=True)}
    try:
        table = cells_table(Path("--origin"), [1], cells, {}, EVENT_COLUMNS, date_order=date_order)
    except InputError as error:
        raise InputError(str(error).replace(", line 1", "", 1)) from None
    return Catalog(table.build(event_of_row))
