"""What the inventory and the headers say of one channel at one time."""

from __future__ import annotations

import hashlib
import math
import pickle
from collections import defaultdict
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from obspy import Inventory, Trace, UTCDateTime

from quakesource._base import InputError, warn
from quakesource._domain import (
    Instrument,
    MissingMetadata,
    MotionUnit,
    Place,
    corrected,
    motion_unit,
    require_unit,
)
from quakesource.io._stations._response import from_response, with_dispute

# SAC's idep, whose standard unit is the nanometre.
_SAC_QUANTITIES = {6: MotionUnit(0, 1e-9), 7: MotionUnit(1, 1e-9), 8: MotionUnit(2, 1e-9)}
_UNKNOWN_ELEVATION_M = 10_000.0
_COUNTS_WITH_UNITS = (
    "records of whole numbers that have a response were taken as corrected; "
    "if they are raw counts, leave out --units"
)


class Metadata:
    """An inventory, indexed by station code, with the headers of traces to fall back on."""

    def __init__(self, inventory: Inventory | None, units: str | None) -> None:
        self._units, self._unit = units, require_unit(units)
        self._stations: dict[str, list[tuple[str, Any]]] = defaultdict(list)
        self._epochs: dict[tuple[str, str, str, str], list[tuple[Any, bool]]] = {}
        self._instruments: dict[tuple[int, float], Instrument] = {}
        for network in inventory.networks if inventory is not None else []:
            for station in network.stations:
                self._stations[station.code.upper()].append((network.code.upper(), station))

    def __getstate__(self) -> dict[str, Any]:
        # The cache is keyed by addresses, which mean nothing in another process.
        return {**self.__dict__, "_instruments": {}}

    def places(self) -> list[tuple[float, float]]:
        """The latitude and longitude of every station in the inventory."""
        return [(s.latitude, s.longitude) for same in self._stations.values() for _, s in same]

    def fingerprint(self) -> str:
        return hashlib.sha256(pickle.dumps(self._stations)).hexdigest()

    def check_unit(self, trace: Trace, name: str) -> None:
        """Refuse a `units` option that contradicts the file."""
        stated = None if self._units is None else _stated_unit(trace)
        if stated and motion_unit(stated) != self._unit:
            raise InputError(
                f"{name} states its unit as {stated}, but --units says {self._units}; leave out "
                "--units, or give this file in a run of its own"
            )

    def place(self, trace: Trace, time: UTCDateTime) -> Place:
        stations = sorted(self._stations_of(trace), key=lambda each: not _active(each, time))
        for entry in [*self._channels(trace, time), *stations]:
            # Formats without coordinates, such as RESP, are read as lying at 0°, 0°.
            if entry.latitude or entry.longitude:
                burial_m = getattr(entry, "depth", None)
                return _place(entry.latitude, entry.longitude, entry.elevation, burial_m)
        stated = header_of(trace).get("coordinates") or {}
        if stated.get("latitude") is not None and stated.get("longitude") is not None:
            return _place(stated["latitude"], stated["longitude"], stated.get("elevation"))
        for header in (header_of(trace).get("sac", {}), header_of(trace).get("knet", {})):
            if "stla" in header and "stlo" in header:
                return _place(header["stla"], header["stlo"], header.get("stel"))
        raise MissingMetadata("no coordinates; give station metadata (--stations)")

    def orientation(self, trace: Trace, time: UTCDateTime) -> tuple[float | None, float | None]:
        """Azimuth, and dip below the horizontal, in degrees; None where nothing states them."""
        sac, saf = header_of(trace).get("sac", {}), header_of(trace).get("saf", {})
        channels = self._channels(trace, time)
        azimuths = [c.azimuth for c in channels] + [header_of(trace).get("azimuth")]
        azimuths += [sac.get("cmpaz"), saf.get("azimuth_deg")]
        dips = [c.dip for c in channels] + [header_of(trace).get("dip")]
        dips += [sac["cmpinc"] - 90 if "cmpinc" in sac else None]
        return _first_number(azimuths), _first_number(dips)

    def instrument(self, trace: Trace, time: UTCDateTime) -> Instrument:
        if "units" in header_of(trace) and (own := motion_unit(str(trace.stats.units))):
            return corrected(own)
        if "knet" in header_of(trace):
            return corrected(MotionUnit(2, 1.0), trace.stats.calib)
        whole = _holds_counts(trace)
        if self._unit is not None:
            channels = self._channels(trace, time)
            if whole and trace.data.any() and any(_has_content(c.response) for c in channels):
                warn(_COUNTS_WITH_UNITS)
            return corrected(self._unit)
        stated = _header_unit(trace)
        if stated is not None and not whole:
            return corrected(stated)
        try:
            instrument = self._from_inventory(trace, time)
        except MissingMetadata:
            scale = header_of(trace).get("sac", {}).get("scale", 1.0)
            if stated is not None and "saf" in header_of(trace):
                return corrected(stated)
            # Data centres write counts with their sensitivity in SAC's scale.
            if stated is not None and "kuser0" in trace.stats.sac and scale > 1:
                return Instrument(stated.order, float(scale) / stated.to_si, shape_known=False)
            if "accelerogram" in header_of(trace) and not trace.stats.station:
                raise MissingMetadata("the file states no unit; give it with --units") from None
            raise
        if not whole and np.ptp(trace.data) < 2 and _counts_per_unit(instrument, trace) > 1e4:
            raise MissingMetadata(
                "the samples span less than two counts, so they seem corrected already; "
                "give their unit (--units)"
            )
        return instrument

    def _from_inventory(self, trace: Trace, time: UTCDateTime) -> Instrument:
        rate = trace.stats.sampling_rate
        given = [c.response for c in self._channels(trace, time)] + [
            header_of(trace).get("response")
        ]
        responses = list(filter(_has_content, given))
        if not responses:
            if any(_has_content(channel.response) for channel in self._channels(trace, None)):
                raise MissingMetadata(f"no epoch of the response covers {time.date}")
            raise MissingMetadata(
                "no response; give station metadata (--stations), or the unit of corrected "
                "records (--units)"
            )
        response = max(responses, key=lambda each: bool(each.response_stages))
        if (known := self._instruments.get((id(response), rate))) is None:
            known = with_dispute(response, from_response(response, rate), rate)
            # The address of a trace's own response may pass to another.
            if response is not header_of(trace).get("response"):
                self._instruments[id(response), rate] = known
        return known

    def _stations_of(self, trace: Trace) -> list[Any]:
        network = trace.stats.network.upper()
        entries = self._stations.get(trace.stats.station.upper(), [])
        same = [station for code, station in entries if code in (network, "")]
        if network or same:
            return same
        if len({code for code, _ in entries}) > 1:
            raise MissingMetadata("the record names no network, and several have this station")
        return [station for _, station in entries]

    def _channels(self, trace: Trace, time: UTCDateTime | None) -> list[Any]:
        """The matching epochs: those named in full before wildcards, and the latest first."""
        stats = trace.stats
        code, location = stats.channel.upper(), stats.location.strip("- ")
        key = (stats.network, stats.station, location, code)
        if key not in self._epochs:
            channels = [c for station in self._stations_of(trace) for c in station.channels]
            channels = [c for c in channels if fnmatchcase(code, c.code.upper())]
            channels.sort(key=lambda c: (c.code != code, -float(c.start_date or -np.inf)))
            self._epochs[key] = [
                (c, fnmatchcase(location, c.location_code.strip("- "))) for c in channels
            ]
        found = [each for each in self._epochs[key] if time is None or _active(each[0], time)]
        here = [channel for channel, same_location in found if same_location]
        # Conversions often lose the location code; that is harmless where only one exists.
        if not here and not location and len({c.location_code for c, _ in found}) == 1:
            return [channel for channel, _ in found]
        return here


def header_of(trace: Trace) -> dict[str, Any]:
    """A trace's header as a dictionary: `Stats` is slow to find that a key is missing."""
    return vars(trace.stats)


def _active(entry: Any, time: UTCDateTime) -> bool:
    begun = entry.start_date is None or entry.start_date.ns <= time.ns
    return begun and (entry.end_date is None or time.ns <= entry.end_date.ns)


def _has_content(response: Any) -> bool:
    return bool(response and (response.response_stages or response.instrument_sensitivity))


def _place(latitude: float, longitude: float, *heights_m: float | None) -> Place:
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        raise MissingMetadata(
            f"latitude {latitude:g}, longitude {longitude:g} is impossible; correct the header, "
            "or give station metadata (--stations)"
        )
    known = (float(m) if m and abs(m) < _UNKNOWN_ELEVATION_M else 0.0 for m in heights_m)
    return Place(float(latitude), float(longitude), *known)


def _first_number(values: list[Any]) -> float | None:
    stated = (float(value) for value in values if value is not None)
    return next(filter(math.isfinite, stated), None)


def _holds_counts(trace: Trace) -> bool:
    if trace.data.dtype.kind != "f":
        return True
    samples = np.asarray(trace.data[:: max(1, trace.stats.npts // 1000)])
    return bool(np.all((samples == np.round(samples)) | np.isnan(samples)))


def _counts_per_unit(instrument: Instrument, trace: Trace) -> float:
    return abs(instrument(np.array([0.1 * trace.stats.sampling_rate]), instrument.order)[0])


def _stated_unit(trace: Trace) -> str | None:
    """The unit of the samples, where the file spells it out."""
    header = header_of(trace)
    if "knet" in header:
        return "gal"
    texts = [header.get("units"), header.get("saf", {}).get("units")]
    if header.get("sac", {}).get("scale", 1.0) <= 1:  # else kuser0 is the sensitivity's unit
        texts.append(header.get("sac", {}).get("kuser0"))
    return next((text for text in texts if isinstance(text, str) and motion_unit(text)), None)


def _header_unit(trace: Trace) -> MotionUnit | None:
    if "saf" in header_of(trace):
        return motion_unit(trace.stats.saf.get("units", ""))
    sac = header_of(trace).get("sac", {})
    if stated := motion_unit(sac.get("kuser0", "")):
        return stated
    standard = _SAC_QUANTITIES.get(sac.get("idep"))
    # Many programs set idep but write metres. In nanometres, a record exceeds ten.
    if standard and not _holds_counts(trace) and np.ptp(trace.data) < 10:
        raise MissingMetadata(
            "the SAC header implies nanometres, but the samples are too small for that; "
            "give their unit (--units)"
        )
    return standard
