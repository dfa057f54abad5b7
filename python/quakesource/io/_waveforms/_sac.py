"""Binary SAC files, of header version 6 or 7."""

import math
import struct
from pathlib import Path
from typing import Literal

from obspy import Stream, Trace

from quakesource._base import InputError, warn
from quakesource.io._files import read_as

_HEADER_BYTES = 632
# Version 7 repeats these after the samples, in double precision.
_FOOTER = (
    *("delta", "b", "e", "o", "a", *(f"t{n}" for n in range(10)), "f"),
    *("evlo", "evla", "stlo", "stla", "sb", "sdelta"),
)
_FOOTER_BYTES = 8 * len(_FOOTER)
_UNDEFINED = -12345.0
_MOST_DEGREES = 1e8
_STLO, _EVLO, _DIST, _LCALDA = 32, 36, 50, 108
_ORDERS: tuple[Literal["little", "big"], ...] = ("little", "big")


def looks_like_sac(path: Path, head: bytes) -> bool:
    for order in _ORDERS:
        if (version := int.from_bytes(head[304:308], order)) in (6, 7):
            rest = path.stat().st_size - _HEADER_BYTES - 4 * int.from_bytes(head[316:320], order)
            return rest == 0 or (version == 7 and rest == _FOOTER_BYTES)
    return False


def read_sac(path: Path, head: bytes, *, headonly: bool = False) -> Stream:
    _check_longitudes(path, head)
    order = next((each for each in _ORDERS if int.from_bytes(head[304:308], each) == 7), None)
    stream = read_as("waveform", "SAC", path, headonly=headonly, fsize=order is None)
    if order is not None:
        with path.open("rb") as file:
            file.seek(_HEADER_BYTES + 4 * stream[0].stats.npts)
            footer = file.read(_FOOTER_BYTES)
        if len(footer) == _FOOTER_BYTES:
            values = struct.unpack(f"{'<' if order == 'little' else '>'}{len(_FOOTER)}d", footer)
            _refine(path, stream[0], dict(zip(_FOOTER, values, strict=True)))
    return stream


def _check_longitudes(path: Path, head: bytes) -> None:
    """To fill in a missing distance, ObsPy unwinds them a turn at a time, which may never end."""
    for mark, order in zip("<>", _ORDERS, strict=True):
        if 0 < int.from_bytes(head[304:308], order) < 256 and len(head) >= _HEADER_BYTES:
            values = struct.unpack_from(f"{mark}70f40i", head)
            computed = values[_DIST] == _UNDEFINED and values[_LCALDA] not in (0, _UNDEFINED)
            for name, value in (("stlo", values[_STLO]), ("evlo", values[_EVLO])):
                if computed and abs(value) > _MOST_DEGREES:
                    raise InputError(f"{path}: {name} is {value:g}, which is no longitude")


def _refine(path: Path, trace: Trace, footer: dict[str, float]) -> None:
    header = trace.stats.sac
    for name, precise in footer.items():
        if name not in header or precise == _UNDEFINED or name == "e":
            continue
        rough = float(header[name])
        if not math.isclose(precise, rough, rel_tol=1e-6, abs_tol=1e-9):
            # Programs that know only version 6 edit the header and leave the footer.
            warn(
                f"{path}: {name} is {rough:g} in the header but {precise:g} in the footer; "
                "the header's is used"
            )
            continue
        header[name] = precise
        if name == "b":
            trace.stats.starttime += precise - rough
        # A footer that merely widens the header's number knows no more than it.
        elif name == "delta" and precise != rough:
            trace.stats.delta = precise
