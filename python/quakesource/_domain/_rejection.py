"""Why a record is left out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


class Unusable(Exception):
    """A sensor's record cannot be used. The message is the reason shown to the user."""


class MissingMetadata(Unusable):
    """The record may be sound, but what is known of its station does not suffice."""


class OutsideRecord(Unusable):
    """The record does not cover the event."""


class MissedShaking(Unusable):
    """The record holds shaking, but not where the event's time and place put it."""


@dataclass(frozen=True)
class Rejection:
    """A sensor that was left out: its station, its channels and the reason."""

    station: str
    channels: str
    reason: str


def known(value: T | Unusable) -> T:
    """The value, unless it is the reason why there is none; that is raised."""
    if isinstance(value, Unusable):
        raise value
    return value
