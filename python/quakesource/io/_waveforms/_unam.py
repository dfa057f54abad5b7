"""The standard file of acceleration (ASA) of UNAM and other Mexican networks."""

import re
from pathlib import Path

from obspy import Trace, UTCDateTime

from quakesource._base import InputError
from quakesource.io._table import zone_seconds
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._keyed_header import KeyedHeader

_TITLE = re.compile(r"^\W{0,9}ARCHIVO EST.NDAR DE ACELERACI", re.I | re.M)
_DATA = re.compile(r"\s*DATOS DE ACELERACI", re.I)
_DAY_S = 86400
# Some files hold a row or two more than they state.
_SPARE_ROWS = 5


def looks_like_unam(head: str) -> bool:
    return bool(_TITLE.search(head))


def read_unam(path: Path, lines: list[str]) -> list[Trace]:
    data_at = next((index for index, line in enumerate(lines) if _DATA.match(line)), None)
    if data_at is None:
        raise InputError(f"{path}: DATOS DE ACELERACION is missing; fetch the file again")
    header = KeyedHeader(path, lines, data_at)
    labels = _by_channel(header, "ORIENTACION")
    if not labels:
        raise InputError(f"{path}: ORIENTACION does not name the channels; correct it")
    steps, counts, peaks = (
        dict(enumerate(_by_channel(header, key)))
        for key in ("INTERVALO DE MUESTREO", "NUM. TOTAL DE MUESTRAS", "ACEL. MAX.(")
    )
    columns = text.columns(path, lines, header.length, len(labels), 10)
    start, zone = _start(path, header)
    site = header.get("COORDENADAS DE LA ESTACION")
    place = [_degrees(site, "LAT"), _degrees(site, "LON"), header.optional("ALTITUD")]
    traces = []
    for index, (label, values) in enumerate(zip(labels, columns, strict=True)):
        count = text.number(path, "NUM. TOTAL DE MUESTRAS", counts.get(index))
        if not 0 <= values.size - count <= _SPARE_ROWS:
            text.check_count(path, count, values)
        text.check_printed_peak(path, peaks.get(index), values)
        # O is oeste, the west. A minus marks a reversed sensor.
        name = re.sub(r"(?<=\d)O$", "W", label.strip("+-").upper())
        trace = text.make_trace(
            path,
            -values if "-" in (label[:1], label[-1:]) else values,
            text.number(path, "INTERVALO DE MUESTREO", steps.get(index)),
            header.get("UNIDADES DE LOS DATOS").partition("(")[0].strip().lower() or "gal",
            text.direction(name),
            start=start,
            zone=zone,
            place=place,
            # Each further sensor has three channels of its own.
            codes={
                "station": header.get("CLAVE DE LA ESTACION"),
                "location": f"{index // 3:02d}" if len(labels) > 3 else "",
            },
            part=f"{index + 1}:{label}",
            recording=header.get("NOMBRE DEL ARCHIVO"),
            uncorrected=True,
        )
        traces.append(trace)
    return traces


def _by_channel(header: KeyedHeader, key: str) -> list[str]:
    """The values of channels 1 to 6 and 7 to 12, which stand on two lines."""
    return [cell.strip() for line in header.all(key) for cell in line.split("/") if cell.strip()]


def _degrees(site: str, name: str) -> float | None:
    found = re.search(rf"(-?\d+\.?\d*) *{name}\w*\.? *([NSEWO])", site, re.I)
    return text.signed(abs(float(found[1])), found[2].upper().replace("O", "W")) if found else None


def _start(path: Path, header: KeyedHeader) -> tuple[UTCDateTime | None, str]:
    """The first sample has no date, so it takes the one that puts it nearest the origin."""
    date, first = header.get("FECHA DEL SISMO"), header.get("HORA DE LA PRIMERA MUESTRA")
    if not (re.match(r"\d", date) and re.match(r"\d+:\d", first)):
        return None, ""
    start, zone = text.stamp(path, f"{date} {first}")
    zone = zone or header.note("HORA DE LA PRIMERA MUESTRA")
    if re.match(r"\d+:\d", hour := header.get("HORA EPICENTRO")):
        origin, _ = text.stamp(path, f"{date} {hour}")
        if start is not None and origin is not None:
            start += _DAY_S * round((origin - start + (zone_seconds(zone) or 0)) / _DAY_S)
    return start, zone
