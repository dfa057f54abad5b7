"""The ASCII files of the Engineering Strong-Motion database, and the older ones of ITACA."""

import re
from pathlib import Path

from obspy import Trace

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text

_OPENING = re.compile(r"\A\s*EVENT_NAME:|^DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS:", re.MULTILINE)
# The keys of a later filtering, which some copies of AFAD's files put before the header.
_REFILTERED = "AAD_"


def looks_like_esm(head: str) -> bool:
    return bool(_OPENING.search(head))


def looks_like_itaca(head: str) -> bool:
    return head.lstrip().startswith("Event Date & Time")


def _header(lines: list[str]) -> tuple[dict[str, str], int]:
    """The values by upper-case key, and the index of the first row of samples."""
    first = text.first_row(lines)
    pairs = (line.partition(":") for line in lines[:first])
    return {key.strip().upper(): value.strip() for key, _, value in pairs}, first


def _optional(header: dict[str, str], *keys: str) -> list[float | None]:
    cells = [header.get(key, "") for key in keys]
    return [float(cell) if re.fullmatch(r"[+-]?\d+(\.\d*)?", cell) else None for cell in cells]


def _peak(header: dict[str, str]) -> str | None:
    return next(
        (value for key, value in header.items() if re.match(r"PG[AVD]\b|PG[AVD]_", key)), None
    )


def read_esm(path: Path, lines: list[str]) -> list[Trace]:
    header, first = _header(lines)
    if "SPECTR" in header.get("DATA_TYPE", "").upper():
        raise InputError(f"{path}: holds spectra, not a record")
    values = text.numbers(path, lines, first, len(lines))
    text.check_count(path, text.number(path, "NDATA", header.get("NDATA")), values)
    later = {k.removeprefix(_REFILTERED): v for k, v in header.items() if k.startswith(_REFILTERED)}
    if later and (peak := _peak(header)):
        # The stated peak is that before the filter, and can only show a wrong scale.
        stated = text.number(path, "the peak", peak)
        text.check_peak(path, stated, values, abs(stated) / 2)
    else:
        text.check_printed_peak(path, _peak(header), values)
    band_hz = _optional(header | later, "LOW_CUT_FREQUENCY_HZ", "HIGH_CUT_FREQUENCY_HZ")
    start, zone = text.stamp(path, header.get("DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS", ""))
    # AFAD writes the name of a place where the code of a location belongs.
    location = re.fullmatch(r"[A-Za-z\d]{1,2}", header.get("LOCATION", ""))
    channel = re.sub(r"(?<=^..)U$", "Z", header.get("STREAM", ""))
    # The database numbers unoriented horizontals 2 and 3.
    pointing = text.direction({"2": "H1", "3": "H2"}.get(channel[-1:], channel[-1:]))
    trace = text.make_trace(
        path,
        values,
        text.number(path, "SAMPLING_INTERVAL_S", header.get("SAMPLING_INTERVAL_S")),
        header.get("UNITS") or None,
        pointing,
        start=start,
        zone=zone,
        place=_optional(
            header, "STATION_LATITUDE_DEGREE", "STATION_LONGITUDE_DEGREE", "STATION_ELEVATION_M"
        ),
        codes={
            "network": header.get("NETWORK", ""),
            "station": header.get("STATION_CODE", ""),
            "location": location[0] if location else "",
            "channel": channel,
        },
        recording=f"{header.get('EVENT_ID', '')} {header.get('PROCESSING', '')}",
        band_hz=band_hz,
        # AFAD's raw files name a processing and a filter, but no corners.
        uncorrected=header.get("PROCESSING", "").lower().startswith("none")
        or ("AFAD" in header.get("DATA_CREATOR", "") and not any(band_hz)),
    )
    return [trace]


def read_itaca(path: Path, lines: list[str]) -> list[Trace]:
    header, first = _header(lines)
    values = text.numbers(path, lines, first, len(lines), 14)
    text.check_count(
        path, text.number(path, "Number of Data", header.get("NUMBER OF DATA")), values
    )
    text.check_printed_peak(path, _peak(header), values)
    unit = re.search(r"time series in\s+(\S+)", "\n".join(lines[:first]), re.IGNORECASE)
    corners = re.findall(r"\d+\.?\d*", header.get("FILTER CUT-OFF FREQUENCY (HZ)", ""))
    trace = text.make_trace(
        path,
        values,
        text.number(path, "Time Increment", header.get("TIME INCREMENT (S)")),
        unit[1] if unit else None,
        text.direction(header.get("ORIENTATION", "")),
        codes={"station": header.get("STATION CODE / NAME", "").partition("/")[0].strip()},
        recording=header.get("EVENT DATE & TIME", ""),
        band_hz=[float(corner) for corner in corners] if len(corners) == 2 else (None, None),
    )
    return [trace]
