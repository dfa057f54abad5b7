"""ISOLA's pole-zero files, in which labels alternate with values."""

import re
from pathlib import Path

from obspy.core.inventory import Channel, Network, Station

from quakesource._base import InputError
from quakesource.io._stations._poles_zeros import passband_hz, pole_zero_response
from quakesource.io._stations._sacpz import MAX_ROOTS

ISOLA_START = re.compile(r"\s*A0\s+\S+\s+counts?\s*-+>", re.IGNORECASE)
_LAYOUT = re.compile(
    r"\s*A0\s+(\S+)\s+count[^\n]*\n\s*(\S+)\s+zeroe?s\s+(\d+)\s([^p]*)poles\s+(\d+)(.*)",
    re.IGNORECASE | re.DOTALL,
)
_NAME = re.compile(r"(?:(\w{1,2})[._])?([A-Z\d]+?)[._]?([A-Z]{2}[A-Z\d])", re.IGNORECASE)


def read_isola(path: Path, text: str) -> list[Network]:
    """Counts for each m/s are A0 * prod(s - zeros) / prod(s - poles) / C, whatever C's label."""
    name = _NAME.fullmatch(re.sub(r"\.(pz|txt)$", "", path.name, flags=re.IGNORECASE))
    if name is None:
        raise InputError(f"{path}: only its name gives the channel; name it as in DAVAHHZ.pz")
    try:
        parts = _LAYOUT.match(re.split("(?i)info", text)[0])
        if parts is None:
            raise ValueError("expected A0, count-->m/sec, zeros and poles, each above its values")
        zeros, poles = _roots("zeros", parts[3], parts[4]), _roots("poles", parts[5], parts[6])
        response = pole_zero_response(
            poles,
            zeros,
            gain=1 / float(parts[2]),
            normalisation=float(parts[1]),
            frequency_hz=passband_hz(poles, zeros),
            input_unit="M/S",
        )
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"{path}: cannot be read as ISOLA's poles and zeros: {error}") from None
    channel = Channel(name[3], "*", 0.0, 0.0, 0.0, 0.0, response=response)
    return [Network(name[1] or "", stations=[Station(name[2], 0.0, 0.0, 0.0, channels=[channel])])]


def _roots(kind: str, count: str, text: str) -> list[complex]:
    numbers = [float(word) for word in text.split()]
    if int(count) > MAX_ROOTS:
        raise ValueError(f"{count} {kind} are more than {MAX_ROOTS}")
    if len(numbers) != 2 * int(count):
        raise ValueError(f"{count} {kind} need {2 * int(count)} numbers, but {len(numbers)} follow")
    return [complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
