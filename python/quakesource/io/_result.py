"""A result that a job wrote, read back."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from quakesource._base import JOBS, InputError, StrPath, check_format_version, job_part
from quakesource.io._files import RESULT_FORMAT_VERSION, as_paths, file_in, read_text


def read_result(folder: StrPath) -> Any:
    """Read back what a result's `write`, or a command's ``--out``, has saved.

    Parameters
    ----------
    folder : path
        The folder, or its `result.json`.

    Returns
    -------
    result
        Of the class that the job's function returns, with its settings and warnings. The
        records themselves are not saved, so a report drawn from it lacks their figures.

    Raises
    ------
    InputError
        If there is no result, it is damaged, or a later release wrote it.
    """
    path = file_in(as_paths(folder)[0], "result.json")
    document = read_document(path)
    if (command := document.get("command")) not in list(JOBS):
        raise InputError(f"{path}: not a result of quakesource; name a folder that --out wrote")
    read_back = job_part(command, "files").read_back
    try:
        result = read_back(document, path.parent)
        return result._with(settings=document["settings"], warnings=document["warnings"])
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            f"{path}: not as '{command}' wrote it ({type(error).__name__}: {error}); run that again"
        ) from error


def read_document(path: Path) -> dict[str, Any]:
    """The content of a `result.json` whose format this release knows."""
    text = read_text(path)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: damaged JSON ({error}); run the job again") from error
    if not isinstance(document, dict):
        raise InputError(f"{path}: not a result of quakesource; name a folder that --out wrote")
    check_format_version(path, document.get("format_version", 1), RESULT_FORMAT_VERSION)
    return document
