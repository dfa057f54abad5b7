"""Find when each stretch of a miniSEED file was recorded, from its record headers alone."""

import struct
from functools import lru_cache
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray
from obspy.io.mseed.headers import ENCODINGS

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

PIECE_BYTES = 2**14
_CHUNK_BYTES = 2**21
_FIXED_BYTES = 48
# Records further apart than this start a new piece, so that a file of events is cut between them.
_JUMP_S = 300.0
_FIRST_YEAR, _LAST_YEAR = 1900, 2100
_CORRECTION_APPLIED = 0x02
# POSIX time of day 0 of any year that a header can hold; NaN where libmseed takes it for no year.
_DAY_ZERO = np.full(2**16, np.nan)
_DAY_ZERO[_FIRST_YEAR : _LAST_YEAR + 1] = (
    np.arange(str(_FIRST_YEAR), str(_LAST_YEAR + 1), dtype="M8[Y]").astype("M8[s]").astype(float)
    - 86400
)
_IS_QUALITY = np.isin(np.arange(256), list(b"DRQM"))
_IS_ENCODING = np.isin(np.arange(256), list(ENCODINGS))
_FIXED_FIELDS = {
    "quality": ("u1", 6),
    "year": ("u2", 20),
    "day": ("u2", 22),
    "hour": ("u1", 24),
    "minute": ("u1", 25),
    "second": ("u1", 26),
    "ticks": ("u2", 28),
    "count": ("u2", 30),
    "factor": ("i2", 32),
    "multiplier": ("i2", 34),
    "activity": ("u1", 36),
    "correction": ("i4", 40),
}
_BLOCKETTE_FIELDS = {
    100: {"rate": ("f4", 4)},
    1000: {"encoding": ("u1", 4)},
    1001: {"microseconds": ("i1", 5)},
}


class Stretches(NamedTuple):
    """Byte ranges of a file, with the POSIX times of the first and last sample in each."""

    start: Floats
    end: Floats
    offset: Integers
    length: Integers

    def jumps(self) -> NDArray[np.bool_]:
        """Whether each range is far in time from the one before it."""
        apart = np.maximum(self.start[1:] - self.end[:-1], self.start[:-1] - self.end[1:])
        return np.concatenate(([True], apart > _JUMP_S))

    def joined(self, opens: NDArray[np.bool_]) -> "Stretches":
        """Join each range to the one before it, except where `opens` is true."""
        first = opens.nonzero()[0]
        return Stretches(
            np.minimum.reduceat(self.start, first),
            np.maximum.reduceat(self.end, first),
            self.offset[first],
            np.add.reduceat(self.length, first),
        )


class _Layout(NamedTuple):
    fields: np.dtype[np.void]
    # Records are laid out alike if they agree in these bytes.
    marks: NDArray[np.intp]


def scan(file: BinaryIO, size: int) -> Stretches | None:
    """Cut a file into pieces of whole records, of any channels, about `PIECE_BYTES` long.

    An unfinished last record is left out. None means that the file holds something other than
    plain data records, or no samples, and is for ObsPy to judge.
    """
    parts, position, has_samples = [], 0, False
    while position < size:
        file.seek(position)
        chunk = file.read(min(_CHUNK_BYTES, size - position))
        if (runs := _runs(chunk, position)) is None:
            return None
        if not runs:
            break
        has_samples = has_samples or any(filled for _, filled in runs)
        records = _concatenated([run for run, _ in runs])
        position = int(records.offset[-1] + records.length[-1])
        opens, block = records.jumps(), records.offset // PIECE_BYTES
        opens[1:] |= block[1:] != block[:-1]
        parts.append(records.joined(opens))
    return _concatenated(parts) if has_samples else None


def _concatenated(parts: list[Stretches]) -> Stretches:
    if len(parts) == 1:
        return parts[0]
    return Stretches(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _runs(chunk: bytes, position: int) -> list[tuple[Stretches, bool]] | None:
    """The chunk's whole records, in runs of one layout, and whether each run has samples."""
    runs, at, most = [], 0, len(chunk)
    while len(chunk) - at >= 128:
        if (layout := _layout_at(chunk, at)) is None:
            return None
        length = layout.fields.itemsize
        if not (count := min(most, (len(chunk) - at) // length)):
            break
        marks = np.frombuffer(chunk, np.uint8, count * length, at).reshape(count, -1)[
            :, layout.marks
        ]
        if (unlike := marks != marks[0]).any():
            count = int(unlike.any(axis=1).argmax())
        headers = np.frombuffer(chunk, layout.fields, count, at)
        if (times := _times(headers)) is None:
            return None
        offsets = np.arange(position + at, position + at + count * length, length, dtype=np.int64)
        lengths = np.full(count, length, dtype=np.int64)
        runs.append((Stretches(*times, offsets, lengths), bool(headers["count"].any())))
        at += count * length
        most = 4 * count + 64  # where layouts alternate, looking far ahead would be quadratic
    return runs


def _layout_at(chunk: bytes, at: int) -> _Layout | None:
    year, day = struct.unpack_from("<HH", chunk, at + 20)
    order = "<" if _FIRST_YEAR <= year <= _LAST_YEAR and 1 <= day <= 366 else ">"
    (following,) = struct.unpack_from(order + "H", chunk, at + 46)
    blockettes, power, free = [], 0, _FIXED_BYTES
    while following:
        if following < free or at + following + 8 > len(chunk):
            return None
        kind, after = struct.unpack_from(order + "HH", chunk, at + following)
        blockettes.append((kind, following))
        if kind == 1000:
            power = chunk[at + following + 6]
        free, following = following + 8, after
    if not 7 <= power <= 20 or free > 2**power:
        return None
    return _layout(order, 2**power, tuple(blockettes))


@lru_cache(maxsize=256)
def _layout(order: str, length: int, blockettes: tuple[tuple[int, int], ...]) -> _Layout:
    fields, marks = dict(_FIXED_FIELDS), [46, 47]
    for kind, at in blockettes:
        marks += [*range(at, at + 4), *([at + 6] if kind == 1000 else [])]
        for name, (code, offset) in _BLOCKETTE_FIELDS.get(kind, {}).items():
            fields[name] = (code, at + offset)
    dtype = np.dtype(
        {
            "names": list(fields),
            "formats": [order + code for code, _ in fields.values()],
            "offsets": [offset for _, offset in fields.values()],
            "itemsize": length,
        }
    )
    return _Layout(dtype, np.array(marks, dtype=np.intp))


def _times(headers: NDArray[np.void]) -> tuple[Floats, Floats] | None:
    """The time of each record's first and last sample; None if any header is impossible."""
    names = headers.dtype.names or ()
    day, hour, minute, second = (headers[name] for name in ("day", "hour", "minute", "second"))
    within = day * 86400.0 + hour * 3600.0 + minute * 60.0 + second + headers["ticks"] * 1e-4
    if (correction := headers["correction"]).any():
        within += np.where(headers["activity"] & _CORRECTION_APPLIED, 0.0, correction * 1e-4)
    if "microseconds" in names:
        within += headers["microseconds"] * 1e-6
    start = _DAY_ZERO[headers["year"]] + within
    with np.errstate(all="ignore"):
        if "rate" in names:
            rate = headers["rate"].astype(float)
        else:
            # A negative factor or multiplier divides.
            factor, multiplier = (headers[name].astype(float) for name in ("factor", "multiplier"))
            rate = np.abs(factor) ** np.sign(factor) * np.abs(multiplier) ** np.sign(multiplier)
            rate[factor == 0] = 0.0
        end = start + np.where(rate > 0, np.maximum(headers["count"] - 1.0, 0.0) / rate, 0.0)
    sound = _IS_QUALITY[headers["quality"]] & _IS_ENCODING[headers["encoding"]] & np.isfinite(end)
    sound &= (day >= 1) & (day <= 366) & (hour < 24) & (minute < 60) & (second <= 60)
    return (start, end) if sound.all() else None
