"""The Adaptable Seismic Data Format (Krischer et al., 2016): records and metadata in HDF5."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from obspy import Stream, Trace, UTCDateTime

from quakesource._base import InputError, warn

_MAX_BYTES = 4 * 2**30
_RAW_TAG = re.compile(r"(?<![a-z])(raw|unprocessed)(?![a-z])", re.IGNORECASE)


def read_asdf(path: Path) -> Stream:
    """Each channel's raw traces or, if it has none, those of its one other tag."""
    with _opened(path) as file:
        channels = defaultdict(list)
        for _, station in _members(_member(file, "Waveforms")):
            for name, array in _members(station):
                if len(parts := name.split("__", 3)) == 4:
                    channels[parts[0]].append((parts[3], array))
        chosen = {
            code: [each for each in tagged if _RAW_TAG.search(each[0])] or tagged
            for code, tagged in channels.items()
        }
        _check_arrays(path, [array for tagged in chosen.values() for _, array in tagged])
        traces = [_traces(path, code, tagged) for code, tagged in chosen.items()]
    return Stream([trace for same in traces for trace in same])


def asdf_stations(path: Path) -> list[bytes]:
    """The StationXML of each station."""
    with _opened(path) as file:
        stations = _members(_member(file, "Waveforms"))
        return _documents(path, [_member(station, "StationXML") for _, station in stations])


def asdf_events(path: Path) -> bytes | None:
    """The QuakeML, if there is any."""
    with _opened(path) as file:
        return next(iter(_documents(path, [_member(file, "QuakeML")])), None)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        import h5py
    except ImportError as error:
        raise InputError(
            f"{path}: an HDF5 file, as ASDF is, needs h5py; run pip install 'quakesource[asdf]'"
        ) from error
    try:
        with h5py.File(path, "r", locking=False) as file:
            if "ASDF" not in str(file.attrs.get("file_format")):
                raise InputError(f"{path}: HDF5 but not ASDF; export it as ASDF or miniSEED")
            yield file
    except InputError:
        raise
    except Exception as error:  # HDF5's errors come as any of Python's
        reason = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"{path}: cannot be read as ASDF ({reason}); fetch it again") from error


def _member(group: Any, name: str) -> Any:
    """None if it is missing, or is a link, which could lead to another file."""
    import h5py

    return group[name] if isinstance(group.get(name, getlink=True), h5py.HardLink) else None


def _members(group: Any) -> list[tuple[str, Any]]:
    found = [(name, _member(group, name)) for name in (() if group is None else group)]
    return [(name, member) for name, member in found if member is not None]


def _check_arrays(path: Path, arrays: list[Any]) -> None:
    if any(a.external or a.is_virtual or a.ndim != 1 or a.dtype.kind not in "iuf" for a in arrays):
        raise InputError(f"{path}: a data set is not a row of numbers held in this file")
    if sum(array.nbytes for array in arrays) > _MAX_BYTES:
        raise InputError(f"{path}: holds over 4 GiB of samples; split it, or export it as miniSEED")


def _documents(path: Path, arrays: list[Any]) -> list[bytes]:
    arrays = [array for array in arrays if array is not None and array.size]
    _check_arrays(path, arrays)
    return [array[()].tobytes().strip(b"\0 \n") for array in arrays]


def _traces(path: Path, code: str, tagged: list[tuple[str, Any]]) -> list[Trace]:
    codes = dict(zip(("network", "station", "location", "channel"), code.split("."), strict=True))
    found = []
    for tag, array in tagged:
        start = UTCDateTime(ns=int(array.attrs["starttime"]))
        if not 0 < (rate := float(array.attrs["sampling_rate"])) < np.inf:
            raise InputError(f"{path}: {code} has a sampling rate of {rate:g}; correct it")
        values = array[()].astype(array.dtype.newbyteorder("="), copy=False)
        found.append((tag, Trace(values, codes | {"starttime": start, "sampling_rate": rate})))
        if not _RAW_TAG.search(tag) and values.dtype.kind == "f":
            warn(
                f"{path}: the traces tagged {tag!r} may be processed, and ASDF states no unit; "
                "unless they are counts, give --units"
            )
    found.sort(key=lambda each: each[1].stats.starttime.ns)
    for (tag, trace), (other, later) in pairwise(found):
        both_raw = _RAW_TAG.search(tag) and _RAW_TAG.search(other)
        if tag != other and not both_raw and later.stats.starttime <= trace.stats.endtime:
            raise InputError(
                f"{path}: {code} is tagged both {tag!r} and {other!r}, and neither is raw; "
                "keep one of them"
            )
    return [trace for _, trace in found]
