"""The input that `source` and `spectra` share."""

from __future__ import annotations

import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import click
import numpy as np
from obspy import Inventory

from quakesource import io
from quakesource._cli._options import EXAMPLES, example_given
from quakesource._errors import InputError
from quakesource._records._archive import Archive
from quakesource._records._event import AFTER_S, BEFORE_S
from quakesource._records._neighbours import quake_of


@dataclass(frozen=True)
class Records:
    """`chosen` numbers the events to work on; the rest are only their neighbours."""

    index: io.WaveformIndex
    archive: Archive
    inventory: Inventory
    chosen: Sequence[int]

    @cached_property
    def stations_digest(self) -> str:
        import hashlib

        return hashlib.sha256(pickle.dumps(self.inventory.networks)).hexdigest()


def take_inputs(options: dict[str, Any], example: bool, job: str, **files: str) -> dict[str, Any]:
    """Take the paths out of a command's options, or give those of its example."""
    inputs = {name: options.pop(name) for name in ("waveforms", "stations", "event", "picks")}
    if example_given(example, **inputs):
        folder = EXAMPLES / job
        inputs |= {
            "waveforms": (folder / "waveforms.mseed",),
            "stations": (folder / "stations.xml",),
        }
        inputs |= {name: folder / file for name, file in files.items()}
    return inputs | {"event_id": options.pop("event_id")}


def read_records(
    waveforms: tuple[Path, ...],
    stations: tuple[Path, ...],
    event: Path | None,
    picks: Path | None,
    date_order: str | None,
    event_id: tuple[str, ...] = (),
) -> Records:
    if not waveforms:
        raise click.UsageError("give WAVEFORMS, as files or folders, or try --example")
    if event is None:
        index = io.index_waveforms(waveforms)
        events = io.events_from_headers(index._headers(), picks=picks, date_order=date_order).events
        if not events:
            raise InputError("the headers of the records hold no event; give one with --event")
    else:
        events = io.read_events(event, picks=picks, date_order=date_order).events
        times = np.array([quake.time if quake else np.nan for quake in map(quake_of, events)])
        spans = times[:, None] + [-BEFORE_S, AFTER_S]
        index = io.index_waveforms(waveforms, spans=spans if np.isfinite(times).all() else None)
    inventory = io.stations_in_waveform_files(index._full_seed_paths)
    if stations:
        inventory.networks[:0] = io.read_stations(stations, date_order=date_order).networks
    names = [io.event_id(each) for each in events]
    for name in set(event_id).difference(names):
        raise InputError(f"no event has the id {name!r}; the ids begin {', '.join(names[:5])}")
    chosen = [i for i, name in enumerate(names) if name in event_id or not event_id]
    return Records(index, Archive(index, inventory, events), inventory, chosen)
