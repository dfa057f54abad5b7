"""Following a catalogue that another program writes."""

from __future__ import annotations

import codecs
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import sleep

from quakesource._base import InputError, NoResultError
from quakesource._cli import say, with_flags

# JSON, XML, zip, gzip, bzip2, xz and xls, whose readers notice a missing end themselves.
_NOT_LINES = (b"{", b"[", b"<", b"PK\x03", b"\x1f\x8b", b"BZh", b"\xfd7z", b"\xd0\xcf")


def whole_lines(content: bytes) -> bytes:
    """Without an unfinished last line, in which -117.6 might still read -11."""
    if content.removeprefix(codecs.BOM_UTF8).lstrip().startswith(_NOT_LINES):
        return content
    for mark, encoding in ((codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be")):
        if content.startswith(mark):
            text = content.decode(encoding, errors="ignore")
            return text[: text.rfind("\n") + 1].encode(encoding)
    return content[: max(content.rfind(b"\n"), content.rfind(b"\r")) + 1]


def watch(path: Path, interval_s: float, update: Callable[[Path], None]) -> None:
    """Call `update` with a steady copy of the file whenever it changes, until Ctrl-C."""
    say(f"Watching {path}; press Ctrl-C to stop.", err=True)
    seen, told = None, ""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        try:
            while True:
                try:
                    status = path.stat()
                    state = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
                    content = None if state == seen else path.read_bytes()
                except OSError as error:
                    seen, news = None, f"{path}: {error.strerror}"
                else:
                    seen = state
                    news = told if content is None else _attempt(content, copy, update)
                    news = news.replace(str(copy), str(path))
                if news and news != told:
                    say(f"Waiting: {news}", err=True)
                told = news
                sleep(interval_s)
        except KeyboardInterrupt:
            say("Stopped watching.", err=True)


def _attempt(content: bytes, copy: Path, update: Callable[[Path], None]) -> str:
    """What is still awaited, if anything."""
    whole = whole_lines(content)
    copy.write_bytes(whole)
    try:
        update(copy)
    except InputError as error:
        return with_flags(error)
    except NoResultError as error:
        return str(error)
    return "the last line counts once it ends" if content[len(whole) :].strip() else ""
