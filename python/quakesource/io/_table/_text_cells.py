"""Text cells as their writer meant them, without what spreadsheets and web pages add."""

import re
import unicodedata
from pathlib import Path

import numpy as np

from quakesource._base import warn
from quakesource.io._files import FORMULA_STARTS, is_unicode, shown
from quakesource.io._table._numbers import Cells
from quakesource.io._table._text_arrays import as_ascii, as_text

_HARMLESS = bytes([0, *range(32, 127)]).translate(None, b"\"'")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\xa0\ufffe\uffff]")
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\u202a-\u202e\u2060]")


def clean_texts(cells: Cells, text_file: Path | None) -> Cells:
    if (fixed := as_ascii(cells)) is not None and not fixed.tobytes().translate(None, _HARMLESS):
        return as_text(cells)
    cells = as_text(cells)
    texts = cells.tolist()
    joined = "".join(texts)
    guarded = '="' in joined or np.strings.startswith(cells, "'").any()
    if joined.isascii() and joined.isprintable() and not guarded:
        return cells
    if text_file and not joined.isascii() and not is_unicode(text_file):
        example = next(text for text in texts if not text.isascii())
        warn(f"{text_file}: read {shown(example)} as Windows-1252; if it is garbled, save as UTF-8")
    return np.array(list(map(_cleaned, texts)), "T")


def _cleaned(text: str) -> str:
    # XML forbids control characters.
    text = _INVISIBLE.sub("", _CONTROL.sub(" ", text))
    # ="001" keeps a spreadsheet off the zeros, and an apostrophe keeps it from running a formula.
    text = re.sub(r'^="(.*)"$', r"\1", text)
    if text.startswith("'") and text[1:].lstrip(" ").startswith(FORMULA_STARTS):
        text = text[1:]
    return unicodedata.normalize("NFC", text.strip())
