"""The ASCII files of the Engineering Strong-Motion database, and the older ones of ITACA."""

import re
from pathlib import Path

from obspy import Trace

from quakesource._base import InputError
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER

_ROW = re.compile(rf"\s*(?>{NUMBER})[\s\d.eE+-]*$")
_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d(?:\.\d*)?)")


def looks_like_esm(head: str) -> bool:
    return head.lstrip().startswith("EVENT_NAME:")


def looks_like_itaca(head: str) -> bool:
    return head.lstrip().startswith("Event Date & Time")


def _header(lines: list[str]) -> tuple[dict[str, str], int]:
    """The values by upper-case key, and the index of the first row of samples."""
    first = next((index for index, line in enumerate(lines) if _ROW.match(line)), len(lines))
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
    text.check_printed_peak(path, _peak(header), values)
    stamp = _STAMP.match(header.get("DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS", ""))
    keys = {"network": "NETWORK", "station": "STATION_CODE", "location": "LOCATION"}
    channel = header.get("STREAM", "")
    # The database numbers unoriented horizontals 2 and 3.
    pointing = text.direction({"2": "H1", "3": "H2"}.get(channel[-1:], channel[-1:]))
    trace = text.make_trace(
        path,
        values,
        text.number(path, "SAMPLING_INTERVAL_S", header.get("SAMPLING_INTERVAL_S")),
        header.get("UNITS") or None,
        pointing,
        start=text.start_time(path, *map(float, stamp.groups())) if stamp else None,
        place=_optional(
            header, "STATION_LATITUDE_DEGREE", "STATION_LONGITUDE_DEGREE", "STATION_ELEVATION_M"
        ),
        codes={name: header.get(key, "") for name, key in keys.items()} | {"channel": channel},
        recording=f"{header.get('EVENT_ID', '')} {header.get('PROCESSING', '')}",
        band_hz=_optional(header, "LOW_CUT_FREQUENCY_HZ", "HIGH_CUT_FREQUENCY_HZ"),
        uncorrected=header.get("PROCESSING", "").lower().startswith("none"),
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
