"""A job run over a catalogue: on any executor, with progress, and resumable."""

from __future__ import annotations

import hashlib
import logging
import pickle
import tempfile
import threading
import weakref
from array import array
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol, TypeVar

from quakesource._base import StrPath, warn
from quakesource._core import __version__
from quakesource._records import Archive, Share
from quakesource._run._folder import claimed_folder
from quakesource._run._progress import progress
from quakesource._run._saved import Saved, saved_outcomes
from quakesource._run._tasks import Outcome, run_tasks
from quakesource.io import format_json


class _EventResult(Protocol):
    @property
    def reason(self) -> str | None: ...


Item = TypeVar("Item", bound=_EventResult)
Item_co = TypeVar("Item_co", bound=_EventResult, covariant=True)

_log = logging.getLogger("quakesource")
# These choose or read the input, whose content the key of each event holds anyway.
_NOT_IN_KEYS = ("picks", "date_order", "event_id", "station_corrections")


class EventJob(Protocol[Item_co]):
    def __call__(self, share: Share) -> Item_co: ...

    def failure(self, share: Share, reason: str | None) -> Item_co: ...


class Spool(Sequence[Any]):
    """So many results in a nameless temporary file, which keeps them out of memory."""

    def __init__(self, count: int) -> None:
        self._offsets, self._turn = array("q", bytes(8 * count)), threading.Lock()
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the spool)
        weakref.finalize(self, self._file.close)

    def __len__(self) -> int:
        return len(self._offsets)

    def __setitem__(self, place: int, item: Any) -> None:
        self._offsets[place] = self._file.seek(0, 2)
        pickle.dump(item, self._file)

    def __getitem__(self, place: Any) -> Any:
        with self._turn:
            self._file.seek(self._offsets[place])
            return pickle.load(self._file)


@dataclass
class CatalogRun:
    archive: Archive
    executor: Executor | None
    saved: Saved | None
    used_keys: list[str] = field(default_factory=list)

    def run(
        self, job: EventJob[Item], settings: Mapping[str, Any], *, on_disk: bool = False
    ) -> Sequence[Item]:
        """The results of the chosen events, in their order. `settings` are as recorded."""
        places = {number: place for place, number in enumerate(self.archive.chosen)}
        results: Any = Spool(len(places)) if on_disk else [None] * len(places)
        warnings, mishaps = {}, {}
        with progress("Events") as advance:
            for done, (number, outcome) in enumerate(self._outcomes(job, settings), start=1):
                results[places[number]] = outcome.result
                if outcome.warnings:
                    warnings[number] = outcome.warnings
                if outcome.mishap:
                    mishaps[number] = outcome.mishap
                advance(done, len(places))
        if mishaps:
            warn(_mishaps_in_words(mishaps[min(mishaps)], len(mishaps), len(places)))
        # In the catalogue's order, so that the result does not depend on the workers' pace.
        for message in dict.fromkeys(m for number in sorted(warnings) for m in warnings[number]):
            warn(message)
        return results

    def _outcomes(
        self, job: EventJob[Item], settings: Mapping[str, Any]
    ) -> Iterator[tuple[int, Outcome[Item]]]:
        to_do, keys, window_s = self.archive.chosen, {}, settings.get("window_s")
        if self.saved is not None:
            method = {name: value for name, value in settings.items() if name not in _NOT_IN_KEYS}
            setup = format_json({**method, "": [__version__, self.archive.metadata.fingerprint()]})
            prefix, to_do = hashlib.sha256(setup.encode()).hexdigest(), []
            for share in self.archive.shares(self.archive.chosen, window_s):
                key = keys[share.number] = prefix[:32] + share.fingerprint()[:32]
                if (outcome := self.saved.get(key)) is None:
                    to_do.append(share.number)
                else:
                    yield share.number, outcome
            self.used_keys += keys.values()
            if damaged := self.saved.take_damaged():
                _log.info(f"Saved results that were damaged, and are computed again: {damaged:,}.")
            if kept := len(keys) - len(to_do):
                _log.info(f"{kept:,} of {len(keys):,} events are kept from an earlier run.")
        for share, outcome in run_tasks(job, self.archive.shares(to_do, window_s), self.executor):
            if outcome.mishap:
                # Whatever else is blamed for the want of a result, the mishap came first.
                if outcome.result is None or outcome.result.reason:
                    outcome = replace(outcome, result=job.failure(share, outcome.mishap))
            elif self.saved is not None:
                self.saved.put(keys[share.number], outcome)
            yield share.number, outcome


def _mishaps_in_words(first: str, count: int, total: int) -> str:
    if "MemoryError" in first:
        first = "memory ran out; split long recordings, or lower --jobs"
    return (
        f"{count:,} of {total:,} events met trouble that may pass, and the same command tries them "
        f"again. The first: {first}"
    )


@contextmanager
def catalog_run(
    command: str, archive: Archive, executor: Executor | None, resume: StrPath | None
) -> Iterator[CatalogRun]:
    """With a folder to `resume` in, each event is saved there as it finishes."""
    with ExitStack() as stack:
        saved = None
        if resume is not None:
            # Saved progress marks a folder as this job's, so it must be free to take.
            stack.enter_context(claimed_folder(Path(resume), command, archive.inputs))
            saved = stack.enter_context(saved_outcomes(Path(resume)))
        yield (run := CatalogRun(archive, executor, saved))
        if saved is not None and len(archive.chosen) == len(archive.events):
            saved.keep_only(run.used_keys)
