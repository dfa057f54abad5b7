"""Warn of a public name that the API reference lacks."""

import pkgutil
from importlib import import_module

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

import quakesource


def check(app: Sphinx, environment: BuildEnvironment) -> None:
    described = environment.domains.python_domain.objects
    parts = [each.name for each in pkgutil.iter_modules(quakesource.__path__)]
    for package in ["quakesource", *(f"quakesource.{part}" for part in parts if part[0] != "_")]:
        for name in import_module(package).__all__:
            if f"{package}.{name}" not in described:
                logging.getLogger(__name__).warning(f"docs/api lacks {package}.{name}")


def setup(app: Sphinx) -> None:
    app.connect("env-check-consistency", check)
