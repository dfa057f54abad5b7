"""What every job's result must do for a script, checked the same way for each."""

import json

import pandas as pd
from matplotlib.figure import Figure

from commands import run
from quakesource import io
from quakesource._cli._options import EXAMPLES

__all__ = ["EXAMPLES", "check_as_the_command", "contents"]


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
