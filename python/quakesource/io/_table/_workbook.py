"""Refuse a sheet that a stray cell makes vast, before memory is taken for every empty one."""

import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import IO

from quakesource._base import InputError

MAX_EMPTY_CELLS = 10_000_000
_BLOCK_BYTES = 2**22
_EXTENT = re.compile(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,7})"')
_FILLED = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>/]*><(?!/)')


def check_sheets(path: Path) -> None:
    # Whatever is not a sound xlsx file is left to the reader of workbooks.
    with (
        suppress(zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError),
        zipfile.ZipFile(path) as book,
    ):
        for name in book.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with book.open(name) as sheet:
                    _check_sheet(path, sheet)


def _check_sheet(path: Path, sheet: IO[bytes]) -> None:
    block = sheet.read(2**12)
    stated = _EXTENT.search(block)
    if stated and _number(stated[1]) * int(stated[2]) <= MAX_EMPTY_CELLS:
        return
    # The stated extent also counts cells that are merely formatted.
    filled, last_row, letters = 0, 0, {b"A"}
    while block:
        if cells := _FILLED.findall(block):
            filled, last_row = filled + len(cells), int(cells[-1][1])
            letters.update(column for column, _ in cells)
        block = sheet.read(_BLOCK_BYTES)
    last_column = max(letters, key=_number)
    if _number(last_column) * last_row - filled > MAX_EMPTY_CELLS:
        raise InputError(
            f"{path}: a sheet reaches column {last_column.decode()} and row {last_row:,}, with "
            f"over {MAX_EMPTY_CELLS:,} empty cells; delete what lies outside the table"
        )


def _number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
