"""Files written whole or not at all, with users' text kept as text."""

from __future__ import annotations

import csv
import io
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

from quakesource._core import __version__

RESULT_FORMAT_VERSION = 1
_LONG_LIST = 50
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.urandom(4).hex()}.partial")
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        # Windows will not replace a file that a spreadsheet has open: name that, not our own.
        if error.filename == str(partial):
            error.filename, error.filename2 = str(path), None
        raise
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str | Iterable[str]) -> None:
    with replacing(path) as file:
        for piece in [text] if isinstance(text, str) else text:
            file.write(piece.encode("utf-8", errors="replace"))


def result_document(
    command: str, settings: Mapping[str, Any], body: Mapping[str, Any]
) -> dict[str, Any]:
    """The content of `result.json`: a job's own keys, after those that every job has."""
    return {
        "format_version": RESULT_FORMAT_VERSION,
        "quakesource_version": __version__,
        "command": command,
        **body,
        "settings": settings,
    }


def command_that_wrote(folder: Path) -> str | None:
    """The command named at the head of a folder's `result.json`, if there is one."""
    with suppress(OSError), (folder / "result.json").open("rb") as file:
        if found := re.search(rb'"command":\s*"(\w{1,40})"', file.read(400)):
            return found[1].decode()
    return None


def format_json(document: Mapping[str, Any]) -> str:
    """Strict JSON, in which a number that is not finite becomes null.

    It is indented, but for long lists: their items take a line each, which is far quicker.
    """
    return "".join(json_chunks(document))


def json_line(document: Mapping[str, Any]) -> str:
    """The same on one line, for a stream of results."""
    return json.dumps(plain(document), allow_nan=False)


def json_chunks(document: Mapping[str, Any]) -> Iterator[str]:
    """The text of `format_json` in pieces. A value that is an iterator is streamed as an array."""
    yield "{\n"
    for number, (key, value) in enumerate(document.items()):
        yield (",\n" if number else "") + f" {json.dumps(key)}: "
        is_stream = isinstance(value, Iterator)
        head = list(islice(value, _LONG_LIST + 1)) if is_stream else value
        if isinstance(head, list) and len(head) > _LONG_LIST:
            for place, item in enumerate(chain(head, value if is_stream else ())):
                yield (",\n" if place else "[\n") + _compact(item)
            yield "\n]"
        else:
            yield json.dumps(plain(head), indent=1, allow_nan=False).replace("\n", "\n ")
    yield "\n}\n"


def _compact(value: Any) -> str:
    import orjson

    # It writes numbers many times faster, but cannot escape text for any console.
    with suppress(TypeError):
        if (text := orjson.dumps(value, plain, orjson.OPT_SERIALIZE_NUMPY)).isascii():
            return text.decode()
    return json.dumps(plain(value), allow_nan=False, separators=(",", ":"))


def plain(value: Any) -> Any:
    """Arrays, tuples and paths as JSON's own types."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else str(value)


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
    with open_csv(path, columns) as write:
        write(rows)


@contextmanager
def open_csv(
    path: Path, columns: Sequence[str]
) -> Iterator[Callable[[Iterable[Mapping[str, Any]]], None]]:
    """A function that adds rows to a CSV file, so that one pass can fill several."""
    with _open_cells(path, columns) as write:
        yield lambda rows: write([_cell(row.get(column)) for column in columns] for row in rows)


def write_number_rows(
    path: Path, header: Sequence[str], rows: Iterable[tuple[Sequence[Any], Any]]
) -> None:
    """A CSV file of very many numbers. Each row is a few cells, and then an array."""
    cells = (
        [*map(_cell, first), *_compact(numbers.tolist())[1:-1].replace("null", "").split(",")]
        for first, numbers in rows
    )
    with _open_cells(path, header) as write:
        write(cells)


@contextmanager
def _open_cells(
    path: Path, header: Sequence[str]
) -> Iterator[Callable[[Iterable[list[Any]]], None]]:
    with replacing(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", errors="replace", newline="")
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(_cell, header))
        yield writer.writerows
        text.detach()


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        value = " ".join(map(str, value))
    # A spreadsheet would run such text as a formula.
    if isinstance(value, str) and value.lstrip(" ").startswith(FORMULA_STARTS):
        return f"'{value}"
    return value


def read_own_csv(path: Path) -> Iterator[dict[str, str]]:
    """The rows of a file that `write_csv` wrote, without the quotes that guard its text."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            yield {name: _unguarded(cell or "") for name, cell in row.items() if name}


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell[1:].lstrip(" ").startswith(FORMULA_STARTS) else cell


def xml_text(text: str) -> str:
    """Replace the control characters that XML cannot hold."""
    return re.sub(_NOT_IN_XML, "\ufffd", text)
