"""Work on whole columns of text, without a Python object for each cell."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_LONGEST = 80


def as_ascii(cells: NDArray[Any]) -> NDArray[np.bytes_] | None:
    """The cells as bytes of one width, unless one is long, not ASCII or holds a zero byte."""
    if cells.dtype.kind == "S":
        whole = np.count_nonzero(cells.view(np.uint8)) == np.strings.str_len(cells).sum()
        return cells if whole and cells.itemsize <= _LONGEST else None
    lengths = np.strings.str_len(cells + " ") - 1  # NumPy would not count a trailing zero byte
    if (width := int(lengths.max(initial=1))) > _LONGEST:
        return None
    try:
        fixed = cells.astype(f"S{width}")
    except UnicodeError:
        return None
    return fixed if np.count_nonzero(fixed.view(np.uint8)) == lengths.sum() else None


def as_text(cells: NDArray[Any]) -> NDArray[Any]:
    """Cells that may still be ASCII bytes, as text."""
    return cells.astype("T") if cells.dtype.kind == "S" else cells


def distinct(texts: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The different texts in order of appearance, and the place of each cell among them."""
    # Tables repeat a name in runs, and sorting text is slow.
    starts = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))
    places: dict[Any, int] = {}
    index = [places.setdefault(text, len(places)) for text in texts[starts].tolist()]
    kind = "T" if texts.dtype.kind == "T" else texts.dtype
    return np.array(list(places), kind), np.repeat(index, np.diff(starts, append=len(texts)))
