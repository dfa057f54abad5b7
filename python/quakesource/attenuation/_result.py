"""What `fit_attenuation` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any

from quakesource._base import Floats, as_lists
from quakesource._run import Result
from quakesource.attenuation._diagnostics import FormTest, TradeOff
from quakesource.attenuation._residuals import ResidualBin, Step
from quakesource.attenuation._sources import EventSource
from quakesource.model import RegionalModel

if TYPE_CHECKING:
    import pandas as pd

Interval = tuple[float, float]


@dataclass(frozen=True)
class FrequencyFit:
    """One frequency's Q. `own_spreading` and `own_q` are its fit alone, if that was asked for.

    With the flag `q_unresolved`, the loss does not stand out, and only `q_low` may be known.
    """

    frequency_hz: float
    records: int
    q: float | None
    q_low: float | None
    q_high: float | None
    mean_abs_residual: float
    own_spreading: tuple[float, ...] | None = None
    own_q: float | None = None
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Site:
    """A station's log10 term at each frequency, and the scatter of its residuals."""

    station: str
    records: int
    reference: bool
    log_amplification: tuple[float | None, ...]
    sigma: float | None


@dataclass(frozen=True)
class SmoothCurve:
    """log10 amplitude relative to 1 km, a row for each frequency, levelled on the fitted curve."""

    distance_km: tuple[float, ...]
    log_amplitude: tuple[tuple[float | None, ...], ...]


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a report draws, for each record. Two-dimensional arrays have a column a frequency."""

    station: Any
    time: Any
    distance_km: Floats
    path: Floats
    residuals: Floats


@dataclass(frozen=True, kw_only=True)
class AttenuationResult(Result):
    """A region's attenuation, its site and source terms, and the model that holds them.

    Intervals hold 90% of the bootstrap's draws, with the hinges held; they are None for a fixed
    coefficient. Residuals are in log10 units. A value that the data do not determine is None.

    Attributes
    ----------
    form, spreading, hinges_km
        The name of the geometric spreading's form, each segment's exponent, and where they meet.
    q0, q_exponent
        Q = q0 f^q_exponent. `frequencies` has Q at each frequency alone.
    sites, events
        Each station's term, and each event's source spectrum with its Mw, corner and stress.
    kappa_s, stress_drop_mpa
        The reference sites' kappa, and the median stress parameter of `stress_events` events.
    smooth_curve, residuals, steps, form_test
        Checks: a curve of no set form, mean residuals by distance, stations whose gain seems to
        change, and the Monte Carlo test against the next simpler form.
    model : RegionalModel
        All this as the other jobs take it.
    """

    _COMMAND = "attenuation"

    form: str
    spreading: tuple[float, ...]
    spreading_intervals: tuple[Interval | None, ...]
    hinges_km: tuple[float, ...]
    hinge_ranges_km: tuple[Interval, ...] | None
    q0: float | None
    q0_interval: Interval | None
    q_exponent: float | None
    q_exponent_interval: Interval | None
    mean_abs_residual: float
    sigma: float
    kappa_s: float | None
    stress_drop_mpa: float | None
    stress_events: int
    component: str
    velocity_km_s: float
    records: int
    frequency_hz: tuple[float, ...]
    frequencies: tuple[FrequencyFit, ...] = field(repr=False)
    sites: tuple[Site, ...] = field(repr=False)
    events: tuple[EventSource, ...] = field(repr=False)
    smooth_curve: SmoothCurve = field(repr=False)
    residuals: tuple[ResidualBin, ...] = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    form_test: FormTest | None = field(repr=False)
    model: RegionalModel = field(repr=False)
    # Only the report needs these, and a result read back lacks them.
    _trade_offs: tuple[TradeOff, ...] = field(default=(), repr=False, compare=False)
    _evidence: Evidence | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The fit and the model, as in `result.json`."""
        names = [each.name for each in fields(self) if each.name[0] != "_" and each.name != "model"]
        values = {name: as_lists(getattr(self, name)) for name in names}
        return values | {"model": self.model.to_dict()}

    def to_frame(self) -> pd.DataFrame:
        """A row for each event's source."""
        import pandas as pd

        return pd.DataFrame(map(asdict, self.events))
