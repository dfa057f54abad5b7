"""The ObsPy objects that the jobs take, and what to say when they get something else."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from quakesource._errors import InputError

if TYPE_CHECKING:
    from obspy import Inventory, Stream
    from obspy.core.event import Event


def wrong_type(name: str, value: object, wanted: str, reader: str) -> InputError:
    found = "a path" if isinstance(value, str | os.PathLike) else type(value).__name__
    return InputError(f"{name} must be {wanted}, got {found}; quakesource.io.{reader} reads files")


def as_stream(waveforms: object) -> Stream:
    """A Stream as it is, or a new one around a Trace or several."""
    from obspy import Stream, Trace

    if isinstance(waveforms, Stream):
        return waveforms
    traces = waveforms if isinstance(waveforms, list | tuple) else [waveforms]
    if not all(isinstance(trace, Trace) for trace in traces):
        raise wrong_type("waveforms", waveforms, "an ObsPy Stream or Trace", "read_waveforms")
    return Stream(list(traces))


def check_inventory(inventory: Inventory | None, *, required: bool = False) -> None:
    from obspy import Inventory

    if not isinstance(inventory, Inventory) and (required or inventory is not None):
        raise wrong_type("inventory", inventory, "an ObsPy Inventory", "read_stations")


def as_events(events: object, name: str = "events") -> list[Event]:
    from obspy.core.event import Event

    several = isinstance(events, Iterable) and not isinstance(events, Event | str)
    listed = list(events) if several else [events]  # type: ignore[call-overload]
    if not all(isinstance(event, Event) for event in listed):
        raise wrong_type(name, events, "ObsPy's Event or Catalog", "read_events")
    return list(listed)
