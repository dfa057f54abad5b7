"""The option that names a model. Declaring it loads no NumPy, so that `--help` is quick."""

from __future__ import annotations

from typing import Any

from quakesource._base import option


def model_option(
    help: str = "The regional model: a preset's name or a model file.",
    default: str | None = "generic",
) -> Any:
    """An option of a job that is a `RegionalModel` once checked."""

    def check(value: Any) -> Any:
        from quakesource.model._files import load_model

        return load_model(value)

    return option(check, default, help, metavar="NAME|FILE", takes="str, path or RegionalModel")
