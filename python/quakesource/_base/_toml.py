"""TOML files as people save them, and as people like to read them."""

from __future__ import annotations

import codecs
import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from quakesource._base._errors import InputError
from quakesource._base._warnings import warn

MAX_BYTES = 50_000_000
_LINE_WIDTH = 100
_TEXT_OR_COMMENT = re.compile(r""""[^"\n]*"|'[^'\n]*'|#.*""")
_ONE_LENGTH = re.compile(r"_km *= *\[ *(\d+,\d) *\]")
_SLIPS = {
    r"\\": "Write a path with /, or between single quotes",
    r"= *(True|False|TRUE|FALSE)\b": "Write true and false in small letters",
    r"[=\[, -]\.\d|\d\.(?!\d)": "Write a digit on each side of the point, as in 0.5",
    r"[−–] ?\d": "Write a minus sign as the hyphen of the keyboard",
    r"= *[\d.]+ +[^\W\d]": "Write the number alone; its unit is the one that the key names",
}


def read_toml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    if len(raw) > MAX_BYTES:
        raise InputError(f"{path} is over {MAX_BYTES // 10**6} MB, too large for a TOML file")
    text = re.sub(r"\r\n?", "\n", _decode(path, raw)).rstrip("\x1a")
    if "\0" in text or text.startswith("{\\rtf"):
        raise InputError(f"{path} is not plain text; save it from a text editor, as UTF-8")
    _warn_of_commas(path, text)
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # Text copied from a web page has no-break spaces.
        return tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}. {_remedy(text, error)}") from None


def _warn_of_commas(path: Path, text: str) -> None:
    """In a list, a decimal comma is sound TOML that makes two numbers of one."""
    if not re.search(r"\d,\d", text):
        return
    bare = _TEXT_OR_COMMENT.sub("", text)
    doubtful = [found[1] for found in _ONE_LENGTH.finditer(bare)]
    for items in re.findall(r"\[([^][]*)\]", bare):
        if re.search(r",\s+\S", items):
            doubtful += re.findall(r"(?<![\d.,])(\d+,\d+)(?![\d.]|,\S)", items)
    if doubtful:
        first, second = doubtful[0][:40].partition(",")[::2]
        warn(
            f"{path}: read {first},{second} as two numbers; write {first}, {second} if they are, "
            f"and else {first}.{second} or {first}{second}"
        )


def _remedy(text: str, error: Exception) -> str:
    at = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(at[1]) - 1].strip() if at else ""
    quoted = f"The line is {line[:80]!r}. " if line else ""
    if "overwrite" in str(error) or "twice" in str(error):
        return f"{quoted}Give each key and each [table] once"
    code = line if "\\" in line else _TEXT_OR_COMMENT.sub("", line)
    for slip, remedy in _SLIPS.items():
        if re.search(slip, code):
            return quoted + remedy
    return (
        f"{quoted}Write key = value, with text in straight quotes and a point as the decimal sign"
    )


def _decode(path: Path, raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        message = f"{path} is not UTF-8 and was read as Windows-1252; save it as UTF-8 if names"
        warn(f"{message} look wrong")
        return raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def format_toml(table: Mapping[str, Any], comments: Mapping[str, str], prefix: str = "") -> str:
    """Write nested dictionaries, with the comment for each dotted key above it."""
    lines, sections = [], []
    for name, value in table.items():
        dotted = prefix + name
        note = [f"# {line}" for line in comments.get(dotted, "").splitlines()]
        if isinstance(value, Mapping):
            sections += ["", *note, f"[{dotted}]", format_toml(value, comments, f"{dotted}.")]
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            sections += ["", *note]
            for entry in value:
                sections += [f"[[{dotted}]]", format_toml(entry, {}, f"{dotted}.")]
        else:
            line = f"{name} = {_format_value(value)}"
            if len(line) > _LINE_WIDTH and isinstance(value, list):
                items = "".join(f"    {_format_value(item)},\n" for item in value)
                line = f"{name} = [\n{items}]"
            lines += [*note, line]
    return "\n".join(lines + sections)


def _format_value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_format_value(item) for item in value)}]"
    # JSON's scalars are TOML's too, but for one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
