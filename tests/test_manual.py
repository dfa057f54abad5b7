"""The manual's commands run, and its links and flags exist."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import quakesource
from commands import run
from quakesource._base import JOBS
from quakesource._cli import cli
from quakesource.io import read_result
from quakesource.source._result import FLAGS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def commands_in(text):
    lines = re.findall(r"^ *quakesource (.*)", re.sub(r"\\\n", " ", text), re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines if line.split()[0] in cli.commands]


def test_the_walkthrough_ends_in_a_hazard_curve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/walkthrough.md").read_text(encoding="utf-8")
    Path("job.toml").write_text(re.search(r"```toml\n(.*?)```", text, re.DOTALL)[1])
    for command in commands_in(text):
        run(*command, *["--no-report"] * ("--out" in command))
    (site,) = json.loads(Path("hazard/result.json").read_text())["sites"]
    for curve in site["curves"]:
        rates = np.array(curve["annual_rate"])
        assert 1 / 475 < rates[0] <= 0.02 * 1.001 and np.all(np.diff(rates) <= 0)


def test_the_page_on_the_library_runs_as_a_script(tmp_path):
    text = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    script = tmp_path / "script.py"
    script.write_text("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)))
    run("example", tmp_path / "examples")
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True)
    assert len(read_result(tmp_path / "sources")) == 5
    assert (tmp_path / "magnitudes.pdf").is_file()


@pytest.mark.parametrize("job", JOBS)
def test_each_job_has_a_worked_example_with_its_figure(job):
    text = (ROOT / f"docs/examples/{job}.md").read_text(encoding="utf-8")
    assert "file_format: mystnb" in text and "\nresult.plot()\n```" in text


def test_the_notebook_is_stored_without_outputs():
    notebook = json.loads((ROOT / "docs/examples/records-to-mw.ipynb").read_bytes())
    outputs = [cell["outputs"] for cell in notebook["cells"] if cell["cell_type"] == "code"]
    assert outputs and not any(outputs)


def test_the_readme_shows_what_the_example_prints():
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    assert re.search(r"```text\n(.*?)```", text, re.DOTALL)[1] in run("source", "--example").stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_and_flags_exist(page):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    for name, *words in commands_in(text):
        known = {flag for p in cli.commands[name].params for flag in p.opts + p.secondary_opts}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}


def test_the_readme_lists_every_page():
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    unlisted = [page.name for page in ROOT.glob("docs/*.md") if f"(docs/{page.name})" not in text]
    assert unlisted == ["index.md"]


def test_the_citation_names_this_version():
    assert f"\nversion: {quakesource.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_manual_explains_every_flag_of_source():
    text = (ROOT / "docs/source.md").read_text(encoding="utf-8")
    only_of_response = {"peaks_flat", "implausibly_strong", "tilted"}
    assert {
        flag for flag, meaning in FLAGS.items() if f"| `{flag}` | {meaning} |" not in text
    } == only_of_response
