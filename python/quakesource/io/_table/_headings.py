"""Match the headings of a file to declared columns."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise, takewhile

from quakesource.io._table.columns import Column, Number, Series, Text, Time

_BRACKETS = re.compile(r"[(\[{](.*)[)\]}]")
_WORD = re.compile(r"[^\W_]+|[°º]")
_LABEL = re.compile(
    r"((?:log10[_ ])?[a-z_ ]*)[=(\[]*(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?|\.\d+)"
    r"[_ (\[]*([a-z]*)[)\]]?(?: ?[(\[].*[)\]])?"
)
_LOGARITHM = re.compile(r"^(log10|log|ln) ?\((\w+)\)", re.IGNORECASE)
_TIME_PARTS = {
    word: part
    for part, words in {
        "date": "date yyyymmdd yyymmdd ddmmyyyy mmddyyyy olustarihi",
        "time": "time datetime hhmmss hhmmssss hhmmsssss oluszamani",
        "year": "year yr yyyy yyy yy",
        "month": "month mon mo",
        "day": "day dy dd da",
        "day of year": "doy jday julday julianday dayofyear",
        "hour": "hour hours hr hh h",
        "minute": "minute minutes min mi mn",
        "second": "second seconds sec secs sc ss ssss sssss",
        "millisecond": "millisecond milliseconds msec",
        "zone": "timezone tz utcoffset",
        "half": "ampm",
    }.items()
    for word in words.split()
}
_ANGLE_PARTS = {"minute": "min minutes", "second": "sec seconds"}
_HEMISPHERE = "hem hemi hemisphere dir direction"
_TIME_FILLER = {"arr", "arrival", "pick", "wave", "phase", "onset", "of"}
# fmt: off
ZONE_HOURS = {
    "z": 0, "ut": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2,
    "eest": 3, "msk": 3, "trt": 3, "wib": 7, "jst": 9, "kst": 9, "aest": 10, "aedt": 11,
    "nzst": 12, "nzdt": 13, "hst": -10, "akst": -9, "akdt": -8, "pst": -8, "pdt": -7, "mst": -7,
    "mdt": -6, "est": -5, "edt": -4,
}
# fmt: on
_TIME_NOTES = "|".join([*ZONE_HOURS, "local", "ist", "cst", "bst", "iso", "epoch", "unix"])
TIME_NOTE = re.compile(rf"(?<![a-z])(?:{_TIME_NOTES})(?:\s*[+-]\s*[\d:.]+)?(?![a-z])", re.I)


@dataclass(frozen=True)
class Field:
    """A column of the file, and the unit or note in its heading."""

    index: int
    heading: str
    unit: str = ""


@dataclass
class Match:
    """The fields behind a declared column, by their part in it: "value", "date", "hour"...

    `nearby` are fields that may belong to it too, which only their cells can tell.
    """

    fields: dict[str, Field] = field(default_factory=dict)
    rival: Field | None = None
    nearby: list[Field] = field(default_factory=list)

    @property
    def indices(self) -> set[int]:
        return {item.index for item in (*self.fields.values(), self.rival, *self.nearby) if item}


@lru_cache(maxsize=4096)
def _split(heading: str) -> tuple[tuple[str, ...], str]:
    """The lower-case words of a heading, and what it has in brackets."""
    heading = _LOGARITHM.sub(r"\1 \2", heading)
    note = _BRACKETS.search(heading)
    stem = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", heading))
    letters = unicodedata.normalize("NFKD", stem.replace("º", "°").replace("ı", "i").lower())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(_WORD.findall(plain)), note[1].strip() if note else ""


@lru_cache(maxsize=4096)
def _plain_heading(text: str) -> str:
    return plain(text)


def plain(text: str) -> str:
    """Text without case, accents, blanks or punctuation."""
    return "".join(_split(re.sub(r"[][(){}]", " ", text))[0])


@cache
def _ranks(name: str, synonyms: str, prefixes: str) -> dict[str, int]:
    words = [plain(name), *synonyms.split()]
    # "event_lat" says more than "lat".
    names = [prefix + word for word in words for prefix in prefixes.split()] + words
    return {name: rank for rank, name in reversed(list(enumerate(names)))}


def match_headings(headings: Sequence[str], columns: Sequence[Column]) -> dict[str, Match]:
    """What was found of each declared column. Times go first, and keep their fields."""
    free = {index: text for index, text in enumerate(headings) if 0 < len(text) <= 120}
    matches = {}
    words = {index: text for index, text in free.items() if not text[0].isdigit()}
    for column in columns:
        if isinstance(column, Time) and (match := _match_time(words, column)).fields:
            matches[column.name] = match
    for match in matches.values():
        for found in match.fields.values():
            words.pop(found.index, None)
    for column in columns:
        if column.exact:
            # Its unit may still be in the row beneath.
            names = (column.name, column.name.rpartition(" (")[0])
            same = [Field(index, text) for index, text in free.items() if text in names]
            match = Match({"value": same[0]} if same else {}, same[1] if same[1:] else None)
        elif isinstance(column, Series):
            match = _match_series(free, column)
        elif isinstance(column, Number | Text):
            match = _match_value(words, column)
            if match.fields and isinstance(column, Number) and column.units:
                match.nearby = _nearby(headings, column, match)
        else:
            continue
        if match.fields:
            matches[column.name] = match
    return matches


def resembles(heading: str, column: Number) -> bool:
    """Whether a heading is the column's name and then words that may be a unit."""
    words = _split(heading)[0]
    named = bool(words) and words[0] == _split(column.name)[0][0]
    return named and len(words) > 1 and words[1] in (*(column.units or ()), "above", "below", "in")


def _match_value(headings: dict[int, str], column: Number | Text) -> Match:
    ranks = _ranks(column.name, column.synonyms, column.prefixes)
    found = []
    for index, heading in headings.items():
        words, note = _split(heading)
        for cut in range(len(words), 0, -1):
            stem, suffix = "".join(words[:cut]), "".join(words[cut:]).removeprefix("in")
            if stem not in ranks:
                continue
            if column.units is None:  # as in gain_counts_per_m_s
                unit = note or "/".join(word for word in words[cut:] if word != "per")
                known = not suffix or suffix.startswith("count")
            else:
                unit = suffix or plain(note)
                known = not suffix or suffix in column.units
            if known:
                found.append((ranks[stem], Field(index, heading, unit)))
                break
        else:
            key = "".join(words)
            for unit in ("km", "m", "ft", "deg"):  # as in DEPTHKM
                stem = key.removesuffix(unit)
                if unit in (column.units or ()) and stem in ranks:
                    found.append((ranks[stem], Field(index, heading, unit)))
                    break
    if not found:
        return Match()
    found.sort(key=lambda item: item[0])
    best = found[0][1]
    match = Match({"value": best})
    twins = (item for rank, item in found[1:] if rank == found[0][0] and item.unit == best.unit)
    match.rival = next(twins, None)
    if isinstance(column, Number) and column.hemispheres:
        match.fields.update(_angle_parts(headings, ranks, best.index, column.hemispheres.lower()))
    return match


def _angle_parts(
    headings: dict[int, str], ranks: dict[str, int], start: int, letters: str
) -> dict[str, Field]:
    """Minutes, seconds and hemisphere, where they follow the degrees in columns of their own."""
    parts = {}
    index = start + 1
    for part, endings in {
        **_ANGLE_PARTS,
        "hemisphere": f"{_HEMISPHERE} {letters} {letters[::-1]}",
    }.items():
        key = plain(headings.get(index, ""))
        stems = [key.removesuffix(end) for end in endings.split() if key.endswith(end)]
        if any(not stem or stem in ranks for stem in stems):
            parts[part] = Field(index, headings[index])
            index += 1
    return parts


def _nearby(headings: Sequence[str], column: Number, match: Match) -> list[Field]:
    """A column of units, and an angle's parts that stand apart or under its merged heading."""
    ranks = _ranks(column.name, column.synonyms, column.prefixes)
    taken, letters = match.indices, column.hemispheres.lower()
    endings = {"unit": "unit units"}
    found = []
    if letters:
        endings |= {**_ANGLE_PARTS, "hemisphere": f"{_HEMISPHERE} {letters}"}
        following = range(max(taken) + 1, min(max(taken) + 4, len(headings)))
        # Merged headings leave blanks after both angles; a lone blank may be any number's.
        merged = sum(bool(before) and not after for before, after in pairwise(headings)) > 1
        part = "" if merged else "hemisphere"
        found = [Field(i, "", part) for i in takewhile(lambda i: not headings[i], following)]
    keys = {
        i: _plain_heading(text)
        for i, text in enumerate(headings)
        if i not in taken and len(text) < 40
    }
    if any(key.removesuffix("max") in ranks for key in keys.values() if key.endswith("max")):
        endings.pop("minute", None)  # lat_min is then a minimum
    for part, words in endings.items():
        for index, key in keys.items() if part not in match.fields else ():
            ends = (end for end in words.split() if key.endswith(end))
            if any(key.removesuffix(end) in ranks or key == end == letters for end in ends):
                found.append(Field(index, headings[index], part))
                break
    return found


def _match_series(headings: dict[int, str], column: Series) -> Match:
    match = Match()
    prefixes = ("", *column.prefixes.split())
    for index, heading in headings.items():
        found = _LABEL.fullmatch(heading.lower())
        if found and plain(found[1]) in prefixes and found[3] in ("", column.label):
            label = repr(float(found[2].replace(",", ".")))
            if label in match.fields:
                match.rival = Field(index, heading)
            match.fields.setdefault(label, Field(index, heading))
    return match


def _match_time(headings: dict[int, str], column: Time) -> Match:
    ranks = _ranks(column.name, column.synonyms, column.prefixes)
    filler = {*_TIME_FILLER, *column.prefixes.split()}
    own: list[tuple[int, str, Field]] = []
    shared: dict[str, Field] = {}
    previous = None
    for index, heading in headings.items():
        note = _split(heading)[1]
        stem = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", heading))
        words = _split(TIME_NOTE.sub(" ", stem))[0]
        found = Field(index, heading, " ".join([*TIME_NOTE.findall(stem), note]).strip())
        key = "".join(words)
        tagged = column.tag in words
        rest = [word for word in words if word not in filler and word != column.tag]
        if not tagged and column.tag and key.removeprefix(column.tag) in ("date", "time", "sec"):
            tagged, rest = key.startswith(column.tag), [key.removeprefix(column.tag)]
        part = _TIME_PARTS.get("".join(rest)) or _TIME_PARTS.get("".join(rest).removeprefix("time"))
        if len(rest) == 2 and rest[1] == "s":  # hour_s is the S wave's, and not "hours"
            part = None
        # MM and ms mean what their neighbour makes them mean.
        if rest == ["mm"]:
            part = "minute" if previous == "hour" else "month"
        elif rest == ["ms"] and previous == "second" and heading.islower():
            part = "millisecond"
        previous = part
        if key in ranks or (not key and found.unit and not column.tag):
            own.append((ranks.get(key, len(ranks)), part if part == "date" else "time", found))
        elif tagged and not rest and not {"onset", "phase"} & {*words}:  # those describe a pick
            own.append((len(ranks) + 1, "time", found))
        elif part and (tagged or not column.tag):
            own.append((len(ranks), part, found))
        elif part:
            shared.setdefault(part, found)
    match = Match()
    for _, part, found in sorted(own, key=lambda item: item[0]):
        first = match.fields.setdefault(part, found)
        if first is not found and plain(first.heading) == plain(found.heading):
            match.rival = found
    if match.fields and not column.date_suffices:
        lent = ["date", "year", "month", "day", "day of year", "zone"]
        lent += ["hour", "minute"] if "time" not in match.fields else []
        lent += ["half"]
        match.fields = {part: shared[part] for part in lent if part in shared} | match.fields
    # A date alone may well belong to another time in the row.
    telling = {"time", "hour"} | ({"date", "year"} if column.date_suffices else {"second"})
    return match if match.fields.keys() & telling or _date_is_all(headings, match) else Match()


def _date_is_all(headings: dict[int, str], match: Match) -> bool:
    """Whether a column headed "date" must hold the time of day too, as nothing else could."""
    clock = {"p", "s", "tp", "ts", "time", "sec", "second", "hour"}
    about = {"name", "error", "err", "uncertainty", "source", "updated", "modification"}
    others = ({*_split(heading)[0]} for heading in headings.values())
    return "date" in match.fields and not any(clock & item and not about & item for item in others)
