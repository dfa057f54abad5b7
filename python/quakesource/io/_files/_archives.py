"""Unpack gzip, bzip2, xz, zip and tar files."""

import bz2
import gzip
import lzma
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import IO, Any

from quakesource._base import InputError

MAX_UNPACKED_BYTES = 4 * 2**30
_DEEPEST = 8
# What a file takes on disk, so that a host of empty ones reaches the limit too.
_LEAST_BYTES = 4096
_XZ = b"\xfd7zXZ\0"
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, tarfile.TarError)


class TooLargeError(InputError):
    """The outermost archive is refused as a whole."""


class Allowance:
    """What an archive may still unpack, together with the archives within it."""

    def __init__(self, path: Path) -> None:
        self._path, self._left = path, MAX_UNPACKED_BYTES

    def spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise TooLargeError(f"{self._path}: unpacks to over 4 GiB; unpack it into a folder")

    def check_depth(self, depth: int) -> None:
        if depth > _DEEPEST:
            raise TooLargeError(
                f"{self._path}: holds archives over {_DEEPEST} deep; unpack it into a folder"
            )


def is_archive(path: Path, head: bytes) -> bool:
    if head.startswith(b"PK\x03\x04"):
        return path.suffix.lower() == ".zip"  # workbooks are zip files too
    return (
        head.startswith((b"\x1f\x8b\x08", _XZ))
        or head[4:10] == b"1AY&SY"
        or head[257:262] == b"ustar"
    )


@contextmanager
def unpacked(path: Path, allowance: Allowance) -> Iterator[list[Path]]:
    """The archive's files, in a temporary folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            files = _unpack(path, Path(folder), allowance)
        except (*_DAMAGE, zipfile.BadZipFile, UnicodeError) as error:
            raise InputError(f"{path}: cannot be unpacked ({error}); fetch it again") from error
        yield files


def _unpack(path: Path, folder: Path, allowance: Allowance) -> list[Path]:
    files: list[Path] = []
    for name, source in _members(path):
        allowance.spend(_LEAST_BYTES)
        # Only the last part of a name is used, so that no member lands outside the folder.
        name = name.replace("\\", "/").replace(":", "/").rpartition("/")[2]
        if not name or name.startswith("."):
            continue
        target = folder / str(len(files)) / name
        target.parent.mkdir()
        with target.open("wb") as file:
            while block := source.read(2**20):
                allowance.spend(file.write(block))
        files.append(target)
    return files


def _members(path: Path) -> Iterator[tuple[str, IO[bytes] | BufferedIOBase]]:
    with path.open("rb") as file:
        magic = file.read(2)
    if magic == b"PK":
        with zipfile.ZipFile(path) as bundle:
            for name in bundle.namelist():
                with bundle.open(name) as source:
                    yield name, source
    elif tarfile.is_tarfile(path):
        with tarfile.open(path) as tar:
            for member in tar:
                if member.isfile() and (content := tar.extractfile(member)):
                    yield member.name, content
    else:
        packer: Any = {b"BZ": bz2, _XZ[:2]: lzma}.get(magic, gzip)
        with packer.open(path, "rb") as single:
            yield path.stem, single
