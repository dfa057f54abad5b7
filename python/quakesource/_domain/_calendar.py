"""The times that can be written as a date."""

from datetime import datetime, timedelta

_EPOCH = datetime(1970, 1, 1)
# Years 2 to 9998 in POSIX seconds, which leaves room for the windows around a time.
_FIRST_S, _LAST_S = -62_104_060_800, 253_370_764_800


def in_calendar(posix_s: float) -> bool:
    """ObsPy holds times beyond the calendar, and fails only to print them."""
    return _FIRST_S <= posix_s < _LAST_S


def iso_time(posix_s: float) -> str:
    """As results write a time: UTC, to the microsecond."""
    return (_EPOCH + timedelta(seconds=posix_s)).isoformat(timespec="microseconds") + "Z"


def posix_time(text: str) -> float:
    """The inverse of `iso_time`."""
    return (datetime.fromisoformat(text.removesuffix("Z")) - _EPOCH).total_seconds()
