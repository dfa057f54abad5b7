"""Unpack gzip, bzip2, zip and tar files, as ObsPy's own readers do."""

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
from typing import IO

from quakesource._base import InputError

MAX_UNPACKED_BYTES = 4 * 2**30
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, tarfile.TarError)


def is_archive(path: Path, head: bytes) -> bool:
    if head.startswith(b"PK\x03\x04"):
        return path.suffix.lower() == ".zip"  # workbooks are zip files too
    return head.startswith(b"\x1f\x8b\x08") or head[4:10] == b"1AY&SY" or head[257:262] == b"ustar"


@contextmanager
def unpacked(path: Path) -> Iterator[list[Path]]:
    """The archive's files, in a temporary folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            files = _unpack(path, Path(folder))
        except (*_DAMAGE, zipfile.BadZipFile) as error:
            raise InputError(f"{path}: cannot be unpacked ({error}); fetch it again") from error
        yield files


def _unpack(path: Path, folder: Path) -> list[Path]:
    files: list[Path] = []
    total = 0
    for name, source in _members(path):
        # Only the last part of a name is used, so that no member lands outside the folder.
        name = name.replace("\\", "/").replace(":", "/").rpartition("/")[2]
        if not name or name.startswith("."):
            continue
        target = folder / str(len(files)) / name
        target.parent.mkdir()
        with target.open("wb") as file:
            while block := source.read(2**20):
                total += file.write(block)
                if total > MAX_UNPACKED_BYTES:
                    raise InputError(f"{path}: unpacks to over 4 GiB; unpack it into a folder")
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
        with (bz2.open if magic == b"BZ" else gzip.open)(path, "rb") as single:
            yield path.stem, single
