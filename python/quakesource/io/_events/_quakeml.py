"""QuakeML that is valid against its schema, whatever form the event came in.

ObsPy writes what the user gave. What we add is written as text, which is many times quicker.
"""

from __future__ import annotations

import hashlib
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Any

import obspy.io.quakeml
from lxml import etree
from obspy import UTCDateTime
from obspy.core import event as qml
from obspy.io.quakeml.core import Pickler, Unpickler

from quakesource._base import own_filters, warn
from quakesource._core import __version__
from quakesource._domain import Event
from quakesource.io._files import replacing, xml_text

MAX_CODE_LENGTH = 8
HEAD = (
    '<?xml version="1.0" encoding="utf-8"?>\n<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" '
    'xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">\n'
    '<eventParameters publicID="smi:local/quakesource/events">\n'
)
TAIL = "</eventParameters>\n</q:quakeml>\n"
CREATED = (
    f"<creationInfo><author>quakesource</author><version>{__version__}</version></creationInfo>"
)
_BED = "{http://quakeml.org/xmlns/bed/1.2}"
_VALID_ID = re.compile(r"(smi|quakeml):[A-Za-z0-9][\w.*()~'-]{2,}/[\w.*()~'-][\w.*()+?~'=,;#/&-]*")


def resource_id(name: str, *parts: str) -> qml.ResourceIdentifier:
    """An identifier that is valid, and the same in every run, for any event name."""
    safe = re.sub(r"[^A-Za-z0-9._-]", "_", name)[:64]
    if safe != name or not safe:
        safe += "-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return qml.ResourceIdentifier("/".join(["smi:local/quakesource", safe, *parts]))


@contextmanager
def open_quakeml(path: Path) -> Iterator[Callable[[str], object]]:
    """A function that adds event elements to a file."""
    with replacing(path) as file:
        file.write(HEAD.encode())
        yield lambda element: file.write(element.encode())
        file.write(TAIL.encode())


def parsed_event(element: str) -> qml.Event:
    return Unpickler().loads((HEAD + element + TAIL).encode())[0]


def with_moment_magnitude(event: Event, result: Mapping[str, Any]) -> str:
    """A valid event element, with the Mw of `source` as its preferred magnitude."""
    element = _valid_element(event.original, result)
    if result["mw"] is None:
        return etree.tostring(element, encoding="unicode", with_tail=False) + "\n"
    ours = f"{resource_id(result['id'], 'mw')}"
    origin_id = element.findtext(f"{_BED}preferredOriginID")
    origin_id = origin_id or element.find(f"{_BED}origin").get("publicID")
    # An event that we wrote earlier must not end up with each identifier twice.
    for child in element.findall(f"{_BED}preferredMagnitudeID") + [
        each for each in element if f"{each.get('publicID')}/".startswith(f"{ours}/")
    ]:
        element.remove(child)
    # The schema wants other namespaces' elements last.
    place = sum(child.tag.startswith(_BED) for child in element)
    element.insert(place, etree.Comment("mw"))
    text: str = etree.tostring(element, encoding="unicode", with_tail=False)
    return text.replace("<!--mw-->", _magnitudes(result, ours, origin_id)) + "\n"


def _magnitudes(result: Mapping[str, Any], ours: str, origin_id: str) -> str:
    origin, mw = f"<originID>{escape(origin_id)}</originID>", result["mw"]
    stations, contributions = [], []
    for number, station in enumerate(result["stations"], start=1):
        stations.append(
            f'<stationMagnitude publicID="{ours}/{number}">{origin}'
            f"<mag><value>{station['mw']}</value></mag><type>Mw</type>"
            f"{_waveform_id(station['station'])}</stationMagnitude>\n"
        )
        contributions.append(
            f"<stationMagnitudeContribution><stationMagnitudeID>{ours}/{number}"
            f"</stationMagnitudeID><residual>{station['mw'] - mw}</residual>"
            f"<weight>{station['weight']}</weight></stationMagnitudeContribution>\n"
        )
    return (
        f"<preferredMagnitudeID>{ours}</preferredMagnitudeID>\n"
        f'<magnitude publicID="{ours}"><mag><value>{mw}</value>'
        f"<uncertainty>{result['mw_sigma']}</uncertainty></mag><type>Mw</type>{origin}"
        f"<stationCount>{len(stations)}</stationCount><evaluationMode>automatic</evaluationMode>"
        f"{CREATED}\n{''.join(contributions)}</magnitude>\n{''.join(stations)}"
    )


@lru_cache(maxsize=4096)
def _waveform_id(station_name: str) -> str:
    codes = xml_text(station_name).rpartition(".")[::2]
    network, station = (escape(code[:MAX_CODE_LENGTH]) for code in codes)
    return f'<waveformID networkCode="{network}" stationCode="{station}"/>'


def _valid_element(event: qml.Event | None, result: Mapping[str, Any]) -> Any:
    """The event with all that it holds or, if that cannot be made valid, its origin alone."""
    if event is None:
        return _origin_alone(resource_id(result["id"]), result)
    try:
        element = _element(event)
    except (ValueError, TypeError, AttributeError):
        pass
    else:
        _fill_gaps(element, result["time"])
        if _schema().validate(element.getroottree()):
            return element
    name = result["id"]
    warn(
        f"event {name} is not valid QuakeML as given, so only its origin and the new results "
        "are written"
    )
    keeps_id = _VALID_ID.fullmatch(f"{event.resource_id}")
    return _origin_alone(f"{event.resource_id}" if keeps_id else resource_id(name), result)


def _origin_alone(identifier: Any, result: Mapping[str, Any]) -> Any:
    name, bare = result["id"], qml.Event(resource_id=identifier)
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
    return _element(bare)


def _fill_gaps(element: Any, time: str | None) -> None:
    """Supply what the schema demands and users' tables may lack."""
    for origin in element.iterfind(f"{_BED}origin"):
        if time and not origin.findtext(f"{_BED}time/{_BED}value"):
            origin[:] = [child for child in origin if child.tag != f"{_BED}time"]
            origin.insert(0, origin.makeelement(f"{_BED}time"))
            etree.SubElement(origin[0], f"{_BED}value").text = time
    for stream in element.iterfind(f"{_BED}pick/{_BED}waveformID"):
        stream.set("networkCode", stream.get("networkCode", ""))


def _element(event: qml.Event) -> Any:
    with own_filters():
        warnings.simplefilter("ignore")
        text = Pickler().dumps(qml.Catalog([event], resource_id=resource_id("events")))
    return etree.fromstring(text).find(f"{_BED}eventParameters/{_BED}event")


@cache
def _schema() -> etree.RelaxNG:
    folder = Path(obspy.io.quakeml.__file__).parent / "data"
    return etree.RelaxNG(etree.parse(str(folder / "QuakeML-1.2.rng")))
