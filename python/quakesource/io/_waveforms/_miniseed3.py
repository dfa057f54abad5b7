"""miniSEED 3, which ObsPy does not read, through EarthScope's libmseed."""

from pathlib import Path

import pymseed
from obspy import Stream, Trace, UTCDateTime

from quakesource._base import InputError, in_turn, warn


def read_miniseed3(path: Path) -> Stream:
    """A trace for each unbroken run of samples. Each record's checksum is verified."""
    damage = None
    with in_turn(), pymseed.MS3TraceList() as channels:  # libmseed logs through a global registry
        try:
            with path.open("rb") as file:
                channels.add_filelike(file, unpack_data=True)
        except (pymseed.PymseedError, ValueError, OSError) as error:
            damage = " ".join(str(error).split())[:200]
        try:
            traces = [
                _trace(channel.sourceid, run)
                for channel in channels
                for run in channel
                if run.sampletype in ("i", "f", "d") and run.numsamples and run.samprate > 0
            ]
        except (ValueError, OverflowError) as error:
            traces, damage = [], str(error)
    if damage and not traces:
        raise InputError(f"{path}: cannot be read as miniSEED 3 ({damage}); fetch it again")
    if damage:
        warn(f"{path}: skipped the records from a damaged one on ({damage})")
    return Stream(traces)


def _trace(identifier: str, run: pymseed.mstracelist.MS3TraceSeg) -> Trace:
    names = ("network", "station", "location", "channel")
    codes = dict(zip(names, pymseed.sourceid2nslc(identifier), strict=True))
    times = {"starttime": UTCDateTime(ns=run.starttime), "sampling_rate": run.samprate}
    return Trace(run.np_datasamples.copy(), codes | times)
