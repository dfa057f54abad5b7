"""What `fit_scaling` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from quakesource._base import as_lists
from quakesource._domain import Columns
from quakesource._run import Result
from quakesource.scaling._fmax import FmaxVariance
from quakesource.scaling._laws import Trend
from quakesource.scaling._lines import Estimate, Line

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class ScalingResult(Result):
    """The scaling laws of a catalogue. What its events do not determine is None, with a flag.

    An estimate has a `value` and a 90% interval from `low` to `high`. A line has such a `slope`,
    an `intercept`, a scatter `sigma` and a `count`. Logarithms are to base 10.

    Attributes
    ----------
    exponent, exponent_p_value
        p in M0 ∝ fc^p, and the p-value of the test against -3.
    corner_vs_moment, stress_vs_moment, stress_vs_depth
        Lines of log fc (Hz) or log stress drop (MPa), on log M0 (N m) or depth (km).
    resolved_mw_range
        Where unresolved corners may bias the exponent, the range in which they are rare.
    stress_drop_mpa, stress_sigma_log10
        The geometric mean, and the events' scatter about it.
    mw_vs_catalog, catalog_magnitude_type
        The orthogonal line of Mw on the commonest type of catalogue magnitude.
    fmax_vs_mw, fmax_vs_distance
        Slopes of log fmax on Mw and on log distance.
    fmax_variance
        The shares of events and of sites in the variance of log fmax, and each site's term.
    weighted
        Whether the events came with intervals. The lines then weigh them, and count limits.
    size_trend, depth_trend
        Whether a trend of stress drop survives the band limits: a `verdict`, its `p_value`, and
        the lines `with_limits` and of the `resolved_only`.
    """

    _COMMAND = "scaling"

    event_count: int
    unresolved_count: int
    exponent: Estimate | None
    exponent_p_value: float | None
    corner_vs_moment: Line | None
    resolved_mw_range: tuple[float, float] | None
    stress_drop_mpa: Estimate | None
    stress_sigma_log10: float | None
    stress_vs_moment: Line | None
    stress_vs_depth: Line | None
    catalog_magnitude_type: str | None
    mw_vs_catalog: Line | None
    fmax_vs_mw: Estimate | None
    fmax_vs_distance: Estimate | None
    fmax_variance: FmaxVariance | None
    flags: tuple[str, ...]
    weighted: bool | None = None
    size_trend: Trend | None = None
    depth_trend: Trend | None = None
    _events: Columns = field(repr=False, compare=False)
    _records: Columns = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The fits, as in `result.json`."""
        fits = {name: as_lists(each) for name, each in vars(self).items() if name[0] != "_"}
        # A result of release 0.1.0 judged no trend, and must not seem to have found none.
        absent = ("weighted", "size_trend", "depth_trend") if self.weighted is None else ()
        return {name: each for name, each in fits.items() if name not in absent}

    def to_frame(self) -> pd.DataFrame:
        """A row for each event used, with the moments and stress drops that were derived."""
        import pandas as pd

        return pd.DataFrame({name: values.tolist() for name, values in self._events.items()})


FLAGS = {
    "few_corners": "The exponent needs five resolved corners, at different moments.",
    "exponent_unbounded": "fc shows no clear trend with moment, so the exponent has no bounds.",
    "narrow_range": "The resolved corners span under one unit of Mw, too little for a law.",
    "selection_may_bias": "Many corners are unresolved at some sizes. Those left are the ones that "
    "fell inside the band, which flattens fc against moment and fakes a trend in stress drop.",
    "mostly_limits": "Most events give only a limit, so the lines and the mean stress drop lean on "
    "those limits and on the scatter being log-normal.",
    "few_stress_drops": "The trend of stress drop needs five values, at different moments.",
    "few_depths": "The trend with depth needs five stress drops, at different depths.",
    "few_magnitudes": "The magnitude relation needs five catalogue magnitudes of one type.",
    "mixed_magnitude_types": "The catalogue mixes magnitude types; only the commonest is fitted.",
    "mixed_radius_constants": "The events differ in radius constant, so their corners may be of "
    "different waves, or their stress drops of different source models.",
    "velocity_assumed": "The table gives no S velocity, so stress drops rest on an assumed one.",
    "no_fmax": "No fmax is resolved.",
    "few_fmax": "Splitting the variance of fmax needs five events and three stations that share "
    "records, with values that differ.",
    "no_fmax_trend": "Too few magnitudes or distances differ to give both trends of fmax.",
    "fmax_often_unresolved": "Over 5% of the records give no fmax. If theirs lies beyond the "
    "band, its trends and variance are understated.",
}
