"""Read records from files and folders."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from obspy import Stream, Trace

from quakesource._base import InputError, checked, number
from quakesource._domain import in_calendar
from quakesource.io._files import Paths, as_paths, detect, is_hdf5, read_as, read_each
from quakesource.io._waveforms._accelerogram import check_count, check_peak
from quakesource.io._waveforms._sac import looks_like_sac, read_sac
from quakesource.io._waveforms._saf import looks_like_saf, read_saf

_DATA_RECORD = re.compile(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}")
SEED_VOLUME = re.compile(rb"\d{6}V[ *]0(05|08|10)")
_PESMOS = re.compile(rb"Above details taken|Record Duration|Site Class", re.IGNORECASE)
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


def read_waveforms(paths: Paths, *, dt_s: float | None = None) -> Stream:
    """Read every record in some files or folders.

    Parameters
    ----------
    paths : path or iterable of paths
        Files, archives, or folders to search to any depth. Names are literal: wildcards are not
        expanded and nothing is downloaded. The formats are SAF, miniSEED 3, ASDF, those of the
        strong-motion agencies, columns of text, and all that ObsPy reads except pickles.
    dt_s : float, optional
        The time step, in seconds, of text that has no column of times.

    Returns
    -------
    obspy.Stream
        The traces as the files hold them, neither merged nor scaled. Where a text format states
        them, ``stats`` has ``units``, ``coordinates``, ``azimuth`` and ``dip``.

    Raises
    ------
    InputError
        If a file named in `paths` cannot be read, or if there are no records at all. A file
        that was only found in a folder is skipped with a `QuakesourceWarning`.
    """
    if dt_s is not None:
        dt_s = checked("dt_s", number(1e-6, 1e3), dt_s)
    roots = as_paths(paths)
    traces = [
        trace for stream in read_each(roots, partial(read_file, dt_s=dt_s)) for trace in stream
    ]
    if not traces:
        raise no_waveforms(roots)
    return Stream(traces)


def no_waveforms(roots: list[Path]) -> InputError:
    where = ", ".join(map(str, roots)) or "an empty list of paths"
    return InputError(f"no waveforms in {where}; give miniSEED, SAC, SAF or other records")


def read_file(path: Path, head: bytes, dt_s: float | None) -> Stream:
    name, stream = _parse(path, head, dt_s)
    if not any(len(trace) for trace in stream):
        raise InputError(f"{path}: holds no samples")
    for trace in stream:
        # Some of ObsPy's text readers keep the header's count, whatever follows it.
        check_count(path, trace.stats.npts, trace.data)
        trace.stats._format = name
    check_times(path, stream)
    return stream


def check_times(path: Path, stream: Iterable[Trace]) -> None:
    for stats in (trace.stats for trace in stream):
        if not (in_calendar(stats.starttime.timestamp) and in_calendar(stats.endtime.timestamp)):
            raise InputError(
                f"{path}: the header's start time and sampling interval put the record outside "
                "the calendar; correct them"
            )


def _parse(path: Path, head: bytes, dt_s: float | None) -> tuple[str, Stream]:
    """The name of a file's format, and its traces."""
    if head.startswith(b"MS\x03"):
        from quakesource.io._waveforms._miniseed3 import read_miniseed3

        return "MSEED3", read_miniseed3(path)
    if is_hdf5(head):
        from quakesource.io._waveforms._asdf import read_asdf

        return "ASDF", read_asdf(path)
    if (name := sniff(path, head)) is None:
        # Loading the readers of text would add to every run on miniSEED or SAC.
        from quakesource.io._waveforms._text_records import read_as_columns, read_strong_motion

        if found := read_strong_motion(path, head):
            return found
        # Asking each of ObsPy's plugins takes longer than reading a table.
        if path.suffix.lower() not in _TABLE_SUFFIXES or head.startswith(b"TIMESERIES"):
            name = detect("waveform", path)
        if name is None:
            return "COLUMNS", read_as_columns(path, head, dt_s)
    if name == "SAC":
        return name, read_sac(path, head)
    stream = read_saf(path) if name == "SAF" else read_as("waveform", name, path)
    if name == "KNET":
        _check_knet(path, stream[0])
    return name, stream


def _check_knet(path: Path, trace: Trace) -> None:
    if "knet" not in trace.stats:
        raise InputError(f"{path}: the K-NET header is incomplete; fetch the file again")
    header = trace.stats.knet
    check_count(path, round(header.duration * trace.stats.sampling_rate), trace.data)
    if len(trace):
        in_gal = 100 * trace.stats.calib * (trace.data - trace.data.mean())
        check_peak(path, header.accmax, in_gal, 1e-3)


def sniff(path: Path, head: bytes) -> str | None:
    if _DATA_RECORD.match(head):
        return "MSEED"
    if looks_like_saf(head):
        return "SAF"
    # PESMOS begins as K-NET does.
    if head.startswith(b"Origin Time") and not _PESMOS.search(head):
        return "KNET"
    if looks_like_sac(path, head):
        return "SAC"
    return None
