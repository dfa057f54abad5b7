"""What every job's result must do for a script, checked the same way for each."""

import json
import tomllib
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from commands import run
from quakesource import __version__, io
from quakesource._cli._options import EXAMPLES

__all__ = ["EXAMPLES", "check_as_the_command", "check_first_release", "contents"]


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".sqlite")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def check_as_the_command(result, command, folder, *arguments):
    """`result` came from a script's call on the inputs of the command's `--example`."""
    printed = run(command, "--example", *arguments, "--out", folder / "command").stdout
    result.write(folder / "script")
    written, expected = contents(folder / "script"), contents(folder / "command")
    assert set(written) == set(expected) > {"result.json", "report.html"}
    assert json.loads(written["result.json"]) == json.loads(expected["result.json"])
    assert [name for name in written if written[name] != expected[name]] == []
    assert printed.startswith(str(result))

    back = io.read_result(folder / "command")
    assert isinstance(result, type(back)) or isinstance(back, type(result))
    assert io.plain(back.to_dict()) == io.plain(result.to_dict())
    pd.testing.assert_frame_equal(back.to_frame(), result.to_frame())
    assert str(back) == str(result)
    back.write(folder / "again")
    again = contents(folder / "again")
    assert set(again) == set(written) and again["result.json"] == written["result.json"]
    assert [name for name in again if name.endswith(".csv") and again[name] != written[name]] == []
    for each in (result, back):
        assert isinstance(figure := each.plot(), Figure) and figure.axes
        assert "<table" in each._repr_html_()


def check_first_release(command, folder):
    """The stored result of release 0.1.0, which is read, drawn and written again without loss."""
    stored = Path(__file__).parent / "stored" / "v1" / command
    result = io.read_result(stored)
    result.write(folder)
    version = __version__.encode()
    written = {name: text.replace(version, b"0.1.0") for name, text in contents(folder).items()}
    assert written.pop("report.html") and result.plot().axes
    for name, text in contents(stored).items():
        # A model file's comments may be reworded.
        content = (lambda b: tomllib.loads(b.decode())) if name.endswith(".toml") else bytes
        assert content(written[name]) == content(text), name
    return result
