"""QuakeML that is valid against its schema, whatever form the event came in."""

from __future__ import annotations

import hashlib
import io
import re
import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import obspy.io.quakeml
from lxml import etree
from obspy import UTCDateTime
from obspy.core import event as qml
from obspy.io.quakeml.core import Pickler

from quakesource._core import __version__
from quakesource._errors import QuakesourceWarning
from quakesource.io._write import replacing, xml_text

MAX_CODE_LENGTH = 8
_VALID_ID = re.compile(r"(smi|quakeml):[A-Za-z0-9][\w.*()~'-]{2,}/[\w.*()~'-][\w.*()+?~'=,;#/&-]*")


def resource_id(name: str, *parts: str) -> qml.ResourceIdentifier:
    """An identifier that is valid, and the same in every run, for any event name."""
    safe = re.sub(r"[^A-Za-z0-9._-]", "_", name)[:64]
    if safe != name or not safe:
        safe += "-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return qml.ResourceIdentifier("/".join(["smi:local/quakesource", safe, *parts]))


def creation_info() -> qml.CreationInfo:
    return qml.CreationInfo(author="quakesource", version=__version__)


def waveform_id(station_name: str) -> qml.WaveformStreamID:
    network, _, station = xml_text(station_name).rpartition(".")
    return qml.WaveformStreamID(network[:MAX_CODE_LENGTH], station[:MAX_CODE_LENGTH])


def with_moment_magnitude(event: qml.Event, result: Mapping[str, Any]) -> qml.Event:
    """A valid copy of an event, with the Mw of `source` as its preferred magnitude."""
    name = result["id"]
    event = _valid_copy(event, result)
    if result["mw"] is None:
        return event
    origin_id = event.preferred_origin_id or event.origins[0].resource_id
    # An event that we wrote earlier must not end up with each identifier twice.
    ours = f"{resource_id(name, 'mw')}"
    event.magnitudes = [m for m in event.magnitudes if f"{m.resource_id}" != ours]
    event.station_magnitudes = [
        m for m in event.station_magnitudes if not f"{m.resource_id}".startswith(f"{ours}/")
    ]
    contributions = []
    for number, station in enumerate(result["stations"], start=1):
        magnitude = qml.StationMagnitude(
            resource_id=resource_id(name, "mw", str(number)),
            origin_id=origin_id,
            mag=station["mw"],
            station_magnitude_type="Mw",
            waveform_id=waveform_id(station["station"]),
        )
        event.station_magnitudes.append(magnitude)
        contributions.append(
            qml.StationMagnitudeContribution(
                magnitude.resource_id, station["mw"] - result["mw"], station["weight"]
            )
        )
    network_magnitude = qml.Magnitude(
        resource_id=resource_id(name, "mw"),
        origin_id=origin_id,
        mag=result["mw"],
        mag_errors=qml.QuantityError(uncertainty=result["mw_sigma"]),
        magnitude_type="Mw",
        station_count=len(contributions),
        station_magnitude_contributions=contributions,
        evaluation_mode="automatic",
        creation_info=creation_info(),
    )
    event.magnitudes.append(network_magnitude)
    event.preferred_magnitude_id = network_magnitude.resource_id
    return event


def _valid_copy(event: qml.Event, result: Mapping[str, Any]) -> qml.Event:
    """The event with all that it holds or, if that cannot be made valid, its origin alone."""
    name = result["id"]
    event = event.copy()
    for origin in event.origins:
        if origin.time is None and result["time"]:
            origin.time = UTCDateTime(result["time"])
    for pick in event.picks:
        if pick.waveform_id is not None:
            pick.waveform_id.network_code = pick.waveform_id.network_code or ""
    if _is_valid(event):
        return event
    warnings.warn(
        f"event {name} is not valid QuakeML as given, so only its origin and the new results "
        "are written",
        QuakesourceWarning,
        stacklevel=2,
    )
    keeps_id = _VALID_ID.fullmatch(f"{event.resource_id}")
    bare = qml.Event(resource_id=f"{event.resource_id}" if keeps_id else resource_id(name))
    bare.event_descriptions = [qml.EventDescription(xml_text(name), "earthquake name")]
    if None not in (result["time"], result["latitude"], result["longitude"], result["depth_km"]):
        origin = qml.Origin(
            resource_id=resource_id(name, "origin"),
            time=UTCDateTime(result["time"]),
            latitude=result["latitude"],
            longitude=result["longitude"],
            depth=1e3 * result["depth_km"],
        )
        bare.origins, bare.preferred_origin_id = [origin], origin.resource_id
    return bare


@cache
def _schema() -> etree.RelaxNG:
    folder = Path(obspy.io.quakeml.__file__).parent / "data"
    return etree.RelaxNG(etree.parse(str(folder / "QuakeML-1.2.rng")))


def _serialise(events: Sequence[qml.Event]) -> bytes:
    return Pickler().dumps(qml.Catalog(list(events), resource_id=resource_id("events")))


def _is_valid(event: qml.Event) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return bool(_schema().validate(etree.parse(io.BytesIO(_serialise([event])))))
    except (ValueError, TypeError, AttributeError):
        return False


def write_quakeml(path: Path, events: Sequence[qml.Event]) -> None:
    with replacing(path) as file:
        file.write(_serialise(events))
