"""Telling that memory ran out, and what to do about it."""

from __future__ import annotations

import errno
import re

_CATALOGUE = "split the catalogue or the long recordings, or lower --jobs"
_PICKS = "split the picks into files of fewer events"
_REMEDIES = {
    "source": _CATALOGUE,
    "spectra": _CATALOGUE,
    "scaling": "split the table by region or by time",
    "attenuation": "split the flatfile by region or by frequency, or lower --bootstrap",
    "simulate": "split the magnitudes and distances among several runs, or lower --trials",
    "response": "split the records among several runs, or ask for fewer periods",
    "hazard": "split the sites or the measures among several jobs",
    "rupture": "split the catalogue, and keep the weeks around the mainshock",
    "locate": _PICKS,
    "screen": _PICKS,
}
# How the loader, the threads and the parsers of other libraries say it.
_SYMPTOMS = re.compile(
    "failed to map segment|cannot allocate memory|can't start new thread|error: out of memory"
    "|bad_alloc",
    re.IGNORECASE,
)


def lacks_memory(error: BaseException | None) -> bool:
    """Whether an error, or one that led to it, comes from want of memory."""
    if error is None:
        return False
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    foreign = not type(error).__module__.startswith("quakesource")
    said = foreign and bool(_SYMPTOMS.search(str(error)))
    return said or lacks_memory(error.__context__)


def memory_message(command: str) -> str:
    return f"memory ran out; {_REMEDIES.get(command, 'split the input among several runs')}"
