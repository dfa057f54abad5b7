"""Read records from files and folders."""

import re
from pathlib import Path

from obspy import Stream

from quakesource._errors import InputError
from quakesource.io._files import Paths, as_paths, read_each
from quakesource.io._plugins import detect, read_as
from quakesource.io._saf import looks_like_saf, read_saf

_DATA_RECORD = re.compile(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}")
SEED_VOLUME = re.compile(rb"\d{6}V[ *]0(05|08|10)")
_SAC_VERSIONS = {version.to_bytes(4, order) for version in (6, 7) for order in ("little", "big")}
_SAC_HEADER_BYTES = 632


def read_waveforms(paths: Paths) -> Stream:
    """Read every record in some files or folders.

    Parameters
    ----------
    paths : path or iterable of paths
        Files, archives, or folders to search to any depth. Names are literal: wildcards are not
        expanded and nothing is downloaded. The formats are SAF and all that ObsPy reads, except
        pickles.

    Returns
    -------
    obspy.Stream
        The traces as the files hold them, neither merged nor scaled.

    Raises
    ------
    InputError
        If a file named in `paths` cannot be read, or if there are no records at all. A file
        that was only found in a folder is skipped with a `QuakesourceWarning`.
    """
    roots = as_paths(paths)
    traces = [trace for stream in read_each(roots, _read_file) for trace in stream]
    if not traces:
        where = ", ".join(map(str, roots)) or "an empty list of paths"
        raise InputError(f"no waveforms in {where}; give miniSEED, SAC, SAF or other records")
    return Stream(traces)


def _read_file(path: Path, head: bytes) -> Stream:
    name = _sniff(path, head) or detect("waveform", path)
    if name is None:
        raise InputError(f"{path}: not a waveform format that ObsPy reads, nor SAF")
    stream = read_saf(path) if name == "SAF" else read_as("waveform", name, path)
    if not any(len(trace) for trace in stream):
        raise InputError(f"{path}: holds no samples")
    for trace in stream:
        trace.stats._format = name
    return stream


def _sniff(path: Path, head: bytes) -> str | None:
    if _DATA_RECORD.match(head):
        return "MSEED"
    if looks_like_saf(head):
        return "SAF"
    if head.startswith(b"Origin Time"):
        return "KNET"
    if head[304:308] in _SAC_VERSIONS:
        sizes = {4 * int.from_bytes(head[316:320], order) for order in ("little", "big")}
        if path.stat().st_size - _SAC_HEADER_BYTES in sizes:
            return "SAC"
    return None
