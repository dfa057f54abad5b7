"""What the inventory and the headers say of one channel at one time."""

from __future__ import annotations

import math
import warnings
from collections import defaultdict
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from obspy import Inventory, Trace, UTCDateTime

from quakesource._arguments import check_inventory
from quakesource._errors import QuakesourceWarning
from quakesource._records._rejection import MissingMetadata
from quakesource._records._response import Instrument, contradiction, corrected, from_response
from quakesource._units import MotionUnit, motion_unit

# SAC's idep, whose standard unit is the nanometre.
_SAC_QUANTITIES = {6: MotionUnit(0, 1e-9), 7: MotionUnit(1, 1e-9), 8: MotionUnit(2, 1e-9)}
_UNKNOWN_ELEVATION_M = 10_000.0
_COUNTS_WITH_UNITS = (
    "records of whole numbers that have a response were taken as corrected; "
    "if they are raw counts, leave out --units"
)


@dataclass(frozen=True)
class Place:
    latitude: float
    longitude: float
    elevation_m: float
    burial_m: float = 0.0


class Metadata:
    """An inventory, indexed by station code, with the headers of traces to fall back on."""

    def __init__(self, inventory: Inventory | None, unit: MotionUnit | None) -> None:
        check_inventory(inventory)
        self._unit = unit
        self._stations: dict[str, list[tuple[str, Any]]] = defaultdict(list)
        self._epochs: dict[tuple[str, str, str, str], list[tuple[Any, bool]]] = {}
        self._instruments: dict[tuple[int, float], tuple[Instrument, str | None]] = {}
        for network in inventory.networks if inventory is not None else []:
            for station in network.stations:
                self._stations[station.code.upper()].append((network.code.upper(), station))

    def __getstate__(self) -> dict[str, Any]:
        # The cache is keyed by addresses, which mean nothing in another process.
        return {**self.__dict__, "_instruments": {}}

    def place(self, trace: Trace, time: UTCDateTime) -> Place:
        stations = sorted(self._stations_of(trace), key=lambda each: not _active(each, time))
        for entry in [*self._channels(trace, time), *stations]:
            # Formats without coordinates, such as RESP, are read as lying at 0°, 0°.
            if entry.latitude or entry.longitude:
                burial_m = getattr(entry, "depth", None)
                return _place(entry.latitude, entry.longitude, entry.elevation, burial_m)
        stated = _header(trace).get("coordinates") or {}
        if stated.get("latitude") is not None and stated.get("longitude") is not None:
            return _place(stated["latitude"], stated["longitude"], stated.get("elevation"))
        for header in (_header(trace).get("sac", {}), _header(trace).get("knet", {})):
            if "stla" in header and "stlo" in header:
                return _place(header["stla"], header["stlo"], header.get("stel"))
        raise MissingMetadata("no coordinates; give station metadata (--stations)")

    def orientation(self, trace: Trace, time: UTCDateTime) -> tuple[float | None, float | None]:
        """Azimuth, and dip below the horizontal, in degrees; None where nothing states them."""
        sac, saf = _header(trace).get("sac", {}), _header(trace).get("saf", {})
        channels = self._channels(trace, time)
        azimuths = [c.azimuth for c in channels] + [_header(trace).get("azimuth")]
        azimuths += [sac.get("cmpaz"), saf.get("azimuth_deg")]
        dips = [c.dip for c in channels] + [_header(trace).get("dip")]
        dips += [sac["cmpinc"] - 90 if "cmpinc" in sac else None]
        return _first_number(azimuths), _first_number(dips)

    def instrument(self, trace: Trace, time: UTCDateTime) -> Instrument:
        # These formats fix their unit, so --units is left for the other records.
        if "units" in _header(trace) and (own := motion_unit(str(trace.stats.units))):
            return corrected(own)
        if "knet" in _header(trace):
            return corrected(MotionUnit(2, 1.0), trace.stats.calib)
        whole = _holds_counts(trace)
        if self._unit is not None:
            channels = self._channels(trace, time)
            if whole and trace.data.any() and any(_has_content(c.response) for c in channels):
                warnings.warn(_COUNTS_WITH_UNITS, QuakesourceWarning, stacklevel=2)
            return corrected(self._unit)
        stated = _header_unit(trace)
        if stated is not None and not whole:
            return corrected(stated)
        try:
            instrument = self._from_inventory(trace, time)
        except MissingMetadata:
            scale = _header(trace).get("sac", {}).get("scale", 1.0)
            if stated is not None and "saf" in _header(trace):
                return corrected(stated)
            # Data centres write counts with their sensitivity in SAC's scale.
            if stated is not None and "kuser0" in trace.stats.sac and scale > 1:
                return Instrument(stated.order, float(scale) / stated.to_si, shape_known=False)
            raise
        if not whole and np.ptp(trace.data) < 2 and _counts_per_unit(instrument, trace) > 1e4:
            raise MissingMetadata(
                "the samples span less than two counts, so they seem corrected already; "
                "give their unit (--units)"
            )
        return instrument

    def _from_inventory(self, trace: Trace, time: UTCDateTime) -> Instrument:
        rate = trace.stats.sampling_rate
        given = [c.response for c in self._channels(trace, time)] + [_header(trace).get("response")]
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
            instrument = from_response(response, rate)
            known = instrument, contradiction(response, instrument, rate)
            # The address of a trace's own response may pass to another.
            if response is not _header(trace).get("response"):
                self._instruments[id(response), rate] = known
        if known[1]:
            warnings.warn(
                f"{trace.id[:-1]}?: check the response, since {known[1]}; the stages were used",
                QuakesourceWarning,
                stacklevel=2,
            )
        return known[0]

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


def _header(trace: Trace) -> dict[str, Any]:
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


def _header_unit(trace: Trace) -> MotionUnit | None:
    if "saf" in _header(trace):
        return motion_unit(trace.stats.saf.get("units", ""))
    sac = _header(trace).get("sac", {})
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
