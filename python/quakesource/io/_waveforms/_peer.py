"""PEER's AT2, VT2 and DT2 files."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from obspy import Trace

from quakesource._base import InputError
from quakesource._domain import GRAVITY_M_S2, motion_unit
from quakesource.io._waveforms import _accelerogram as text
from quakesource.io._waveforms._accelerogram import NUMBER, Direction

_COUNT_LINE = re.compile(r"^.*\bNPTS\b.*\bDT\b.*$", re.IGNORECASE | re.MULTILINE)
_LAYOUTS = (
    r"NPTS\s*=\s*([^\s,]+)[\s,]*DT\s*=\s*([^\s,S]+)",
    r"^\s*([^\s,]+)[\s,]+([^\s,]+)\s+NPTS",
)
_QUANTITIES = ("DISPLACEMENT", "VELOCITY", "ACCELERATION")
_LONGEST_ROW, _IN_A_ROW = 8, 5


def looks_like_peer(head: str) -> bool:
    return bool(_COUNT_LINE.search("\n".join(head.lstrip().split("\n", 6)[1:6])))


def read_peer(path: Path, lines: list[str]) -> list[Trace]:
    last = next(index for index, line in enumerate(lines) if index and _COUNT_LINE.match(line))
    sizes = next(filter(None, (re.search(form, lines[last].upper()) for form in _LAYOUTS)), None)
    count = text.number(path, "NPTS", sizes[1] if sizes else None)
    dt_s = text.number(path, "DT", sizes[2] if sizes else None)
    values = text.numbers(path, lines, last + 1, len(lines))
    # Old files fill their last row with zeros.
    if 0 < values.size - count < _LONGEST_ROW and not values[int(count) :].any():
        values = values[: int(count)]
    text.check_count(path, count, values)

    description = lines[last - 1].upper()
    named = re.search(r"UNITS OF\s+([^\s,]+)", description)
    unit = named[1].rstrip(".").lower() if named else None
    if stated := motion_unit(unit):
        if description.lstrip().startswith(tuple({*_QUANTITIES} - {_QUANTITIES[stated.order]})):
            raise InputError(f"{path}, line {last}: {unit} is not the quantity's unit; correct it")
        peak = re.search(rf"PG{'DVA'[stated.order]}\s*=\s*({NUMBER})", description)
        text.check_printed_peak(path, peak[1] if peak else None, values)
    corners = [re.search(rf"\b{name}\s*=\s*({NUMBER})", description) for name in ("HP", "LP")]
    event, station, pointing = parse_title(lines[last - 2] if last > 1 else "")
    trace = text.make_trace(
        path,
        values,
        dt_s,
        unit,
        pointing,
        codes={"station": station},
        recording=event,
        band_hz=[text.number(path, "a filter", each[1]) if each else None for each in corners],
    )
    return [trace]


def parse_title(title: str) -> tuple[str, str, Direction]:
    """The event, station and direction of "event, date, station, component"."""
    fields = [field.strip() for field in re.sub(r"\([^()]*\)\s*$", "", title).split(",")]
    pointing = text.direction(fields[-1]) if len(fields) > 1 else Direction()
    dates = [i for i, field in enumerate(fields[:-2]) if re.search(r"\d+/\d+/\d+", field)]
    if len(fields) < 3 or not (dates or pointing.letter):
        return "", "", pointing
    first = dates[-1] + 1 if dates else len(fields) - 2
    return ", ".join(fields[:first]), ", ".join(fields[first:-1]), pointing


def format_at2(acceleration_m_s2: ArrayLike, dt_s: float, title: str) -> str:
    """One component, in g. A title of "event, date, station, azimuth" is read back as such."""
    in_g = np.asarray(acceleration_m_s2, dtype=np.float64) / GRAVITY_M_S2
    # An exponent of three digits would overflow the 15 columns that Fortran readers expect.
    cells = [f"{value:15.7E}" for value in np.where(np.abs(in_g) < 1e-99, 0.0, in_g).tolist()]
    header = [
        "PEER NGA FORMAT, WRITTEN BY QUAKESOURCE",
        " ".join(title.split()),
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS={len(cells):7d}, DT= {dt_s:.12g} SEC",
    ]
    rows = ["".join(cells[i : i + _IN_A_ROW]) for i in range(0, len(cells), _IN_A_ROW)]
    return "\n".join([*header, *rows, ""])
