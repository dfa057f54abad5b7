"""Numbers in the fixed columns of Fortran's formats."""

import re

_NUMBER = re.compile(r" *[+-]?(\d+\.?\d*|\.\d+) *")


def fixed_number(field: str, places: int) -> float:
    """A field without a point has so many decimal `places`. Blanks after digits are zeros."""
    if not field.strip():
        return 0.0
    if not _NUMBER.fullmatch(field):
        raise ValueError(field)
    if "." in field or not places:
        return float(field)
    return float(field.rstrip().ljust(len(field), "0")) / int(10**places)


def fixed_angle(degrees: str, minutes: str, places: int, is_negative: bool) -> float:
    if not 0 <= (part := fixed_number(minutes, places)) <= 60:
        raise ValueError(minutes)
    return round((fixed_number(degrees, 0) + part / 60) * (-1 if is_negative else 1), 7)
