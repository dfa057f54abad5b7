"""Imports run downward only, those inside functions and those for type checking too."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "python" / "quakesource"
JOBS = ("source", "spectra", "attenuation", "motion", "hazard", "rupture", "location")
# From the ground up. The private single modules, such as `_units`, lie beneath them all.
LAYERS = (
    ("kernels",),
    ("scaling",),
    ("model",),
    ("io",),
    ("_records",),
    JOBS,
    ("_report",),
    ("_cli",),
    ("__main__", "__init__"),
)
SIDEWAYS = {("hazard", "motion")}


def level(part):
    for number, layer in enumerate(LAYERS, start=1):
        if part in layer:
            return number
    assert part.startswith("_") and not (PACKAGE / part).is_dir(), f"give {part} a layer"
    return 0


def imported_names(node, package):
    if isinstance(node, ast.Import):
        return [alias.name.split(".") for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        base = package[: len(package) - node.level + 1] if node.level else []
        base += node.module.split(".") if node.module else []
        return [[*base, alias.name] for alias in node.names]
    return []


@pytest.fixture(scope="module")
def imports():
    """Each import as (the part that makes it, the dotted name in pieces, where it stands)."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        pieces = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_bytes())):
            for name in imported_names(node, ["quakesource", *pieces[:-1]]):
                found.append((pieces[0], name, f"{'/'.join(pieces)}.py:{node.lineno}"))
    return found


@pytest.fixture(scope="module")
def crossings(imports):
    ours = [(user, name[1], where) for user, name, where in imports if name[0] == "quakesource"]
    return [(user, used, where) for user, used, where in ours if user != used]


def test_imports_run_downward(crossings):
    assert {(user, used) for user, used, _ in crossings} >= SIDEWAYS
    upward = [
        f"{where} imports {used}"
        for user, used, where in crossings
        if level(used) >= max(level(user), 1) and (user, used) not in SIDEWAYS
    ]
    assert upward == []


def test_the_modules_beneath_form_no_circle(crossings):
    order = TopologicalSorter()
    for user, used, _ in crossings:
        order.add(user, used)
    assert next(order.static_order()) in {used for _, used, _ in crossings if level(used) == 0}


def test_only_the_top_prints_or_draws(imports):
    libraries = {"click", "rich", "matplotlib", "jinja2", "logging"}
    lower = [(name, where) for user, name, where in imports if level(user) < level("_report")]
    assert [where for name, where in lower if name[0] in libraries] == []
