"""Following a catalogue that another program writes."""

from __future__ import annotations

import codecs
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import sleep
from typing import Any

from quakesource._base import InputError, NoResultError, path_name
from quakesource._cli import Output, say, with_flags
from quakesource.io import json_line
from quakesource.rupture._estimate import estimate_rupture
from quakesource.rupture._settings import Settings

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


def follow(path: Path, interval_s: float, output: Output, options: dict[str, Any]) -> None:
    """Deliver the estimate whenever a change of the catalogue changes it."""
    # Wrong options must stop the watch now, since no change of the file will mend them.
    Settings(**options)
    shown: dict[str, Any] = {}

    def update(copy: Path) -> None:
        output.warnings.clear()
        result = estimate_rupture(copy, **options)
        # A feed grows all day, mostly by events that have nothing to do with this one.
        latest = result.to_dict() | {"events_read": None, "evolution": None}
        if latest != shown:
            made = result._provenance
            result._made_with({**made.settings, "catalog": path_name(path)})
            warnings = [each.replace(str(copy), str(path)) for each in made.warnings]
            result._called_with({"catalog": path}, warnings)
            output.deliver(result, json_line(result._document()) if output.as_json else None)
            shown.update(latest)

    _watch(path, interval_s, update)


def _watch(path: Path, interval_s: float, update: Callable[[Path], None]) -> None:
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
