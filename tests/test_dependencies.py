"""pyproject.toml declares the libraries that the package imports, and no others."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
REQUIREMENTS = [*PROJECT["dependencies"], *EXTRAS["asdf"], *EXTRAS["dask"]]


def imported_libraries():
    for path in (ROOT / "python").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def module_of(requirement):
    """Each library's module bears its name, but that of `dask[distributed]` is `distributed`."""
    return re.findall(r"[\w-]+", requirement.partition(">=")[0])[-1].replace("-", "_")


def test_the_declared_libraries_are_the_imported_ones():
    imported = set(imported_libraries()) - sys.stdlib_module_names - {"quakesource"}
    assert imported == set(map(module_of, REQUIREMENTS))


def test_each_has_a_lower_bound_that_can_be_pinned():
    assert [each for each in REQUIREMENTS if not re.fullmatch(r"[^<>=]+>=[\d.]+", each)] == []
