"""QuakeML that is valid against its schema, whatever form the event came in.

ObsPy writes what the user gave. What we add is written as text, which is many times quicker.
"""

from __future__ import annotations

import hashlib
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import obspy.io.quakeml
from lxml import etree
from obspy import UTCDateTime
from obspy.core import event as qml
from obspy.core.event.header import EventType
from obspy.io.quakeml.core import Pickler, Unpickler

from quakesource._base import own_filters, warn
from quakesource._core import __version__
from quakesource._domain import Event
from quakesource.io._events._event_rows import EventRow
from quakesource.io._events._event_table import SIGMAS_IN_90_PERCENT
from quakesource.io._events._identity import event_resource_id
from quakesource.io._events._phase_table import POLARITY_NAMES
from quakesource.io._files import replacing, shown, xml_text

Record = Mapping[str, Any]

_MAX_CODE_LENGTH = 8
_HEAD = (
    '<?xml version="1.0" encoding="utf-8"?>\n<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" '
    'xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">\n'
    '<eventParameters publicID="smi:local/quakesource/events">\n'
)
_TAIL = "</eventParameters>\n</q:quakeml>\n"
_CREATED = (
    f"<creationInfo><author>quakesource</author><version>{__version__}</version></creationInfo>"
)
_SCALES = {"mb": "mb", "mb_lg": "mb_Lg"}
_BED = "{http://quakeml.org/xmlns/bed/1.2}"
_AMPLITUDE_VALUE = f"{_BED}genericAmplitude/{_BED}value"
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
        file.write(_HEAD.encode())
        yield lambda element: file.write(element.encode())
        file.write(_TAIL.encode())


def warn_of_long_codes(stations: Iterable[str]) -> None:
    codes = {station.rpartition(".")[2] for station in stations}
    if long := sorted(code for code in codes if len(code) > _MAX_CODE_LENGTH):
        warn(
            f"QuakeML allows a station's code {_MAX_CODE_LENGTH} characters, so events.xml cuts "
            f"{len(long):,} short, such as {shown(long[0])}"
        )


def parsed_event(element: str) -> qml.Event:
    return Unpickler().loads((_HEAD + element + _TAIL).encode())[0]


def with_moment_magnitude(event: Event, result: Record) -> str:
    """A valid event element, with the magnitudes of `source`. Its Mw is the preferred one."""
    element = _valid_element(event.original, result)
    writers = {"mw": _moment_magnitudes, "ml": _local_magnitudes}
    ours = {key: f"{resource_id(result['id'], key)}" for key in writers}
    found = [key for key in writers if result.get(key) is not None]
    if not found:
        return etree.tostring(element, encoding="unicode", with_tail=False) + "\n"
    origin_id = element.findtext(f"{_BED}preferredOriginID")
    origin_id = origin_id or element.find(f"{_BED}origin").get("publicID")
    # An event that we wrote earlier must not end up with each identifier twice.
    stale = tuple(f"{ours[key]}/" for key in (writers if "mw" in found else found))
    for child in list(element):
        outranked = "mw" in found and child.tag == f"{_BED}preferredMagnitudeID"
        if outranked or f"{child.get('publicID')}/".startswith(stale):
            element.remove(child)
    added = "".join(writers[key](result, ours[key], origin_id) for key in found)
    return _with_added(element, added)


def _moment_magnitudes(result: Record, ours: str, origin_id: str) -> str:
    """The numbers go in as text, with all their digits, so that `to_event` returns the same Mw."""
    stations, contributions, mw = [], [], result["mw"]
    for number, row in enumerate(result["stations"], start=1):
        own = f"{ours}/{number}"
        stations.append(_station_magnitude(own, origin_id, row["station"], f"{row['mw']}", "Mw"))
        contributions.append(
            _leaves(stationMagnitudeID=own, residual=f"{row['mw'] - mw}", weight=f"{row['weight']}")
        )
    value = _leaves(value=f"{mw}", uncertainty=f"{result['mw_sigma']}")
    network = _magnitude(ours, origin_id, value, "Mw", contributions, mode="automatic")
    return f"{_leaves(preferredMagnitudeID=ours)}\n{network}{''.join(stations)}"


def _local_magnitudes(result: Record, ours: str, origin_id: str) -> str:
    """Amplitudes are IASPEI's: those of a Wood-Anderson whose magnification is 1, in metres."""
    parts, contributions, ml = [], [], result["ml"]
    kind = _leaves(type="AML", unit="m", magnitudeHint="ML")
    for number, row in enumerate(result["local_magnitudes"], start=1):
        own, amplitude_id = f"{ours}/{number}", f"{ours}/amplitude/{number}"
        size, station = _quantity("genericAmplitude", 1e-9 * row["amplitude_nm"]), row["station"]
        parts.append(_node("amplitude", size, kind, _stream(station), public_id=amplitude_id))
        parts.append(_station_magnitude(own, origin_id, station, row["ml"], "ML", amplitude_id))
        if row["used"]:
            contributions.append(_leaves(stationMagnitudeID=own, residual=row["ml"] - ml))
    value = _leaves(value=f"{ml}", uncertainty=result["ml_scatter"])
    return _magnitude(ours, origin_id, value, "ML", contributions, mode="automatic") + "".join(
        parts
    )


def located_event(event: Record, given: qml.Event | None = None) -> str:
    """An event element with the picks, origin and magnitudes of one result of `locate`.

    They are added to all that the `given` event holds, whose picks keep their ids.
    """
    name = event["id"] or "event"
    stem, rows = str(resource_id(name, "location")), event["arrivals"]
    element = None if given is None else _as_valid(given, event["time"])
    if given is not None and element is None:
        warn(f"event {name} is not valid QuakeML as given, so only its picks and results are kept")
    known = [None] * len(rows) if given is None or element is None else _pick_ids(given, rows)
    ids = [found or f"{stem}/pick/{n}" for n, found in enumerate(known, 1)]
    parts = [_pick(row, own) for row, own, found in zip(rows, ids, known, strict=True) if not found]
    if event["time"] is not None:
        # A given pick cannot be marked as rejected, so it stays out by having no arrival.
        listed = [
            None if row["time"] is None or (found and _is_rejected(row)) else own
            for row, own, found in zip(rows, ids, known, strict=True)
        ]
        parts += [*_origins(event, stem, listed), _leaves(preferredOriginID=f"{stem}/origin")]
        parts += _body_wave_magnitudes(event, stem, ids, element)
    if event["reason"]:
        parts.append(_node("comment", _leaves(text=f"Not located: {event['reason']}")))
    if element is None:
        return xml_text(_node("event", "\n", *parts, public_id=event_resource_id(name)))
    for child in list(element) if event["time"] is not None else ():
        # An event that we wrote earlier must not end up with each identifier twice.
        named = child.get("publicID") or child.text or ""
        is_stale = named.startswith(f"{stem}/") and (child.tag != f"{_BED}pick" or named in ids)
        if child.tag == f"{_BED}preferredOriginID" or (is_stale and named not in known):
            element.remove(child)
    return _with_added(element, xml_text("".join(parts)))


def _pick_ids(given: qml.Event, rows: Sequence[Record]) -> list[str | None]:
    """The id, as ObsPy writes it, of the pick behind each reading."""
    ids: dict[tuple[str, str], list[str]] = {}
    for pick in given.picks:
        if pick.time is not None and pick.waveform_id:
            station = (pick.waveform_id.station_code or "").upper()
            key = station.rpartition(".")[2], pick.time.datetime.isoformat(timespec="microseconds")
            ids.setdefault(key, []).append(pick.resource_id.get_quakeml_uri_str())
    keys = ((row["station"].upper().rpartition(".")[2], (row["time"] or "")[:-1]) for row in rows)
    return [ids[key].pop(0) if ids.get(key) else None for key in keys]


def _is_rejected(row: Record) -> bool:
    return bool((row["reason"] or "").startswith("rejected"))


def _with_added(element: Any, added: str) -> str:
    # The schema wants other namespaces' elements last.
    place = sum(child.tag.startswith(_BED) for child in element)
    element.insert(place, etree.Comment("added"))
    text: str = etree.tostring(element, encoding="unicode", with_tail=False)
    return text.replace("<!--added-->", added) + "\n"


def _pick(row: Record, pick_id: str) -> str:
    if row["time"] is None:
        return ""
    details = _leaves(
        phaseHint=row["phase"],
        onset=row["onset"],
        polarity=POLARITY_NAMES.get(row["polarity"]),
        evaluationStatus="rejected" if _is_rejected(row) else None,
    )
    time = _quantity("time", row["time"])
    return _node("pick", time, _stream(row["station"]), details, public_id=pick_id)


def _origins(event: Record, stem: str, pick_ids: Sequence[str | None]) -> Iterator[str]:
    """The picks' own origin bears the errors. A known one is preferred, and bears the arrivals."""
    arrivals = [
        _node(
            "arrival",
            _leaves(pickID=pick_id),
            _node("phase", _content(row["phase"] or row["model_phase"] or "")),
            _leaves(azimuth=row["azimuth_deg"], distance=row["distance_deg"]),
            _quantity("takeoffAngle", row["takeoff_deg"]),
            _leaves(timeResidual=row["residual_s"], timeWeight=row["weight"]),
            public_id=f"{stem}/arrival/{n}",
        )
        for n, (row, pick_id) in enumerate(zip(event["arrivals"], pick_ids, strict=True), 1)
        if pick_id is not None
    ]
    used = [row["station"] for row in event["arrivals"] if row["used"]]
    quality = _leaves(
        associatedPhaseCount=len(arrivals),
        usedPhaseCount=len(used),
        usedStationCount=len(set(used)),
        standardError=event["rms_s"],
        azimuthalGap=event["gap_deg"],
    )
    fit = _node("quality", quality) + "\n" + "".join(arrivals)
    if (off := event["mislocation"]) is None:
        yield _origin(event, f"{stem}/origin", fit)
        return
    unknown = dict.fromkeys(("ellipse", "depth_error_km", "time_error_s"))
    yield _origin({**event, **unknown}, f"{stem}/origin", fit)
    found = {"latitude": off["latitude"], "longitude": off["longitude"]}
    found["depth_km"] = event["depth_km"] + off["depth_km"]
    found["time"] = str(UTCDateTime(event["time"]) + off["time_s"])
    yield _origin({**event, **found}, f"{stem}/origin-of-picks", "")


def _origin(event: Record, origin_id: str, fit: str) -> str:
    region = ""
    if ellipse := event["ellipse"]:
        axes = _leaves(
            minHorizontalUncertainty=1e3 * ellipse["semi_minor_km"],
            maxHorizontalUncertainty=1e3 * ellipse["semi_major_km"],
            azimuthMaxHorizontalUncertainty=ellipse["azimuth_deg"],
            preferredDescription="uncertainty ellipse",
            confidenceLevel=90,
        )
        region = _node("originUncertainty", axes)
    return _node(
        "origin",
        _quantity("time", event["time"], event["time_error_s"]),
        _quantity("latitude", event["latitude"]),
        _quantity("longitude", event["longitude"]),
        _depth(event["depth_km"], event["depth_error_km"]),
        region,
        _CREATED,
        fit,
        public_id=origin_id,
    )


def _depth(depth_km: float, error_90_km: float | None) -> str:
    """A depth without an error was held, or came with a known origin."""
    if error_90_km is None:
        return _quantity("depth", 1e3 * depth_km) + _leaves(depthType="operator assigned")
    sigma = _leaves(uncertainty=1e3 * error_90_km / SIGMAS_IN_90_PERCENT, confidenceLevel=68.3)
    depth = _node("depth", _leaves(value=1e3 * depth_km), sigma)
    return depth + _leaves(depthType="from location")


def _body_wave_magnitudes(
    event: Record, stem: str, pick_ids: Sequence[str], given: Any
) -> Iterator[str]:
    """Each amplitude, its station magnitude if it counts, and the network's magnitudes.

    The amplitudes and the preferred magnitude of a `given` event element stand.
    """
    held = {
        (each.findtext(f"{_BED}pickID"), _content(float(each.findtext(_AMPLITUDE_VALUE)))): name
        for each in (() if given is None else given.iterfind(f"{_BED}amplitude"))
        if not (name := each.get("publicID")).startswith(f"{stem}/")
    }
    picks = {
        (row["station"], row["amplitude_nm"]): pick_id
        for row, pick_id in zip(event["arrivals"], pick_ids, strict=True)
        if row["time"] is not None
    }
    sizes, origin_id = event["magnitudes"] or {}, f"{stem}/origin"
    counted: dict[str, list[str]] = {scale: [] for scale in _SCALES.values()}
    for n, row in enumerate(sizes.get("stations", ()), 1):
        amplitude_id, magnitude_id = f"{stem}/amplitude/{n}", f"{stem}/station-magnitude/{n}"
        pick_id, size_m = (
            picks.get((row["station"], row["amplitude_nm"])),
            1e-9 * row["amplitude_nm"],
        )
        if (same := (pick_id, _content(size_m))) in held:
            amplitude_id = held[same]
        else:
            yield _node(
                "amplitude",
                _quantity("genericAmplitude", size_m),
                _quantity("period", row["period_s"]),
                _leaves(type=f"A{row['scale'] or ''}", unit="m", magnitudeHint=row["scale"]),
                _leaves(pickID=pick_id),
                _stream(row["station"]),
                public_id=amplitude_id,
            )
        if row["reason"] is None:
            counted[row["scale"]].append(_leaves(stationMagnitudeID=magnitude_id))
            size = row["station"], row["magnitude"], row["scale"]
            yield _station_magnitude(magnitude_id, origin_id, *size, amplitude_id)
    found = [key for key in _SCALES if sizes.get(key)]
    for key in found:
        value, scale = (
            _leaves(value=sizes[key]["value"], uncertainty=sizes[key]["scatter"]),
            _SCALES[key],
        )
        yield _magnitude(f"{stem}/{key}", origin_id, value, scale, counted[scale])
    preferred = None if given is None else given.findtext(f"{_BED}preferredMagnitudeID")
    if found and (not preferred or preferred.startswith(f"{stem}/")):
        yield _leaves(preferredMagnitudeID=f"{stem}/{found[0]}")


def _magnitude(
    public_id: str,
    origin_id: str,
    value: str,
    scale: str,
    contributions: Sequence[str],
    mode: str | None = None,
) -> str:
    return _node(
        "magnitude",
        _node("mag", value),
        _leaves(
            type=scale, stationCount=len(contributions), originID=origin_id, evaluationMode=mode
        ),
        *(_node("stationMagnitudeContribution", each) for each in contributions),
        _CREATED,
        public_id=public_id,
    )


def _station_magnitude(
    public_id: str,
    origin_id: str,
    station: str,
    value: float | str,
    scale: str,
    amplitude_id: str | None = None,
) -> str:
    return _node(
        "stationMagnitude",
        _leaves(originID=origin_id),
        _quantity("mag", value),
        _leaves(type=scale, amplitudeID=amplitude_id),
        _stream(station),
        public_id=public_id,
    )


def _node(tag: str, *children: str, public_id: str | None = None) -> str:
    attribute = f' publicID="{escape(public_id)}"' if public_id else ""
    return f"<{tag}{attribute}>{''.join(children)}</{tag}>" + "\n" * bool(public_id)


def _leaves(**values: Any) -> str:
    """An element for each value that is known."""
    return "".join(
        f"<{tag}>{_content(value)}</{tag}>"
        for tag, value in values.items()
        if value is not None and value != ""
    )


def _content(value: str | float) -> str:
    return escape(value, quote=False) if isinstance(value, str) else f"{value:.10g}"


def _quantity(tag: str, value: Any, error_90: float | None = None) -> str:
    if value is None:
        return ""
    error = "" if error_90 is None else _leaves(uncertainty=error_90, confidenceLevel=90)
    return _node(tag, _leaves(value=value), error)


@lru_cache(maxsize=4096)
def _stream(station_name: str) -> str:
    codes = xml_text(station_name).rpartition(".")[::2]
    network, station = (escape(code[:_MAX_CODE_LENGTH]) for code in codes)
    return f'<waveformID networkCode="{network}" stationCode="{station}"/>'


def _row_element(row: EventRow) -> str:
    """What ObsPy would write for a row of a table."""
    name, kind = event_resource_id(row.id), (row.event_type or "").lower()
    error_m = None if row.erz is None else 1e3 * row.erz
    origin = _node(
        "origin",
        _quantity("time", f"{np.datetime64(row.time_us, 'us')}Z"),
        _quantity("latitude", repr(row.latitude)),
        _quantity("longitude", repr(row.longitude)),
        _node("depth", _leaves(value=1e3 * row.depth_km, uncertainty=error_m)),
        _leaves(depthType="operator assigned" * row.depth_held),
        public_id=f"{name}/origin",
    )
    parts = [_leaves(preferredOriginID=f"{name}/origin", type=kind * (kind in EventType)), origin]
    if row.magnitude is not None:
        scale = _leaves(type=(row.magnitude_type or "")[:32], originID=f"{name}/origin")
        size = _quantity("mag", row.magnitude)
        parts.append(_node("magnitude", size, scale, public_id=f"{name}/magnitude"))
        parts.append(_leaves(preferredMagnitudeID=f"{name}/magnitude"))
    return xml_text(_node("event", *parts, public_id=name))


def _valid_element(event: qml.Event | EventRow | None, result: Record) -> Any:
    """The event with all that it holds or, if that cannot be made valid, its origin alone."""
    if event is None:
        return _origin_alone(resource_id(result["id"]), result)
    if isinstance(event, EventRow):
        return etree.fromstring((_HEAD + _row_element(event) + _TAIL).encode())[0][0]
    if (element := _as_valid(event, result["time"])) is not None:
        return element
    name = result["id"]
    warn(
        f"event {name} is not valid QuakeML as given, so only its origin and the new results "
        "are written"
    )
    keeps_id = _VALID_ID.fullmatch(f"{event.resource_id}")
    return _origin_alone(f"{event.resource_id}" if keeps_id else resource_id(name), result)


def _as_valid(event: qml.Event, time: str | None) -> Any:
    """None for an event that cannot be made valid."""
    try:
        element = _element(event)
    except (ValueError, TypeError, AttributeError):
        return None
    _fill_gaps(element, time)
    return element if _schema().validate(element.getroottree()) else None


def _origin_alone(identifier: Any, result: Record) -> Any:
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
