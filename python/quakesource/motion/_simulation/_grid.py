"""Ground motion for a grid of magnitudes and distances, from a regional model."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from quakesource._base import (
    Floats,
    InputError,
    as_lists,
    checked,
    number,
    several,
    warn,
)
from quakesource.model import ModelLike, RegionalModel, load_model
from quakesource.motion._simulation._equation import Equation, fit_equations
from quakesource.motion._simulation._peaks import Trials, by_random_vibration
from quakesource.motion._simulation._settings import PERIODS_S, Settings

if TYPE_CHECKING:
    import pandas as pd

MOST_VALUES = 10**7


def measure_names(periods_s: Sequence[float]) -> list[str]:
    """The columns of a ground-motion table."""
    return ["pga_m_s2", "pgv_m_s", *(f"psa_{period:g}s_m_s2" for period in periods_s)]


@dataclass(frozen=True)
class Scenario:
    """Mean peaks of one horizontal component.

    The sigmas are the scatter of log10 among trials, which is far less than that among real
    records. They and `dt_s` are None for random vibration.
    """

    magnitude: float
    distance_km: float
    duration_s: float
    pga_m_s2: float
    pgv_m_s: float
    psa_m_s2: tuple[float, ...]
    pga_sigma_log10: float | None = None
    pgv_sigma_log10: float | None = None
    psa_sigma_log10: tuple[float, ...] | None = None
    dt_s: float | None = None

    @property
    def _peaks(self) -> tuple[float, ...]:
        return (self.pga_m_s2, self.pgv_m_s, *self.psa_m_s2)


@dataclass(frozen=True)
class SimulationResult:
    """A scenario for each magnitude at each distance, and the equations fitted to them."""

    model: str
    periods_s: tuple[float, ...]
    damping: float
    scenarios: tuple[Scenario, ...]
    equations: tuple[Equation, ...]

    def to_dict(self) -> dict[str, Any]:
        return as_lists(asdict(self))

    def to_frame(self) -> pd.DataFrame:
        """The ground-motion table: a row for each scenario, and a column for each measure."""
        import pandas as pd

        return pd.DataFrame(self._rows())

    def _rows(self) -> list[dict[str, float]]:
        names = ["magnitude", "distance_km", *measure_names(self.periods_s)]
        rows = [(each.magnitude, each.distance_km, *each._peaks) for each in self.scenarios]
        return [dict(zip(names, row, strict=True)) for row in rows]


def simulate_motion(
    magnitude: ArrayLike,
    distance_km: ArrayLike,
    *,
    model: ModelLike = "generic",
    periods_s: ArrayLike = PERIODS_S,
    damping: float = 0.05,
    method: str = "rvt",
    rvt_method: str = "bj84",
    trials: int = 100,
    seed: int = 0,
    window: str = "saragoni-hart",
    dt_s: float | None = None,
    station: str | None = None,
    threads: int | None = None,
) -> SimulationResult:
    """Predict PGA, PGV and response spectra by the stochastic method.

    Parameters
    ----------
    magnitude, distance_km : float or sequence of float
        Moment magnitudes and hypocentral distances. Each pair of the two is a scenario.
    model : str, path or RegionalModel
        The regional model: a preset's name, a model file or the object.
    periods_s : sequence of float
        Periods of the response spectrum.
    damping : float
        Fraction of critical damping.
    method : {"rvt", "time"}
        Random vibration theory, or the mean over simulated records.
    rvt_method : {"bj84", "cl56", "bt15"}
        See `quakesource.kernels.rvt_spectrum`.
    trials, seed, window, dt_s
        For simulated records: how many, their seed, "saragoni-hart" or "boxcar", and their
        sampling interval, which by default suits the spectrum.
    station : str, optional
        A station whose term in the model applies.
    threads : int, optional
        Most threads to use; all cores by default. It does not change the result.

    Warns
    -----
    QuakesourceWarning
        Outside the model's range of magnitude or distance.

    References
    ----------
    Atkinson (1993), sections 1.2.1, 4.2 and 5.3.

    Examples
    --------
    >>> result = simulate_motion(6, [20, 100], model="atkinson-boore1995", periods_s=[0.2, 1])
    >>> [round(scenario.pga_m_s2, 1) for scenario in result.scenarios]
    [2.6, 0.3]
    """
    settings = Settings(
        periods_s=np.atleast_1d(periods_s).tolist(),
        damping=damping,
        method=method,
        rvt_method=rvt_method,
        trials=trials,
        seed=seed,
        window=window,
        dt_s=dt_s,
        station=station,
    )
    return simulate_grid(magnitude, distance_km, load_model(model), settings, threads)


def scenario_grid(
    magnitude: ArrayLike, distance_km: ArrayLike, model: RegionalModel, measures: int
) -> tuple[Floats, Floats]:
    """Each magnitude with each distance, checked, and with a warning outside the model's range."""
    magnitudes, distances = (
        np.array(checked(name, several(number(), least=1), np.atleast_1d(values)))
        for name, values in (("magnitude", magnitude), ("distance_km", distance_km))
    )
    if (size := magnitudes.size * distances.size * measures) > MOST_VALUES:
        raise InputError(f"the grid has {size:,} values, and the limit is {MOST_VALUES:,}")
    model._point_distance_km(magnitudes[:, None], distances)
    warn_of_limits(model, magnitudes, distances)
    return np.repeat(magnitudes, distances.size), np.tile(distances, magnitudes.size)


def warn_of_limits(model: RegionalModel, magnitude: ArrayLike, distance_km: ArrayLike) -> None:
    notes = model._outside_range(magnitude, distance_km)
    if not (model.site.kappa_s or model.site.fmax_hz):
        notes.append(f"model {model.name} has no kappa_s or fmax_hz, so nothing bounds its PGA")
    for note in notes:
        warn(note)


def simulate_grid(
    magnitude: ArrayLike,
    distance_km: ArrayLike,
    model: RegionalModel,
    settings: Settings,
    threads: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> SimulationResult:
    names = measure_names(settings.periods_s)
    magnitudes, distances = scenario_grid(magnitude, distance_km, model, len(names))
    places = np.column_stack(
        [magnitudes, distances, model.duration_s(magnitudes, distances)]
    ).tolist()
    if settings.method == "rvt":
        peaks = by_random_vibration(model, magnitudes, distances, settings, threads=threads)
        scenarios = [
            Scenario(m, r, duration, *_split(row))
            for (m, r, duration), row in zip(places, peaks, strict=True)
        ]
    else:
        scenarios = []
        for m, r, duration in places:
            trials = Trials(model, m, r, settings, threads=threads)
            mean, sigma = trials.statistics()
            scatter: Any = () if sigma is None else _split(sigma)
            scenario = Scenario(m, r, duration, *_split(mean), *scatter)
            scenarios.append(replace(scenario, dt_s=trials.dt_s))
            if progress:
                progress(len(scenarios), len(places))
        peaks = np.array([scenario._peaks for scenario in scenarios])
    equations = fit_equations(magnitudes, distances, peaks, names, model.path.hinges_km)
    return SimulationResult(
        model.name, settings.periods_s, settings.damping, tuple(scenarios), equations
    )


def _split(peaks: Floats) -> tuple[float, float, tuple[float, ...]]:
    pga, pgv, *psa = peaks.tolist()
    return pga, pgv, tuple(psa)
