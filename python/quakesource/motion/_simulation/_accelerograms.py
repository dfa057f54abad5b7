"""Simulated records as ObsPy traces, of the ground or through an instrument."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from quakesource._base import BadValue, InputError
from quakesource.model import ModelLike, load_model
from quakesource.motion._simulation._grid import scenario_grid
from quakesource.motion._simulation._peaks import Trials
from quakesource.motion._simulation._settings import Settings

if TYPE_CHECKING:
    from obspy import Stream, Trace
    from obspy.core.inventory import Response

_MOST_SAMPLES_HELD = 2**30


def simulate_accelerograms(
    magnitude: float,
    distance_km: float,
    *,
    model: ModelLike = "generic",
    trials: int = 1,
    seed: int = 0,
    window: str = "saragoni-hart",
    dt_s: float | None = None,
    station: str | None = None,
    components: str = "N",
    instrument: Response | None = None,
) -> Stream:
    """Simulate records of ground acceleration, in m/s².

    The options are those of `simulate_motion`, whose trials have the same noise as component N.
    `components` takes letters out of "ZNE"; the vertical is weaker by the model's H/V. With an
    `instrument`, an ObsPy response, the records are in its counts. Each trace's station code
    is its trial's number.

    Examples
    --------
    >>> stream = simulate_accelerograms(6, 20, model="atkinson1993", trials=2, dt_s=0.005)
    >>> [(trace.id, trace.stats.units) for trace in stream]
    [('XX.00001..HNN', 'm/s2'), ('XX.00002..HNN', 'm/s2')]
    """
    from obspy import Stream

    regional = load_model(model)
    settings = Settings(trials=trials, seed=seed, window=window, dt_s=dt_s, station=station)
    magnitudes, distances = scenario_grid(magnitude, distance_km, regional, 1)
    if magnitudes.size != 1:
        raise InputError("give one magnitude and one distance")
    run = Trials(regional, float(magnitudes[0]), float(distances[0]), settings)
    if trials * run.n_samples > _MOST_SAMPLES_HELD:
        raise InputError(f"{trials:,} records of {run.n_samples:,} samples are too many to hold")
    return Stream([trace for record in records(run, components, instrument) for trace in record])


def records(run: Trials, components: str, instrument: Response | None) -> Iterator[list[Trace]]:
    """The traces of each trial in turn."""
    if (
        not components
        or not set(components) <= set("ZNE")
        or len(set(components)) < len(components)
    ):
        raise BadValue("components", f"must be letters out of ZNE, got {components!r}")
    each = [_traces(replace(run, component=letter), instrument) for letter in components]
    return map(list, zip(*each, strict=True))


def _traces(run: Trials, instrument: Response | None) -> Iterator[Trace]:
    from obspy import Trace

    from quakesource._domain import Unusable
    from quakesource.io import from_response

    # Twice the length keeps an instrument's ringing from wrapping around.
    size, response, band, units = 2 * run.n_samples, None, "HN", "m/s2"
    if instrument is not None:
        try:
            reduced = from_response(instrument, 1 / run.dt_s)
        except Unusable as problem:
            raise InputError(f"the instrument cannot be used: {problem}") from None
        response = np.append(0, reduced(np.arange(1, size // 2 + 1) / (size * run.dt_s), 2))
        band, units = "HN" if reduced.order == 2 else "HH", "counts"
    header = {"network": "XX", "channel": band + run.component, "delta": run.dt_s, "units": units}
    for number, samples in enumerate(chain.from_iterable(run.batches()), start=1):
        if response is not None:
            samples = np.fft.irfft(np.fft.rfft(samples, size) * response)[: run.n_samples]
        yield Trace(samples.copy(), header | {"station": f"{number:05}"})
