"""What every command does around its job: messages, exit codes and output."""

from __future__ import annotations

import errno
import functools
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click

from quakesource._cli._folder import check_folder, without_leftovers
from quakesource._errors import InputError, NoResultError, QuakesourceWarning

_MOST_WARNINGS_SHOWN = 20


def say(text: str, *, err: bool = False) -> None:
    """Print, without letting names in users' files send codes to the terminal."""
    click.echo(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text), err=err)


class Lazy:
    """Marks a long list that is read from disk at each pass."""

    def __iter__(self) -> Iterator[Any]:
        raise NotImplementedError


@dataclass
class Output:
    """Where a command's results go, and the warnings raised on the way."""

    as_json: bool = False
    folder: Path | None = None
    wants_report: bool = True
    warnings: list[str] = field(default_factory=list)

    def warn(self, message: Warning | str, category: type[Warning], *_: Any) -> None:
        if issubclass(category, QuakesourceWarning) and str(message) not in self.warnings:
            self.warnings.append(str(message))
            if len(self.warnings) <= _MOST_WARNINGS_SHOWN:
                say(f"Warning: {message}", err=True)
            elif len(self.warnings) == _MOST_WARNINGS_SHOWN + 1:
                say("Further warnings are listed only in the JSON result.", err=True)

    def deliver(
        self,
        command: str,
        settings: Mapping[str, Any],
        body: Mapping[str, Any],
        *,
        summary: Callable[[], str],
        files: Callable[[Path], None],
        report: Callable[[], str],
    ) -> None:
        """Print the result, then write the folder if one was asked for.

        A value of `body` that is `Lazy` is written item by item.
        """
        from quakesource.io._write import json_chunks, result_document, write_text

        def text() -> Iterator[str]:
            parts = {key: iter(v) if isinstance(v, Lazy) else v for key, v in body.items()}
            parts["warnings"] = self.warnings
            return json_chunks(result_document(command, settings, parts))

        try:
            if self.as_json:
                for chunk in text():
                    click.echo(chunk, nl=False)
            else:
                say(summary())
        except OSError as error:
            # Windows calls a closed pipe an invalid argument.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            if self.folder is None:
                raise BrokenPipeError(errno.EPIPE, error.strerror) from None
            # A reader such as `head` has seen enough, which must not cost the files.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if self.folder is None:
            return
        page, warned = self.folder / "report.html", len(self.warnings)
        # An earlier run's report would contradict the new results.
        page.unlink(missing_ok=True)
        # It comes first, since it marks the folder as this command's even if the run stops here.
        write_text(self.folder / "result.json", text())
        with without_leftovers(self.folder, command):
            files(self.folder)
        if len(self.warnings) > warned:
            write_text(self.folder / "result.json", text())
        if self.wants_report:
            write_text(page, report())
        say(f"Wrote {page if self.wants_report else self.folder}", err=True)


def job(command: Callable[..., None]) -> Callable[..., None]:
    """Pass a command its `Output`, and turn failures into a message and an exit code."""

    @functools.wraps(command)
    def run(
        as_json: bool = False, out: Path | None = None, no_report: bool = False, **options: Any
    ) -> None:
        output = Output(as_json, out, not no_report)
        with warnings.catch_warnings():
            warnings.simplefilter("always", QuakesourceWarning)
            warnings.showwarning = output.warn  # type: ignore[assignment]
            try:
                if out is not None:
                    check_folder(out, command.__name__, options)
                command(output, **options)
            except NoResultError as error:
                _stop(f"No result: {error}", 1)
            except InputError as error:
                _stop(f"Error: {with_flags(error)}", 2)
            except BrokenPipeError:
                raise
            except OSError as error:
                _stop(f"Error: {error.filename or out or 'a file'}: {error.strerror or error}", 2)

    return run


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
