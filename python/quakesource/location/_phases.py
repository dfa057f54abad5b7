"""Which of the table's phases a reading is, and how much it counts."""

from __future__ import annotations

from functools import lru_cache

_FIRST = {"P": "P PN PB P* P1 PDIF PDIFF", "S": "S SN SB S* S1 SDIF SDIFF"}
_OTHERS = {"Pg": "PG", "Sg": "SG LG", "PKP": "PKP PKPDF PKIKP P'", "PcP": "PCP", "ScS": "SCS"}
_OTHERS |= {"PP": "PP", "SS": "SS", "SKS": "SKS SKSAC"}
_NAMES = {name: phase for phase, names in (_FIRST | _OTHERS).items() for name in names.split()}
_DEPTH_PHASES = ("pP", "sP", "sS")

# Errors relative to that of a first P: later onsets are read in the coda of earlier ones.
RELATIVE_ERRORS = {"P": 1.0, "PKP": 1.5, "S": 1.7, "Pg": 2.0, "pP": 2.0, "sP": 2.0, "PcP": 2.0}
LATER_PHASE_ERROR = 4.0
ARRIVES_AS_S = ("S", "Sg", "sS", "ScS", "SS", "SKS")


@lru_cache(maxsize=1024)
def model_phase(label: str) -> str | None:
    """Case tells pP from PP, and a leading i or e is the onset."""
    label = label.strip().strip("()")
    label = label[1:] if len(label) > 1 and label[0] in "ieIE" else label
    if label in _DEPTH_PHASES:
        return label
    return None if label[:1] in "ps" and label[1:2].isupper() else _NAMES.get(label.upper())
