"""Arguments that may be paths or ObsPy's objects, and what to say when they are neither."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from quakesource._base import InputError, is_path

if TYPE_CHECKING:
    from obspy.core.event import Event


def wrong_type(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{name} must be a path or {wanted}, got {type(value).__name__}")


def are_paths(value: object) -> bool:
    """Whether an argument is one path, or a list of them."""
    items = value if isinstance(value, list | tuple) else [value]
    return bool(items) and all(map(is_path, items))


def as_events(events: Any, name: str = "events") -> list[Event]:
    from obspy.core.event import Event

    several = isinstance(events, Iterable) and not isinstance(events, Event | str)
    listed = list(events) if several else [events]
    if not all(isinstance(event, Event) for event in listed):
        raise wrong_type(name, events, "ObsPy's Event or Catalog")
    return list(listed)
