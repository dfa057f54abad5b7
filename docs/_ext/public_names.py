"""Keep the API reference to the public names: all of them, and no private field."""

import dataclasses
import inspect
import pkgutil
from importlib import import_module
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.inspect import stringify_signature

import quakesource


def check(app: Sphinx, environment: BuildEnvironment) -> None:
    described = environment.domains.python_domain.objects
    parts = [each.name for each in pkgutil.iter_modules(quakesource.__path__)]
    for package in ["quakesource", *(f"quakesource.{part}" for part in parts if part[0] != "_")]:
        for name in import_module(package).__all__:
            if f"{package}.{name}" not in described:
                logging.getLogger(__name__).warning(f"docs/api lacks {package}.{name}")


def public_signature(app: Sphinx, kind: str, name: str, item: Any, *_: Any) -> Any:
    if not dataclasses.is_dataclass(item):
        return None
    fields = [each for each in inspect.signature(item).parameters.values() if each.name[0] != "_"]
    return stringify_signature(inspect.Signature(fields), show_annotation=False), None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", public_signature)
    app.connect("env-check-consistency", check)
