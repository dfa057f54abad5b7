"""Call ObsPy's format plugins directly.

``obspy.read`` and its kin expand wildcards, fetch URLs, unpickle, and parse package metadata
anew for every file. Going to the plugin avoids all four.
"""

import sys
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from obspy.core.util import base

from quakesource._base import InputError, collected, own_filters, warn

# Merely asking whether a file is a pickle runs the code in it.
_UNSAFE = {"PICKLE"}


@cache
def _entry_points(distribution: Any) -> dict[tuple[str, str], Any]:
    return {(point.group, point.name): point for point in distribution.entry_points}


def _function(kind: str, format_name: str, name: str) -> Any:
    points = _entry_points(base.ENTRY_POINTS[kind][format_name].dist)
    return points[f"obspy.plugin.{kind}.{format_name}", name].load()


def detect(kind: str, path: Path, *, skip: Collection[str] = ()) -> str | None:
    """The first format of a kind (waveform, inventory, event) that claims the file."""
    excluded = {*_UNSAFE, *skip, *getattr(base, "WAVEFORM_NO_AUTODETECTION", ())}
    with own_filters():
        warnings.simplefilter("ignore")
        for name in base.ENTRY_POINTS[kind]:
            try:
                if name not in excluded and _function(kind, name, "isFormat")(str(path.absolute())):
                    return name
            except MemoryError:
                raise
            except Exception:  # a test that trips over a foreign file has answered no
                continue
    return None


@contextmanager
def _undecodable_remarks() -> Iterator[None]:
    """Warn of what libmseed says of a record whose codes are not text.

    ObsPy fails to decode that inside a callback, where Python can only print a traceback. The
    hook belongs to the whole process, so call this while holding the turn at the warnings.
    """
    usual = sys.unraisablehook

    def hook(event: "sys.UnraisableHookArgs") -> None:
        error = event.exc_value
        if isinstance(error, UnicodeDecodeError) and "Libmseed" in f"{event.object}{event.err_msg}":
            warnings.warn(error.object.decode(errors="replace"), stacklevel=1)
        else:
            usual(event)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = usual


def read_as(kind: str, format_name: str, path: Path, source: Any = None, **options: Any) -> Any:
    """Read `path`, or `source` in its stead, so that errors and warnings name the file."""
    reader = _function(kind, format_name, "readFormat")
    with collected() as caught, _undecodable_remarks():
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        try:
            result = reader(source or str(path.absolute()), **options)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # plugins raise anything, bare Exception included
            reason = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(
                f"{path}: cannot be read as {format_name} ({reason}); fetch or export it again"
            ) from error
    texts = (str(note.message).partition("Traceback (most recent")[0] for note in caught)
    notes = list(dict.fromkeys(" ".join(text.split()) for text in texts))
    # Rounding SAC's single-precision interval to the microsecond loses nothing.
    notes = [note for note in notes if not note.startswith("Sample spacing read from SAC")]
    if notes:
        more = f" (and {len(notes) - 1} more)" if len(notes) > 1 else ""
        warn(f"{path}: {notes[0]}{more}")
    return result
