"""The tables and the QuakeML of `locate`, from its result as a dictionary.

The XML is written as text: building ObsPy's objects for thousands of events is slow.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from obspy import UTCDateTime
from obspy.core.event import Origin

from quakesource._base import warn
from quakesource.io import (
    CREATED,
    HEAD,
    MAX_CODE_LENGTH,
    TAIL,
    make_event,
    replacing,
    resource_id,
    shown,
    write_csv,
    xml_text,
)

Record = Mapping[str, Any]

_SCALES = {"mb": "mb", "mb_lg": "mb_Lg"}
_POLARITIES = {"C": "positive", "D": "negative"}
_MAGNITUDE_COLUMNS = (
    *("event", "station", "phase", "distance_km", "distance_deg", "amplitude_nm", "period_s"),
    *("a_over_t_nm_s", "scale", "magnitude", "reason"),
)

FILES = ("events.csv", "arrivals.csv", "magnitudes.csv", "events.xml")


def write_locations(folder: Path, events: Sequence[Record]) -> None:
    arrivals = [{"event": e["id"], **row} for e in events for row in e["arrivals"]]
    for name, rows in (("events", list(map(_event_row, events))), ("arrivals", arrivals)):
        write_csv(folder / f"{name}.csv", list(rows[0]), rows)
    sizes = ({"event": e["id"], **row} for e in events for row in _sizes(e).get("stations", ()))
    write_csv(folder / "magnitudes.csv", _MAGNITUDE_COLUMNS, sizes)
    codes = {row["station"].rpartition(".")[2] for row in arrivals}
    if long := sorted(code for code in codes if len(code) > MAX_CODE_LENGTH):
        warn(
            f"QuakeML allows a station's code {MAX_CODE_LENGTH} characters, so events.xml cuts "
            f"{len(long):,} short, such as {shown(long[0])}"
        )
    with replacing(folder / "events.xml") as file:
        for text in (HEAD, *map(_event_xml, events), TAIL):
            file.write(xml_text(text).encode())


def _sizes(event: Record) -> Record:
    return event["magnitudes"] or {}


def _event_row(event: Record) -> dict[str, Any]:
    """A row that `source --event` reads, so no other heading may pass for an origin's."""
    row = {name: event[name] for name in ("id", "time", "latitude", "longitude", "depth_km")}
    for name in ("semi_major_km", "semi_minor_km", "azimuth_deg"):
        row[f"ellipse_{name}"] = (event["ellipse"] or {}).get(name)
    row |= {name: event[name] for name in ("depth_fixed", "depth_error_km", "time_error_s")}
    row |= {name: event[name] for name in ("rms_s", "gap_deg")}
    row["picks_used"] = sum(arrival["used"] for arrival in event["arrivals"])
    for scale in _SCALES:
        network = _sizes(event).get(scale) or {}
        row[scale] = network.get("value")
        row |= {f"{scale}_{name}": network.get(name) for name in ("scatter", "count")}
    for name in ("distance_km", "azimuth_deg", "east_km", "north_km", "depth_km", "time_s"):
        row[f"mislocation_{name}"] = (event["mislocation"] or {}).get(name)
    flags = [*event["flags"], *_sizes(event).get("flags", ())]
    return row | {"flags": flags, "reason": event["reason"]}


def _node(tag: str, *children: str, public_id: str | None = None) -> str:
    attribute = f' publicID="{public_id}"' if public_id else ""
    return f"<{tag}{attribute}>{''.join(children)}</{tag}>" + "\n" * bool(public_id)


def _leaves(**values: Any) -> str:
    """An element for each value that is known."""
    return "".join(
        f"<{tag}>{escape(value) if isinstance(value, str) else f'{value:.10g}'}</{tag}>"
        for tag, value in values.items()
        if value is not None and value != ""
    )


def _quantity(tag: str, value: Any, error_90: float | None = None) -> str:
    if value is None:
        return ""
    error = "" if error_90 is None else _leaves(uncertainty=error_90, confidenceLevel=90)
    return _node(tag, _leaves(value=value), error)


def _times(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


def _stream(station: str) -> str:
    network, _, code = (quoteattr(part[:MAX_CODE_LENGTH]) for part in station.rpartition("."))
    return f"<waveformID networkCode={network} stationCode={code}/>"


def _event_xml(event: Record) -> str:
    name = event["id"] or "event"
    stem = str(resource_id(name, "location"))
    parts = [_pick(row, f"{stem}/pick/{n}") for n, row in enumerate(event["arrivals"], 1)]
    if event["time"] is not None:
        parts += [*_origins(event, stem), _leaves(preferredOriginID=f"{stem}/origin")]
        parts += _magnitudes(event, stem)
    if event["reason"]:
        parts.append(_node("comment", _leaves(text=f"Not located: {event['reason']}")))
    return _node("event", "\n", *parts, public_id=str(make_event(name, Origin()).resource_id))


def _pick(row: Record, pick_id: str) -> str:
    if row["time"] is None:
        return ""
    details = _leaves(
        phaseHint=row["phase"],
        onset=row["onset"],
        polarity=_POLARITIES.get(row["polarity"]),
        evaluationStatus="rejected" if (row["reason"] or "").startswith("rejected") else None,
    )
    time = _quantity("time", row["time"])
    return _node("pick", time, _stream(row["station"]), details, public_id=pick_id)


def _origins(event: Record, stem: str) -> Iterator[str]:
    """The picks' own origin bears the errors. A known one is preferred, and bears the arrivals."""
    arrivals = [
        _node(
            "arrival",
            _leaves(pickID=f"{stem}/pick/{n}"),
            _node("phase", escape(row["phase"] or row["model_phase"] or "")),
            _leaves(azimuth=row["azimuth_deg"], distance=row["distance_deg"]),
            _quantity("takeoffAngle", row["takeoff_deg"]),
            _leaves(timeResidual=row["residual_s"], timeWeight=row["weight"]),
            public_id=f"{stem}/arrival/{n}",
        )
        for n, row in enumerate(event["arrivals"], 1)
        if row["time"] is not None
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
    yield _origin({**event, **unknown, "depth_fixed": True}, f"{stem}/origin", fit)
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
        _quantity("depth", 1e3 * event["depth_km"], _times(event["depth_error_km"], 1e3)),
        _leaves(depthType="operator assigned" if event["depth_fixed"] else "from location"),
        region,
        CREATED,
        fit,
        public_id=origin_id,
    )


def _magnitudes(event: Record, stem: str) -> Iterator[str]:
    """Each amplitude, its station magnitude if it counts, and the network's magnitudes."""
    picks = {
        (row["station"], row["amplitude_nm"]): f"{stem}/pick/{n}"
        for n, row in enumerate(event["arrivals"], 1)
        if row["time"] is not None
    }
    of_origin = _leaves(originID=f"{stem}/origin")
    counted: dict[str, list[str]] = {scale: [] for scale in _SCALES.values()}
    for n, row in enumerate(_sizes(event).get("stations", ()), 1):
        amplitude_id, magnitude_id = f"{stem}/amplitude/{n}", f"{stem}/station-magnitude/{n}"
        yield _node(
            "amplitude",
            _quantity("genericAmplitude", 1e-9 * row["amplitude_nm"]),
            _quantity("period", row["period_s"]),
            _leaves(type=f"A{row['scale'] or ''}", unit="m", magnitudeHint=row["scale"]),
            _leaves(pickID=picks.get((row["station"], row["amplitude_nm"]))),
            _stream(row["station"]),
            public_id=amplitude_id,
        )
        if row["reason"] is None:
            counted[row["scale"]].append(_leaves(stationMagnitudeID=magnitude_id))
            yield _node(
                "stationMagnitude",
                of_origin,
                _quantity("mag", row["magnitude"]),
                _leaves(type=row["scale"], amplitudeID=amplitude_id),
                _stream(row["station"]),
                public_id=magnitude_id,
            )
    found = [key for key in _SCALES if _sizes(event).get(key)]
    for key in found:
        network = _sizes(event)[key]
        yield _node(
            "magnitude",
            _node("mag", _leaves(value=network["value"], uncertainty=network["scatter"])),
            _leaves(type=_SCALES[key], stationCount=network["count"]),
            of_origin,
            *(_node("stationMagnitudeContribution", each) for each in counted[_SCALES[key]]),
            CREATED,
            public_id=f"{stem}/{key}",
        )
    if found:
        yield _leaves(preferredMagnitudeID=f"{stem}/{found[0]}")
