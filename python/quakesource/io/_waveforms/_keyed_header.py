"""A header of ``key: value`` lines above rows of numbers."""

import re
from pathlib import Path

from quakesource.io._waveforms import _accelerogram as text

_LONGEST_LINE = 300


class KeyedHeader:
    """Keys are found by how they begin, in any case. A line without a key continues the last.

    `length` is the index of the first row of numbers from `data_at` on.
    """

    def __init__(self, path: Path, lines: list[str], data_at: int = 0) -> None:
        self._path, self.length = path, text.first_row(lines, data_at)
        filled = [line[:_LONGEST_LINE] for line in lines[: self.length] if line.strip()]
        self.last_line = filled[-1] if filled else ""
        self._entries: list[tuple[str, list[str]]] = []
        for line in filled:
            # A colon within brackets, as in (GMT+08:00), is part of the key.
            if found := re.match(r"((?:\([^()]*\)|[^:(])*):(.*)", line):
                if key := " ".join(found[1].lstrip("# ").upper().split()):
                    self._entries.append((key, []))
                if self._entries:
                    self._entries[-1][1].append(found[2].strip())

    def all(self, key: str) -> list[str]:
        return [" ".join(parts).strip() for name, parts in self._matching(key)]

    def get(self, key: str) -> str:
        return next(iter(self.all(key)), "")[:_LONGEST_LINE]

    def note(self, key: str) -> str:
        """What the key holds in brackets, such as a unit or a time zone."""
        notes = (re.search(r"[(\[](.*?)[)\]]", name) for name, _ in self._matching(key))
        return next((found[1] for found in notes if found), "")

    def number(self, key: str) -> float:
        return text.number(self._path, key, self.get(key))

    def optional(self, key: str) -> float | None:
        return self.number(key) if re.fullmatch(text.NUMBER, self.get(key)) else None

    def _matching(self, key: str) -> list[tuple[str, list[str]]]:
        return [entry for entry in self._entries if entry[0].startswith(key.upper())]
