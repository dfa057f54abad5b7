"""The times that can be written as a date."""

# Years 2 to 9998 in POSIX seconds, which leaves room for the windows around a time.
_FIRST_S, _LAST_S = -62_104_060_800, 253_370_764_800


def in_calendar(posix_s: float) -> bool:
    """ObsPy holds times beyond the calendar, and fails only to print them."""
    return _FIRST_S <= posix_s < _LAST_S
