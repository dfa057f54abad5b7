"""The two ways in which a job fails, and the warning for what it passes over."""


class InputError(ValueError):
    """A file, value or option is wrong. The message names it and the remedy."""


class NoResultError(RuntimeError):
    """The input is sound, but the data allow no result."""


class QuakesourceWarning(UserWarning):
    """Part of the input was passed over, or is used outside its range."""
