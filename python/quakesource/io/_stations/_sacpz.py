"""SAC pole-zero files, which ObsPy writes but does not read as an inventory."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from obspy import UTCDateTime
from obspy.core.inventory import Channel, Network, Station

from quakesource._base import InputError
from quakesource.io._files import shown
from quakesource.io._stations._poles_zeros import pole_zero_response

KEYWORD = re.compile(r"^[ \t]*(ZEROS|POLES)[ \t]+\d+\s*$", re.IGNORECASE | re.MULTILINE)
MAX_ROOTS = 100
_ROUNDING = 0.01
_AFFIX = re.compile(r"^(sac_?pzs?|pzs?)[._]|[._](sac_?pzs?|pzs?|paz|txt)$", re.IGNORECASE)
_RDSEED_NAME = re.compile(
    r"SAC_PZs_([^_]*)_([^_]+)_([^_]{3})(?:_([^_]{0,2})(?=_|$))?(?:_+(\d{4}\.[\d.]+)_(\d{4,}\.[\d.]+))?",
    re.IGNORECASE,
)


@dataclass
class _Block:
    """One epoch of one channel."""

    line: int
    header: dict[str, str] = field(default_factory=dict)
    roots: dict[str, list[complex]] = field(default_factory=dict)
    constant: float | None = None

    def text(self, name: str) -> str:
        """A header value, whatever its key has in brackets; empty if unknown."""
        for key, value in self.header.items():
            if key.partition("(")[0].strip() == name:
                return "" if value.upper() in ("NONE", "N/A", "--", "??") else value
        return ""

    def number(self, name: str) -> float | None:
        return float(self.text(name).split()[0]) if self.text(name) else None


def read_sacpz(path: Path, text: str) -> list[Network]:
    networks = []
    for block in _blocks(path, text):
        try:
            networks.append(_network(path, block))
        except (ValueError, TypeError, OverflowError) as error:
            raise InputError(f"{path}, response from line {block.line}: {error}") from error
    return networks


def _blocks(path: Path, text: str) -> list[_Block]:
    blocks = [_Block(1)]
    roots: list[complex] = []
    filled = 0
    for number, line in enumerate(text.split("\n"), 1):
        words = line.upper().split()
        if not words:
            continue
        block = blocks[-1]
        if words[0][0] in "*#":
            key, colon, value = line.strip("*# \t").partition(":")
            if colon and block.roots and block.constant is not None:
                blocks.append(_Block(number))
            if colon:
                blocks[-1].header[key.strip().upper()] = value.strip()
            continue
        try:
            if words[0] in ("ZEROS", "POLES"):
                if words[0] in block.roots:
                    blocks.append(_Block(number))
                if not 0 <= int(words[1]) <= MAX_ROOTS:
                    raise ValueError
                # SAC leaves out the roots that lie at the origin.
                roots = blocks[-1].roots[words[0]] = [0j] * int(words[1])
                filled = 0
            elif words[0] == "CONSTANT":
                block.constant = float(words[1].replace("D", "E"))
            else:
                real, imaginary = (float(word.replace("D", "E")) for word in words[:2])
                roots[filled] = complex(real, imaginary)
                filled += 1
        except (ValueError, IndexError):
            raise InputError(
                f"{path}, line {number}: cannot use {shown(line.strip())}; expected ZEROS or POLES "
                f"with a count up to {MAX_ROOTS}, at most that many pairs of numbers, and CONSTANT"
            ) from None
    return [block for block in blocks if block.roots]


def _network(path: Path, block: _Block) -> Network:
    if not block.text("STATION"):
        block.header = _header_from_name(path.name) | {k: v for k, v in block.header.items() if v}
    if block.constant is None:
        raise ValueError("no CONSTANT; the file may be cut short, so fetch it again")
    response = pole_zero_response(
        block.roots.get("POLES", []),
        block.roots.get("ZEROS", []),
        gain=block.constant,
        normalisation=1.0,
        frequency_hz=1.0,
        input_unit=(block.text("INPUT UNIT") or "M").split()[0].upper(),
    )
    response.instrument_sensitivity.value *= _stated_over_constant(block, block.constant)
    place = [block.number(name) or 0.0 for name in ("LATITUDE", "LONGITUDE", "ELEVATION")]
    azimuth = block.number("AZIMUTH")
    channel = Channel(
        block.text("CHANNEL") or block.text("COMPONENT") or "*",
        block.text("LOCATION"),
        *place,
        depth=block.number("DEPTH") or 0.0,
        azimuth=None if azimuth is None else azimuth % 360,
        dip=_dip(block),
        sample_rate=block.number("SAMPLE RATE"),
        start_date=_date(block.text("START")),
        end_date=_date(block.text("END")),
        response=response,
    )
    station = Station(block.text("STATION"), *place, channels=[channel])
    return Network(block.text("NETWORK"), stations=[station])


def _stated_over_constant(block: _Block, constant: float) -> float:
    """A0 times the sensitivity, as the comments give them, over CONSTANT, which should equal it."""
    value, _, unit = block.text("SENSITIVITY").partition(" ")
    # With a sensitivity in nanometres, writers differ over the constant's unit.
    if not re.match(r"\(?M\b|$", unit.strip().upper()):
        return 1.0
    try:
        ratio = abs(float(value) * float(block.text("A0")) / constant)
    except ValueError:
        return 1.0
    return ratio if 0 < ratio < math.inf and abs(ratio - 1) > _ROUNDING else 1.0


def _dip(block: _Block) -> float | None:
    """Degrees below the horizontal. Under the same key, rdseed gives degrees from straight up."""
    dip = block.number("DIP")
    if dip is None or dip < 0 or "DIP (SEED)" in block.header:
        return dip
    from_rdseed = any("(KSTNM)" in key for key in block.header)
    letter = block.text("CHANNEL")[-1:]
    if from_rdseed and letter not in ("Z", "N", "E"):
        return dip - 90
    return dip if (dip == 90 if letter == "Z" else dip == 0) else dip - 90


def _date(text: str) -> UTCDateTime | None:
    if not text or re.match(r"(2[5-9]\d\d|9999)", text):  # the ways of writing "still open"
        return None
    ordinal = re.fullmatch(r"(\d{4})[.,](\d{3})(?:[.,](\d\d)[.:](\d\d)[.:](\d\d)[\d.]*)?", text)
    try:
        if ordinal is None:
            return UTCDateTime(text)
        year, day, hour, minute, second = (int(part or 0) for part in ordinal.groups())
        return UTCDateTime(year, 1, 1) + (day - 1) * 86400 + hour * 3600 + minute * 60 + second
    except (ValueError, TypeError):
        raise ValueError(f"{shown(text)} is not a time; write 2015-10-02T21:30:00") from None


def _header_from_name(name: str) -> dict[str, str]:
    header = {"LOCATION": "*"}
    if match := _RDSEED_NAME.match(name):
        keys = ["NETWORK", "STATION", "CHANNEL", "LOCATION", "START", "END"]
        given = zip(keys, match.groups(), strict=True)
        return header | {key: value.strip("_") for key, value in given if value is not None}
    stem = _AFFIX.sub("", name)
    parts = stem.split("." if "." in stem else "_")
    if len(parts) == 2 and len(parts[0]) <= 2 and not re.fullmatch(r"(..)?[ZNE123]", parts[1]):
        keys = ["NETWORK", "STATION"]
    elif len(parts) <= 2:
        keys = ["STATION", "CHANNEL"]
    elif len(parts[2]) == 3 or len(parts) == 3:
        keys = ["NETWORK", "STATION", "CHANNEL"]
        keys += ["LOCATION"] if parts[3:] and len(parts[3]) <= 2 else []
    else:
        keys = ["NETWORK", "STATION", "LOCATION", "CHANNEL"]
    header.update(zip(keys, parts, strict=False))
    if len(header.get("CHANNEL", "")) == 1:
        header["CHANNEL"] = "*" + header["CHANNEL"]
    if len(header.get("CHANNEL", "")) > 3 or not re.fullmatch(r"[\w-]+", header["STATION"]):
        raise ValueError("no header names the station; name the file SACPZ.NET.STA.LOC.CHA")
    return header
