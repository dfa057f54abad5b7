"""Tell formats of events by how they begin. Needs no ObsPy."""

import re
from pathlib import Path

from quakesource._base import InputError

# ObsPy reads these. They have lines that would pass for a table's header, or that its own tests
# turn down.
_OBSPY = {
    "NLLOC_HYP": r"^NLLOC +\"",
    "GSE2": r"^DATA_TYPE +BULLETIN +GSE2|^BEGIN GSE2\.0[\s\S]*^DATA_TYPE +BULLETIN",
    "IMS10BULLETIN": r"^DATA_TYPE +(BULLETIN|EVENT) +(IMS|ISF)|^ +Date +Time +Err +RMS +Latitude",
    "FNETMT": r"^Search Result, Total Number.*\n+Origin Time\(",
    "NDK": r"^CENTROID: .*\n+ ?\d\d? ",
    "CMTSOLUTION": r"^event name:.*\n+time shift:",
    "EVT": r"^Event ID +:.*\n+Station code +:",
}
_NUMBER = r"[ \t]+-?[\d.]+"
_UNREAD = {
    "VELEST's CNV format": r"^[ \d]{6} [ \d]{4} [ \d.]{5} [ \d.]{7}[NS] [ \d.]{8}[EW]",
    "a HYPO71 summary": r"^[ \d]{6,8} [ \d]{4}[ \d.]{6}[ \d]{3}[ NS-][ \d]\d\.\d\d[ \d]{4}[ EW-]",
    "a HYPO71 printout": r"DATE +ORIGIN +LAT [NS] +LONG [EW]|PROGRAM:? +HYPO71",
    "a HYPOINVERSE printout": r"YEAR MO DA +--ORIGIN--|^ ?HYPOINVERSE",
    "a HYPOELLIPSE printout": r"(?i:\*\*\* *hypoellipse)",
    "hypoDD's differential times": rf"^#[ \t]+\d+[ \t]+\d+({_NUMBER})? *\n *\S+{_NUMBER}{_NUMBER}",
    "hypoDD's list of events": rf"\A *(19|20)\d{{6}} +\d{{1,8}}({_NUMBER}){{8}} *$",
    "hypoDD's relocations": rf"\A *\d+({_NUMBER}){{9}} +(19|20)\d\d({_NUMBER}){{7,13}} *$",
    "the JMA's hypocentre format": r"^[JUI](19|20)\d{14}[ \d]{32}",
    "the ISC-EHB's HDF format": r"^.(HEQ|DEQ|LEQ|FEQ|WEQ|XEQ|BEQ)[ A-Za-z]{2}[ \d]{8} ",
    "the ISC's CSV of arrivals": r"EVENTID *,.*REPORTER *, *STA *,",
    "the MLOC native format": r"^F +MNF +v",
    "a CSS origin table": rf"\A *-?[\d.]+({_NUMBER}){{2}} +-?\d+\.\d{{5}} +\d+ +-?\d+ +\d{{7}} ",
    "KML": r"<kml[ >]",
    "a shapefile": r"\A\x00\x00'\n\x00",
}


def obspy_format(start: str) -> str | None:
    return _first(_OBSPY, start)


def refuse_if_known(path: Path, start: str) -> None:
    """For a file that no reader took: name its format, if it is one that is not read."""
    if name := _first(_UNREAD, start):
        raise InputError(
            f"{path}: this is {name}, which is not read; convert it to QuakeML or to a table "
            "with a line of headings"
        )


def _first(patterns: dict[str, str], start: str) -> str | None:
    return next((name for name, text in patterns.items() if re.search(text, start, re.M)), None)
