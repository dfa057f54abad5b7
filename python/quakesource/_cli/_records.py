"""The input that `source` and `spectra` share."""

from __future__ import annotations

from pathlib import Path

import click
from obspy import Catalog, Inventory, Stream

from quakesource import io
from quakesource._errors import InputError


def read_records(
    waveforms: tuple[Path, ...],
    stations: tuple[Path, ...],
    event: Path | None,
    picks: Path | None,
    date_order: str | None,
) -> tuple[Stream, Inventory, Catalog]:
    if not waveforms:
        raise click.UsageError("give WAVEFORMS, as files or folders, or try --example")
    stream = io.read_waveforms(waveforms)
    inventory = io.stations_in_waveform_files(waveforms)
    if stations:
        inventory.networks[:0] = io.read_stations(stations, date_order=date_order).networks
    if event is not None:
        catalog = io.read_events(event, picks=picks, date_order=date_order)
    else:
        catalog = io.events_from_headers(stream, picks=picks, date_order=date_order)
    if not catalog:
        raise InputError("the headers of the records hold no event; give one with --event")
    return stream, inventory, catalog
