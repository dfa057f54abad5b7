"""Decode text files as people save them."""

import codecs
from pathlib import Path
from typing import TextIO

from quakesource._base import InputError

MAX_TEXT_BYTES = 2 * 2**30
_LEGACY = "quakesource.windows-1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the zero in every other byte."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:400:2], head[1:400:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and not low.count(0):
            return name
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# A wrong code page can garble a name, but never a digit, a comma or a semicolon.
codecs.register_error(_LEGACY, _as_windows_1252)


def decode(data: bytes) -> str:
    """Text with plain line feeds. Bytes that are not Unicode are taken as Windows-1252."""
    encoding = wide_encoding(data)
    text = data.decode(encoding, "replace") if encoding else data.decode("utf-8", _LEGACY)
    # Joined files have a mark at each seam, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path) -> bytes:
    _check_size(path)
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror})") from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path))


def open_text(path: Path) -> TextIO:
    """Open a file to read it line by line, in the encoding that `decode` would choose."""
    _check_size(path)
    with path.open("rb") as file:
        head = file.read(400)
    if encoding := wide_encoding(head):
        return path.open(encoding=encoding, errors="replace")
    # The codec that drops a mark is the slower one.
    marked = head.startswith(codecs.BOM_UTF8)
    return path.open(encoding="utf-8-sig" if marked else "utf-8", errors=_LEGACY)


def is_unicode(path: Path) -> bool:
    """Whether the file's encoding is known, rather than assumed."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        if wide_encoding(file.read(400)):
            return True
        file.seek(0)
        try:
            while block := file.read(2**20):
                decoder.decode(block)
        except UnicodeDecodeError:
            return False
    return True


def _check_size(path: Path) -> None:
    if path.is_file() and path.stat().st_size > MAX_TEXT_BYTES:
        raise InputError(f"{path}: over the limit of 2 GiB for a text file; split it")
