"""A job run over a catalogue: with progress, on the workers asked for, and resumable."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from quakesource._cli._progress import progress
from quakesource._cli._records import Records
from quakesource._cli._run import Lazy, say
from quakesource._cli._saved import Saved, saved_outcomes
from quakesource._cli._workers import workers
from quakesource._core import __version__
from quakesource._records._archive import Job
from quakesource._records._tasks import run_tasks
from quakesource.io._write import format_json

Item = TypeVar("Item")


@dataclass(frozen=True)
class Results(Lazy, Generic[Item]):
    """The events' results in the catalogue's order, read from disk at each pass."""

    saved: Saved
    keys: list[str]
    convert: Callable[[Any], Item]

    def __len__(self) -> int:
        return len(self.keys)

    def __iter__(self) -> Iterator[Item]:
        return (self.convert(self.saved.get(key).result) for key in self.keys)


@dataclass
class CatalogRun:
    records: Records
    saved: Saved
    executor: Executor | None
    used_keys: list[str] = field(default_factory=list)

    def run(
        self, job: Job[Any], settings: Mapping[str, Any], convert: Callable[[Any], Item]
    ) -> Results[Item]:
        setup = format_json({**settings, "": [__version__, self.records.stations_digest]})
        numbers, prefix = self.records.chosen, hashlib.sha256(setup.encode()).hexdigest()
        keys: dict[int, str] = {}
        to_do, warned = [], {}
        for share in self.records.archive.shares(numbers, settings.get("window_s")):
            key = keys[share.number] = prefix[:32] + share.fingerprint()[:32]
            if (outcome := self.saved.get(key)) is None or outcome.mishap:
                to_do.append(share.number)
            elif outcome.warnings:
                warned[share.number] = replace(outcome, result=None)
        if done := len(keys) - len(to_do):
            say(f"{done:,} of {len(keys):,} events are kept from an earlier run.", err=True)

        shares = self.records.archive.shares(to_do, settings.get("window_s"))
        with progress("Events") as advance:
            for share, outcome in run_tasks(job, shares, self.executor):
                if outcome.mishap:
                    outcome = replace(outcome, result=job.failure(share, outcome.mishap))
                self.saved.put(keys[share.number], outcome)
                if outcome.warnings:
                    warned[share.number] = replace(outcome, result=None)
                advance(done := done + 1, len(keys))
        # In the catalogue's order, so that the result does not depend on the workers' pace.
        for number in sorted(warned):
            warned[number].warn_again()
        self.used_keys += keys.values()
        return Results(self.saved, list(keys.values()), convert)


@contextmanager
def catalog_run(
    records: Records, folder: Path | None, jobs: int, scheduler: str | None
) -> Iterator[CatalogRun]:
    with saved_outcomes(folder) as saved, workers(jobs, scheduler) as executor:
        run = CatalogRun(records, saved, executor)
        yield run
        if len(records.chosen) == len(records.archive.events):
            saved.keep_only(run.used_keys)
