"""Describe a waveform file as pieces: what stretch of time lies where."""

import calendar
import os
import re
import zlib
from enum import IntFlag
from functools import reduce
from operator import or_
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from obspy import Trace

from quakesource._base import InputError, warn
from quakesource.io._files import is_hdf5
from quakesource.io._waveforms._miniseed import Floats, Stretches, scan
from quakesource.io._waveforms._read import SEED_VOLUME, check_times, read_file, sniff
from quakesource.io._waveforms._sac import read_sac

# A length of 0 stands for the whole file. Pieces of day files have a checksum, and others -1.
PIECE = np.dtype(
    [
        ("start", "f8"),
        ("end", "f8"),
        ("offset", "i8"),
        ("checksum", "i8"),
        ("length", "i4"),
        ("file", "i4"),
        ("uncut", "?"),
    ]
)
EVENT_HEADERS = ("sac", "knet")
_DAY_FILE = re.compile(r"[^.]*\.[^.]+\.[^.]*\.(?P<folder>[^.]+\.[A-Z])\.([12]\d{3})\.(\d{3})")
_DAY_S = 86400.0
# A day file's last record runs past midnight: for minutes at 10 Hz or more, for hours below.
_FAST_BANDS, _FAST_SPILL_S = "FGDCESHB", 900.0
_COARSE_BYTES = 2**23
# A trace takes its time from its first record, so cutting it shifts it by the clock's drift.
# Short recordings are therefore decoded uncut, exactly as `read_waveforms` gives them.
_UNCUT_S, _UNCUT_BYTES = 1200.0, 2**28


class Holds(IntFlag):
    """What a file holds besides samples."""

    NOTHING = 0
    STATIONS = 1
    EVENT = 2
    NO_CLOCK = 4
    DOUBTFUL_CLOCK = 8


class Contents(NamedTuple):
    pieces: NDArray[np.void]
    holds: Holds


class Spans:
    """The stretches of time that will be asked for; all time if none are given."""

    def __init__(self, spans: ArrayLike | None) -> None:
        try:
            pairs = np.asarray([[-np.inf, np.inf]] if spans is None else spans, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"spans must be pairs of POSIX seconds ({error})") from error
        pairs = pairs if pairs.size else pairs.reshape(0, 2)
        if pairs.shape[1:] != (2,) or not (pairs[:, 0] <= pairs[:, 1]).all():
            raise InputError("spans must be pairs of POSIX seconds, each a start and a later end")
        pairs = pairs[pairs[:, 0].argsort()]
        self._starts = pairs[:, 0].copy()
        self._reach = np.maximum.accumulate(np.append(-np.inf, pairs[:, 1]))

    def begun(self, time: Floats | float) -> NDArray[np.intp]:
        """How many spans have begun by then."""
        return np.asarray(self._starts.searchsorted(time, "right"))

    def touch(self, start: Floats | float, end: Floats | float) -> NDArray[np.bool_]:
        return np.asarray(self._reach[self.begun(end)] >= start)

    def miss_day_file(self, path: Path) -> bool:
        """Whether this is a day file in an SDS tree whose name shows that it is not needed."""
        if (name := _DAY_FILE.fullmatch(path.name)) is None or name["folder"] != path.parent.name:
            return False
        midnight = calendar.timegm((int(name[2]), 1, int(name[3]), 0, 0, 0))
        spill = _FAST_SPILL_S if name["folder"][0] in _FAST_BANDS else _DAY_S
        return not self.touch(midnight - spill, midnight + _DAY_S + spill)


def describe(path: Path, head: bytes, spans: Spans) -> Contents:
    """The pieces of one file, with the errors and warnings that reading it would give."""
    name = sniff(path, head)
    if name == "MSEED" and (pieces := _record_pieces(path, spans)) is not None:
        return Contents(pieces, Holds.NOTHING)
    stream = read_sac(path, head, headonly=True) if name == "SAC" else ()
    check_times(path, stream)
    if not any(trace.stats.npts for trace in stream):
        stream = read_file(path, head, None)
    times = {(trace.stats.starttime.timestamp, trace.stats.endtime.timestamp) for trace in stream}
    holds = Holds.STATIONS if SEED_VOLUME.match(head) or is_hdf5(head) else Holds.NOTHING
    if any(key in trace.stats for trace in stream for key in EVENT_HEADERS):
        holds |= Holds.EVENT
    for trace in stream:
        holds |= clock_fault(trace)
    return Contents(np.array([(*pair, 0, -1, 0, 0, False) for pair in sorted(times)], PIECE), holds)


def clock_fault(trace: Trace) -> Holds:
    """Whether a strong-motion record has no start time, or one that its format cannot vouch for."""
    clock = vars(trace.stats).get("accelerogram", {}).get("clock")
    if clock == "none" and trace.stats.starttime.ns == 0:
        return Holds.NO_CLOCK
    return Holds.DOUBTFUL_CLOCK if clock == "doubtful" else Holds.NOTHING


def as_one(members: list[Contents]) -> Contents:
    """The contents of a zip or tar file, which can only be read whole."""
    pieces = np.concatenate([member.pieces for member in members])
    pieces["offset"], pieces["length"], pieces["checksum"], pieces["uncut"] = 0, 0, -1, False
    holds = reduce(or_, (member.holds for member in members))
    return Contents(np.unique(pieces), holds & ~Holds.STATIONS)


def _record_pieces(path: Path, spans: Spans) -> NDArray[np.void] | None:
    with path.open("rb", buffering=0) as file:
        size = os.fstat(file.fileno()).st_size
        if (found := scan(file, size)) is None:
            return None
        if left := size - int(found.offset[-1] + found.length[-1]):
            warn(f"{path}: skipped the last {left} bytes, which are not a whole record")
        is_day_file = _DAY_FILE.fullmatch(path.name) is not None
        found, uncut = _grouped(found, spans, keep_short=not is_day_file)
        pieces = np.zeros(len(found.start), PIECE)
        pieces["start"], pieces["end"], pieces["offset"], pieces["length"] = found
        pieces["checksum"], pieces["uncut"] = -1, uncut
        # Today's file grows, so its size and date say nothing of the part that an event uses.
        if is_day_file:
            for row in spans.touch(found.start, found.end).nonzero()[0]:
                file.seek(found.offset[row])
                pieces["checksum"][row] = zlib.crc32(file.read(found.length[row]))
    return pieces


def _grouped(found: Stretches, spans: Spans, *, keep_short: bool) -> tuple[Stretches, ArrayLike]:
    """Join each short recording into one piece, marked uncut, and thin out unwanted pieces."""
    if len(found.start) == 1:
        return found, keep_short and found.end[0] - found.start[0] <= _UNCUT_S
    jumps = found.jumps()
    recordings = found.joined(jumps)
    short = (recordings.end - recordings.start <= _UNCUT_S) & (recordings.length <= _UNCUT_BYTES)
    uncut = short[jumps.cumsum() - 1] & keep_short
    found, uncut = found.joined(jumps | ~uncut), uncut[jumps | ~uncut]

    apart = uncut | spans.touch(found.start, found.end)
    # Pieces join only between the same two spans, so that none comes to reach into one.
    block, gap = found.offset // _COARSE_BYTES, spans.begun(found.end)
    opens = np.ones(len(apart), dtype=bool)
    opens[1:] = apart[1:] | apart[:-1] | (block[1:] != block[:-1]) | (gap[1:] != gap[:-1])
    return found.joined(opens), uncut[opens]
