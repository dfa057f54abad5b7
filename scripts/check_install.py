"""Install quakesource into an empty environment outside the checkout, and run every example.

python scripts/check_install.py dist/*.whl dist/*.tar.gz git+file://$PWD
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

LIST_EXAMPLES = """
from quakesource._cli import cli
for name, command in cli.commands.items():
    if any(option.name == "example" for option in command.params):
        print(name)
"""


def check(source: str, folder: Path) -> None:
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

    run("python", "-m", "pip", "install", "--quiet", "--no-compile", source)
    commands = run("python", "-c", LIST_EXAMPLES).split()
    if not commands:
        sys.exit(f"{source}: no command has an example")
    for command in commands:
        run("quakesource", command, "--example", "--out", command)
        result = json.loads((folder / command / "result.json").read_bytes())
        if result["command"] != command or not (folder / command / "report.html").is_file():
            sys.exit(f"{source}: {command} --example gave no result or no report")
    print(f"{source}: {', '.join(commands)} all run")


def _without_rust(path: str) -> str:
    folders = path.split(os.pathsep)
    return os.pathsep.join(each for each in folders if not shutil.which("cargo", path=each))


def main(sources: list[str]) -> None:
    if not sources:
        sys.exit(__doc__)
    for source in sources:
        with tempfile.TemporaryDirectory() as name:
            check(source if "://" in source else str(Path(source).resolve()), Path(name))


if __name__ == "__main__":
    main(sys.argv[1:])
