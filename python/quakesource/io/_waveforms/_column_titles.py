"""What the lines above columns of samples state, which is used or refused but never ignored."""

import re
from pathlib import Path
from typing import NamedTuple

from quakesource._base import InputError
from quakesource._domain import motion_unit
from quakesource.io._files import shown
from quakesource.io._waveforms._accelerogram import first_row
from quakesource.io._waveforms._unread import COLUMNS_REMEDY

_PAIR = re.compile(r"\W*([^:=\t]{1,60}?) *(?:[:=\t]| {2})[\s:=]*(\S.*)")
_RATE = r"sampl\w*[ _.]*(rate|freq)|^(fs|sps|rate)\b|(tasa|frecuencia) de muestreo"
_STEP = r"^(dt|delta|step)\b|(time|sampl\w*)[ _.]*(step|interval|incr|period)|intervalo"
_UNIT = r"\bunit|units?\b|unidad"
_SUBJECTS = (
    f"{_RATE}|{_STEP}",
    _UNIT,
    r"station|estaci|stazione|istasyon|\bsite",
    r"(start|record|trigger|origin|initial|first)\w*[ _.]*(time|sample)|hora|tiempo",
    r"\blat|latitud|coord",
    r"npts|ndata?|(number|no\.?) of|samples|muestras|duration|duraci|length",
    r"compon|channel|direction|orienta",
    r"instrument|sensor|recorder|equipo",
    r"pga|peak|max",
)
# A person's note names a few of these subjects; an agency's header names most.
_AGENCY_SUBJECTS = 5


class Titles(NamedTuple):
    unit: str | None
    dt_s: float | None


def read_titles(path: Path, head: str) -> Titles:
    lines = [line[:200] for line in head.split("\n")]
    found = (_PAIR.fullmatch(line.strip(' ,;"')) for line in lines[: first_row(lines)])
    pairs = [(each[1].lower(), each[2].strip(), each[0]) for each in found if each]

    def about(subject: str) -> list[tuple[str, str, str]]:
        return [pair for pair in pairs if re.search(subject, pair[0])]

    if len(stated := [same[0] for same in map(about, _SUBJECTS) if same]) >= _AGENCY_SUBJECTS:
        raise InputError(
            f"{path}: its header is in no format that is read, and {shown(stated[0][2])} and the "
            f"rest would be ignored; {COLUMNS_REMEDY}"
        )
    units = {
        motion_unit(value): value
        for key, value, _ in about(_UNIT)
        if motion_unit(value) and not re.search("time|depth|elev|alti|dist", key)
    }
    steps = [_step_s(key, value) for key, value, _ in about(_SUBJECTS[0])]
    return Titles(units.popitem()[1] if len(units) == 1 else None, next(filter(None, steps), None))


def _step_s(key: str, value: str) -> float | None:
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(hz|sps|s|sec|seconds|ms|)", value.lower())
    if not found or not float(found[1]):
        return None
    if found[2] in ("hz", "sps") or (not found[2] and re.search(_RATE, key)):
        return 1 / float(found[1])
    return float(found[1]) / (1000 if found[2] == "ms" or re.search(r"\bms", key) else 1)
