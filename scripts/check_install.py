"""Install quakesource into an empty environment outside the checkout, and run every example.

python scripts/check_install.py dist/*.whl dist/*.tar.gz git+file://$PWD
python scripts/check_install.py --lowest dist/*.whl
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

LIST_EXAMPLES = """
from quakesource._cli import cli
for name, command in cli.commands.items():
    if any(option.name == "example" for option in command.params):
        print(name)
"""


def lowest_versions() -> list[str]:
    """Each dependency of pyproject.toml, pinned to its lower bound."""
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"]]


def check(source: str, folder: Path, pins: list[str]) -> None:
    venv.create(folder / "env", with_pip=True)
    programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["QUAKESOURCE_CACHE"] = str(folder / "cache")
    if source.endswith(".whl"):
        environment["PATH"] = _without_rust(environment["PATH"])

    def run(program: str, *arguments: str) -> str:
        command = [str(programs / program), *arguments]
        return subprocess.check_output(command, cwd=folder, env=environment).decode(
            errors="replace"
        )

    run("python", "-m", "pip", "install", "--quiet", "--no-compile", source, *pins)
    commands = run("python", "-c", LIST_EXAMPLES).split()
    if not commands:
        sys.exit(f"{source}: no command has an example")
    for command in commands:
        run("quakesource", command, "--example", "--out", command)
        result = json.loads((folder / command / "result.json").read_bytes())
        if result["command"] != command or not (folder / command / "report.html").is_file():
            sys.exit(f"{source}: {command} --example gave no result or no report")
    print(f"{source}: {', '.join(commands)} all run", f"with {', '.join(pins)}" if pins else "")


def _without_rust(path: str) -> str:
    folders = path.split(os.pathsep)
    return os.pathsep.join(each for each in folders if not shutil.which("cargo", path=each))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="+", help="wheels, source distributions or URLs")
    parser.add_argument("--lowest", action="store_true", help="use the lowest declared versions")
    arguments = parser.parse_args()
    pins = lowest_versions() if arguments.lowest else []
    for source in arguments.sources:
        with tempfile.TemporaryDirectory() as name:
            check(source if "://" in source else str(Path(source).resolve()), Path(name), pins)


if __name__ == "__main__":
    main()
