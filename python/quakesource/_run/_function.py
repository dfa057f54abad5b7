"""What every job's public function does around its work."""

from __future__ import annotations

import functools
import inspect
import logging
import textwrap
import time
from collections.abc import Callable
from typing import Any, TypeVar

from quakesource._base import Option, Options, gathered
from quakesource._run._progress import showing_progress
from quakesource._run._result import Result

R = TypeVar("R")

_log = logging.getLogger("quakesource")
_PROGRESS = "progress : bool\n    Show how far long work has come, on stderr."


def with_options(kind: type[Options]) -> Callable[[Callable[..., R]], Callable[..., R]]:
    """Give a function a keyword for each option of `kind`, which it receives as `settings`.

    Its signature and docstring list them. It also gains `progress`, and a result that it returns
    keeps the warnings given on the way.
    """
    options = kind.declared()

    def decorate(function: Callable[..., R]) -> Callable[..., R]:
        signature = _signature(function, options)

        @functools.wraps(function)
        def call(*arguments: Any, **keywords: Any) -> R:
            try:
                given = signature.bind(*arguments, **keywords).arguments
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            chosen = {each.name: keywords.pop(each.name) for each in options if each.name in given}
            began = time.monotonic()
            with gathered() as messages, showing_progress(keywords.pop("progress", False)):
                result = function(*arguments, settings=kind(**chosen), **keywords)
            _log.debug("%s took %.3g s", function.__name__, time.monotonic() - began)
            if isinstance(result, Result):
                result._called_with(given, messages)
            return result

        call.__signature__ = signature  # type: ignore[attr-defined]
        keywords = [
            each for each in signature.parameters.values() if each.kind is each.KEYWORD_ONLY
        ]
        call.__kwdefaults__ = {each.name: each.default for each in keywords}  # type: ignore[attr-defined]
        call.__annotations__ = {
            k: v for k, v in function.__annotations__.items() if k != "settings"
        }
        call.__doc__ = _documented(function.__doc__, options)
        return call

    return decorate


def _signature(function: Callable[..., Any], options: list[Option]) -> inspect.Signature:
    def keyword(name: str, default: Any, annotation: str) -> inspect.Parameter:
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(name, kind, default=default, annotation=annotation)

    own = inspect.signature(function)
    parameters = [each for each in own.parameters.values() if each.name != "settings"]
    for each in options:
        annotation = each.kind + " | None" * (each.default is None)
        parameters.append(keyword(each.name, each.default, "Any" if each.takes else annotation))
    return own.replace(parameters=[*parameters, keyword("progress", False, "bool")])


def _documented(docstring: str | None, options: list[Option]) -> str:
    """The options follow the function's own parameters."""
    entries = []
    for each in options:
        choices = ", ".join(f'"{choice}"' for choice in each.choices)
        kind = each.takes or (f"{{{choices}}}" if choices else each.kind)
        text = each.help + (f" Default: {each.otherwise}." if each.otherwise else "")
        lines = textwrap.wrap(text, 92, initial_indent="    ", subsequent_indent="    ")
        entries += [f"{each.name} : {kind}{', optional' * (each.default is None)}", *lines]
    before, heading, after = inspect.cleandoc(docstring or "").partition("\n\nReturns\n")
    return "\n".join([before, *entries, _PROGRESS]) + heading + after
