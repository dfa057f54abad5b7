"""What every command does around its job: messages, exit codes and output."""

from __future__ import annotations

import errno
import functools
import logging
import os
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from quakesource._base import InputError, NoResultError, QuakesourceWarning
from quakesource._cli._memory import lacks_memory, memory_message
from quakesource._run import Result, claimed_folder, showing_progress

_MOST_WARNINGS_SHOWN = 20


def say(text: str, *, err: bool = False) -> None:
    """Print, without letting names in users' files send codes to the terminal."""
    click.echo(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text), err=err)


class _Messages(logging.Handler):
    """Prints what the library logs and warns of."""

    def __init__(self) -> None:
        super().__init__()
        self.warned: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), err=True)

    def warn(self, message: Warning | str, category: type[Warning], *_: Any) -> None:
        if issubclass(category, QuakesourceWarning) and str(message) not in self.warned:
            self.warned.append(str(message))
            if len(self.warned) <= _MOST_WARNINGS_SHOWN:
                say(f"Warning: {message}", err=True)
            elif len(self.warned) == _MOST_WARNINGS_SHOWN + 1:
                say("Further warnings are listed only in the JSON result.", err=True)


@dataclass
class Output:
    """Where a command's result goes. `warnings` are those that were printed so far."""

    as_json: bool
    folder: Path | None
    wants_report: bool
    warnings: list[str]

    def deliver(self, result: Result, printed: str | None = None) -> None:
        """Print the result, or `printed` in its stead; then write it if a folder was named."""
        try:
            if self.as_json and printed is None:
                for chunk in result._json():
                    click.echo(chunk, nl=False)
            else:
                say(str(result) if printed is None else printed)
        except OSError as error:
            # Windows calls a closed pipe an invalid argument.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            if self.folder is None:
                raise BrokenPipeError(errno.EPIPE, error.strerror) from None
            # A reader such as `head` has seen enough, which must not cost the files.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if self.folder is not None:
            result.write(self.folder, report=self.wants_report)
            say(f"Wrote {self.folder / ('report.html' * self.wants_report)}", err=True)


def job(command: Callable[..., None]) -> Callable[..., None]:
    """Pass a command its `Output`, and turn failures into a message and an exit code."""

    @functools.wraps(command)
    def run(
        as_json: bool = False, out: Path | None = None, no_report: bool = False, **options: Any
    ) -> None:
        with _printing_messages() as warned, showing_progress():
            try:
                with (
                    _naming_memory(name := command.__name__),
                    claimed_folder(out, name, options) if out else nullcontext(),
                ):
                    command(Output(as_json, out, not no_report, warned), **options)
            except NoResultError as error:
                _stop(f"No result: {error}", 1)
            except InputError as error:
                _stop(f"Error: {with_flags(error)}", 2)
            except BrokenPipeError:
                raise
            except OSError as error:
                _stop(f"Error: {error.filename or out or 'a file'}: {error.strerror or error}", 2)

    return run


@contextmanager
def _naming_memory(command: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if lacks_memory(error):
            # The frames hold what filled the memory.
            traceback.clear_frames(error.__traceback__)
            raise NoResultError(memory_message(command)) from None
        raise


@contextmanager
def _printing_messages() -> Iterator[list[str]]:
    messages, log = _Messages(), logging.getLogger("quakesource")
    level = log.level
    log.addHandler(messages)
    log.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", QuakesourceWarning)
            warnings.showwarning = messages.warn  # type: ignore[assignment]
            yield messages.warned
    finally:
        log.removeHandler(messages)
        log.setLevel(level)


def with_flags(error: InputError) -> str:
    """Name the flag where the library names its keyword."""
    key = getattr(error, "key", "")
    for parameter in click.get_current_context().command.params:
        if parameter.name == key.split("[")[0]:
            return str(error).replace(key, parameter.opts[0], 1)
    return str(error)


def _stop(message: str, code: int) -> None:
    say(message, err=True)
    sys.exit(code)
