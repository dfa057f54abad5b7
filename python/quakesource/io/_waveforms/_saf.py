"""The SESAME ASCII format (SAF), as an ObsPy waveform plugin."""

import io
import os
import re
import warnings
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from obspy import Stream, Trace, UTCDateTime
from obspy.core import AttribDict

from quakesource._base import InputError, StrPath, own_filters, warn
from quakesource.io._files import decode, read_bytes, shown, wide_encoding
from quakesource.io._table import month_number

FIRST_LINE = "SESAME ASCII data format (saf) v. 1    (this line must not be modified)"
MAX_SAMPLES = 100_000_000
MAX_HEADER_LINES = 10_000
_SIGNATURE = re.compile(r"[\s#\"]*SESAME\s+ASCII\s+data\s+format", re.IGNORECASE)
_SEPARATOR = re.compile(r"#{4}\s*-{4}")
_ROW = re.compile(r"[+-]?[.,]?\d[\d\s.,;+\-eEdD]*")
_SEISAN_WIDTH = 13
_DIRECTIONS = {
    "Z": r"V|U|UD|UP|VERT\w*|.{0,3}Z",
    "N": r"NS|NORTH\w*|.{0,3}N",
    "E": r"EW|EAST\w*|.{0,3}E",
}

Source = StrPath | BinaryIO


def looks_like_saf(head: bytes) -> bool:
    return bool(_SIGNATURE.match(decode(head[:512])))


def is_saf(source: Source) -> bool:
    """Whether a file, or a binary file object, begins as SAF."""
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                return looks_like_saf(file.read(512))
        position = source.tell()
        head = source.read(512)
        source.seek(position)
        return looks_like_saf(head)
    except (OSError, AttributeError, TypeError):
        return False


def read_saf(source: Source, headonly: bool = False, **_: Any) -> Stream:
    """Read the three components, the vertical first.

    Each trace's ``stats.saf`` holds the header under upper-case keys, ``units``, and for a
    horizontal ``azimuth_deg``.
    """
    if isinstance(source, str | os.PathLike):
        name, content = os.fspath(source), read_bytes(Path(source))
        path: Path | None = Path(source)
    else:
        path = None
        name, content = str(getattr(source, "name", "SAF data")), source.read()
    if not looks_like_saf(content):
        raise InputError(f"{name}, line 1: not SAF, which begins {FIRST_LINE[:35]!r}")
    if wide_encoding(content) or re.search(rb"\r(?!\n|$)", content[:65536]):
        content, path = decode(content).encode(), None
    file = io.BytesIO(content)
    header, first_row = _read_header(name, file)

    rate_hz = _number(name, header, "SAMP_FREQ", 1e-6, 1e9)
    count = _number(name, header, "NDAT", 1, MAX_SAMPLES)
    rotation = _number(name, header, "NORTH_ROT", -360, 360) if header.get("NORTH_ROT") else 0.0
    start = _start_time(name, header.get("START_TIME", ""))
    station = header.get("STA_CODE") or Path(name).stem
    if not header.get("STA_CODE"):
        warn(f"{name}: no STA_CODE; the station is named {shown(station)} after the file")
    samples = None if headonly else _read_samples(name, file, first_row, path)
    if samples is not None and len(samples) != count:
        raise InputError(
            f"{name}: NDAT is {count:.12g} but there are {len(samples)} rows; the file may be "
            "cut short, so copy it again or correct NDAT"
        )

    ids = [header.get(f"CH{index}_ID", "") for index in range(3)]
    vertical, north, east = _column_order(name, ids)
    if east < north and rotation:
        rotation -= 90  # NORTH_ROT is the azimuth of the first horizontal, here the eastern one
    rotation %= 360
    stream = Stream()
    azimuths = (None, rotation, (rotation + 90) % 360)
    letters = "Z12" if rotation else "ZNE"
    for index, letter, azimuth in zip((vertical, north, east), letters, azimuths, strict=True):
        saf = AttribDict({**header, "units": header.get("UNITS", "")})
        if azimuth is not None:
            saf.azimuth_deg = azimuth
        stats = {"station": station, "starttime": start, "sampling_rate": rate_hz, "saf": saf}
        stats |= {"channel": _sensor_code(ids, rate_hz, saf.units) + letter, "npts": int(count)}
        data = np.array([]) if samples is None else np.ascontiguousarray(samples[:, index])
        stream.append(Trace(data, stats))
    return stream


def _read_header(name: str, file: io.BytesIO) -> tuple[dict[str, str], int]:
    """The keys and the number of the first row's line, at which `file` is left."""
    header: dict[str, str] = {}
    separated = False
    for number in range(1, MAX_HEADER_LINES + 1):
        raw = file.readline()
        line = decode(raw[:10_000]).strip()
        if not raw or (separated and _ROW.match(line)):
            if not separated:
                break
            file.seek(-len(raw), io.SEEK_CUR)
            return header, number
        separated = separated or bool(_SEPARATOR.match(line))
        key, equals, value = line.partition("=")
        if equals and key.strip() and not line.startswith("#"):
            key, value = key.strip().upper(), value.strip()
            if key in ("SAMP_FREQ", "NDAT", "START_TIME") and header.get(key, value) != value:
                raise InputError(f"{name}, line {number}: {key} is given twice; keep the right one")
            header[key] = value
    raise InputError(
        f"{name}: no end of the header in the first {MAX_HEADER_LINES:,} lines; a line of #### "
        "and 20 hyphens must come before the samples"
    )


def _number(name: str, header: dict[str, str], key: str, low: float, high: float) -> float:
    text = header.get(key, "")
    digits = re.sub(r"\s*(hz|deg|°)?\s*(#.*)?$", "", text, flags=re.IGNORECASE)
    if key == "NDAT" and re.fullmatch(r"\d{1,3}([,. ]\d{3})+", digits):
        digits = re.sub(r"\D", "", digits)
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        value = np.nan
    if not low <= value <= high:
        raise InputError(
            f"{name}: {key} is {shown(text) if text else 'missing'}; give a number from {low:g} "
            f"to {high:,.0f}"
        )
    return value


def _start_time(name: str, text: str) -> UTCDateTime:
    spaced = re.fullmatch(
        r"(\d{4})[-/\s]+(\d+)[-/\s]+(\d+)[T\s]+(\d+)[:\s]+(\d+)[:\s]+(\d+[.,]?\d*)\s*(?:Z|UTC)?",
        text.partition("#")[0].strip(),
    )
    named = re.fullmatch(r"(\d\d?)([A-Za-z]{3})(\d{4})_(\d\d)(\d\d)(\d\d\.?\d*)", text)
    parts = list(spaced.groups()) if spaced else []
    if named:
        parts = [named[3], str(month_number(named[2])), named[1], *named.groups()[3:]]
    try:
        year, month, day, hour, minute = map(int, parts[:5])
        second = float(parts[5].replace(",", "."))
        if hour <= 24 and minute < 60 and second < 61:
            return UTCDateTime(year, month, day) + (hour * 3600 + minute * 60 + second)
    except (ValueError, OverflowError):
        pass
    raise InputError(
        f"{name}: START_TIME is {shown(text) if text else 'missing'}; give year month day hour "
        "minute second in UTC, as in 2021 11 22 13 31 10.0"
    )


def _column_order(name: str, ids: list[str]) -> list[int]:
    """The columns of the vertical, north and east; ids that say nothing keep that order."""
    columns: dict[str, int] = {}
    for index, text in enumerate(ids):
        word = re.sub(r"[\W_]", "", text.upper())
        for direction, pattern in _DIRECTIONS.items():
            if re.fullmatch(pattern, word):
                if columns.setdefault(direction, index) != index:
                    raise InputError(
                        f"{name}: CH0_ID to CH2_ID are {ids}, which name one direction twice; "
                        "give V, N and E"
                    )
                break
    free = (index for index in range(3) if index not in columns.values())
    return [columns[direction] if direction in columns else next(free) for direction in "ZNE"]


def _sensor_code(ids: list[str], rate_hz: float, units: str) -> str:
    """The first two letters of the channels: the file's own, or else by SEED's rules."""
    if len({text[:2] for text in ids}) == 1 and re.fullmatch("[A-Z]{2}[ZNE123]", ids[0]):
        return ids[0][:2]
    band = "H" if rate_hz >= 80 else "B" if rate_hz >= 10 else "M" if rate_hz > 1 else "L"
    accelerates = re.search(r"/s(ec)?(\W*2|²|/s)|^m?(g|gal)$", units.lower())
    return band + ("N" if accelerates else "H")


def _read_samples(name: str, file: io.BytesIO, first_row: int, path: Path | None) -> NDArray[Any]:
    """The rows from the position of `file`, whose bytes are those at `path` if that is given."""
    start = file.tell()
    with own_filters():
        warnings.simplefilter("ignore")  # of a file without rows, which NDAT then reports
        # Older NumPy truncates 0.5 to an integer with only this warning, where newer refuses it.
        warnings.simplefilter("error", DeprecationWarning)
        for dtype in (np.int32, np.float64):
            file.seek(start)
            # NumPy reads a named file in blocks, but anything else line by line.
            source, skip = (file, 0) if path is None else (path.absolute(), first_row - 1)
            try:
                samples = np.loadtxt(source, dtype, skiprows=skip, ndmin=2, encoding="latin-1")
            except (ValueError, OSError):
                continue
            if samples.shape[1] == 3 and np.isfinite(samples).all():
                return samples
    file.seek(start)
    rows = (
        _row(name, number, line)
        for number, raw in enumerate(file, first_row)
        if (line := raw.decode("latin-1").partition("#")[0].rstrip("\x1a\0 \t\r\n"))
    )
    return np.fromiter(rows, (np.float64, 3))


def _row(name: str, number: int, line: str) -> list[float]:
    """A row that NumPy refused: numbers that run together, or commas and semicolons."""
    text = line.lower().replace("d", "e").replace("_", "?")
    readings = [re.sub(r"(?<=[\d.])(?=[+-])|;", " ", text).replace(",", ".").split()]
    if text.count(",") == 2:
        readings.append(text.split(","))
    if len(text) == 3 * _SEISAN_WIDTH:
        readings.append([text[i : i + _SEISAN_WIDTH] for i in range(0, len(text), _SEISAN_WIDTH)])
    for words in readings:
        try:
            values = [float(word) for word in words]
        except ValueError:
            continue
        if len(values) == 3 and abs(sum(values)) < np.inf:
            return values
    raise InputError(f"{name}, line {number}: {shown(line)} is not three numbers; correct the row")


def write_saf(stream: Stream, target: Source, **_: Any) -> None:
    """Write the three components of one station, which must share their sampling and span."""
    traces = sorted(stream, key=lambda trace: "ZN1E2".find(trace.stats.channel[-1:]))
    letters = "".join(trace.stats.channel[-1:] for trace in traces)
    if letters not in ("ZNE", "Z12") or len({trace.stats.station for trace in traces}) > 1:
        raise InputError(
            f"SAF holds Z, N, E or Z, 1, 2 of one station, not {[t.id for t in traces[:6]]}; "
            "select them first"
        )
    stats = traces[0].stats
    for trace in traces:
        same = (len(trace), trace.stats.sampling_rate) == (stats.npts, stats.sampling_rate)
        if not same or abs(trace.stats.starttime - stats.starttime) > 0.01 * stats.delta:
            raise InputError(f"{trace.id} differs from {traces[0].id} in rate or span; trim them")
        if not len(trace) or np.ma.is_masked(trace.data) or not np.isfinite(trace.data).all():
            raise InputError(f"{trace.id} has gaps or no samples, which SAF cannot hold")
    known = traces[1].stats.get("saf", {})
    rotation = 0.0 if letters == "ZNE" else known.get("azimuth_deg", known.get("NORTH_ROT"))
    if rotation is None:
        raise InputError(f"{traces[1].id} needs its azimuth; set stats.saf.azimuth_deg")
    header = {key: value for key, value in stats.get("saf", {}).items() if key.isupper()}
    header |= {
        "STA_CODE": stats.station,
        "START_TIME": stats.starttime.strftime("%Y %m %d %H %M %S.%f"),
        "SAMP_FREQ": stats.sampling_rate,
        "NDAT": stats.npts,
        **{f"CH{index}_ID": trace.stats.channel for index, trace in enumerate(traces)},
        "UNITS": stats.get("saf", {}).get("units", header.get("UNITS", "")),
        "NORTH_ROT": rotation,
    }
    lines = [" ".join(f"{key} = {value}".split()) for key, value in header.items()]
    rows = zip(*(trace.data.tolist() for trace in traces), strict=True)
    text = "\n".join(
        [FIRST_LINE, *lines, "####" + "-" * 32, *(f"{z} {n} {e}" for z, n, e in rows), ""]
    )
    if isinstance(target, str | os.PathLike):
        Path(target).write_bytes(text.encode())
    else:
        target.write(text.encode())
