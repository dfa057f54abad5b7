"""Names of events and stations, as users write them and as QuakeML allows them."""

import re
from typing import Any
from urllib.parse import quote, unquote

from obspy import UTCDateTime
from obspy.core.event import Event, Magnitude, Origin

_PREFIX = "smi:local/quakesource/event/"
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def event_resource_id(name: str) -> str:
    """An id that is valid QuakeML and still spells out `name`."""
    # Percent-encoding with a tilde, since QuakeML forbids the percent sign.
    return _PREFIX + quote(name, safe="").replace("~", "%7E").replace("%", "~")


def make_event(
    name: str | None,
    origin: Origin,
    magnitude: float | None = None,
    magnitude_type: str | None = None,
) -> Event:
    identifier = event_resource_id(name or time_name(origin.time))
    # The parts take their ids from it too, so that every run writes the same file.
    origin.resource_id = f"{identifier}/origin"
    magnitudes = []
    if magnitude is not None:
        kind = magnitude_type[:32] if magnitude_type else None  # the schema's limit
        magnitudes = [Magnitude(mag=magnitude, magnitude_type=kind, origin_id=origin.resource_id)]
        magnitudes[0].resource_id = f"{identifier}/magnitude"
    return Event(
        resource_id=identifier,
        origins=[origin],
        magnitudes=magnitudes,
        preferred_origin_id=origin.resource_id.id,
        preferred_magnitude_id=magnitudes[0].resource_id.id if magnitudes else None,
    )


def event_id(event: Event) -> str:
    """The user's own id, the telling part of an agency's, or else the origin time."""
    resource = str(event.resource_id)
    if resource.startswith(_PREFIX):
        return unquote(resource.removeprefix(_PREFIX).replace("~", "%"))
    if query := re.search(r"[?&;](?:event_?id|evid|id)=([^&;]+)", resource, re.IGNORECASE):
        return query[1]
    parts = re.split(r"[/=#:]", re.sub(r"\.(quakeml|xml)$", "", resource.rstrip("/")))
    # ObsPy puts the name first, as in smi:local/ndk/C201303010329A/event.
    name = parts[-2] if parts[-1] == "event" and len(parts) > 3 else parts[-1]
    origin = main_origin(event)
    is_nameless = name in ("", "SCARDEC_event") or _UUID.fullmatch(name)
    if is_nameless and origin is not None and origin.time is not None:
        return time_name(origin.time)
    return name or resource


def time_name(time: UTCDateTime) -> str:
    return time.strftime("%Y%m%dT%H%M%S")


def main_origin(event: Event) -> Origin | None:
    """The preferred origin, or else the first."""
    preferred = (item for item in event.origins if item.resource_id == event.preferred_origin_id)
    return next(preferred, event.origins[0] if event.origins else None)


def split_codes(row: dict[str, Any]) -> tuple[str, str, str | None, str | None]:
    """Network, station, location and channel of a row, whose station may be NET.STA.LOC.CHA."""
    network, station = row["network"] or "", row["station"]
    location, channel = row["location"], row["channel"]
    parts = station.split(".")
    if len(parts) in (2, 3, 4) and len(parts[0]) <= 2 and parts[1] and network in ("", parts[0]):
        network, station = parts[:2]
        location = parts[2] if len(parts) > 2 else location
        channel = parts[3] if len(parts) > 3 else channel
    if location is not None and len(location) > 2:
        location = None  # a place name, in a column headed "location"
    elif location is not None and location.isdigit():
        location = location.zfill(2)  # spreadsheets turn 00 into 0
    return network, station, "" if location == "--" else location, channel


def ranked_magnitudes(event: Event) -> list[Magnitude]:
    """The magnitudes that have a value, the preferred one first."""
    given = [magnitude for magnitude in event.magnitudes if magnitude.mag is not None]
    return sorted(given, key=lambda each: each.resource_id != event.preferred_magnitude_id)
