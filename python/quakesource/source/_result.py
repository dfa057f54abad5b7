"""What `estimate_source` returns."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from quakesource._arrays import Floats
from quakesource._records._neighbours import SECOND_EVENT
from quakesource._records._rejection import Rejection
from quakesource._records._sensors import Samples
from quakesource._records._windows import Window

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Profile:
    """The least rms misfit, in log10 amplitude, at each trial value of one parameter."""

    values: Floats
    misfit: Floats


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a report draws for a station. Spectra are of displacement, corrected, in m s."""

    trace: Samples
    trace_channel: str
    origin_time: float
    signal_window: Window
    noise_window: Window | None
    frequency_hz: Floats
    observed: Floats
    noise: Floats
    fitted: Floats
    corner: Profile
    high_cut: Profile


@dataclass(frozen=True, kw_only=True)
class StationSource:
    """One station's view of the source. A value that its record does not determine is None."""

    station: str
    channels: str
    component: str
    latitude: float
    longitude: float
    distance_km: float
    azimuth_deg: float
    mw: float
    moment_n_m: float
    omega0_m_s: float
    fc_hz: float | None
    fmax_hz: float | None
    n: float | None
    kappa_s: float | None
    radius_m: float | None
    stress_drop_mpa: float | None
    radiated_energy_j: float | None
    apparent_stress_mpa: float | None
    weight: float
    misfit: float
    band_low_hz: float
    band_high_hz: float
    p_time_s: float
    s_time_s: float
    window_start_s: float
    window_s: float
    noise_window_s: float | None
    first_fc_hz: float | None
    first_fmax_hz: float | None
    first_omega0_m_s: float | None
    flags: tuple[str, ...]
    _evidence: Evidence | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        return _public_fields(self)


@dataclass(frozen=True, kw_only=True)
class SourceResult:
    """The source parameters of one event, with those of its stations.

    A value that the records do not determine is None, and `flags` says why. `mw_sigma` is one
    standard deviation, of model error and scatter together. `reason` is None unless the event
    has no result at all.
    """

    id: str
    time: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    depth_km: float | None = None
    catalog_magnitude: float | None = None
    catalog_magnitude_type: str | None = None
    mw: float | None = None
    mw_sigma: float | None = None
    moment_n_m: float | None = None
    fc_hz: float | None = None
    fc_low_hz: float | None = None
    fc_high_hz: float | None = None
    fmax_hz: float | None = None
    n: float | None = None
    kappa_s: float | None = None
    radius_m: float | None = None
    stress_drop_mpa: float | None = None
    radiated_energy_j: float | None = None
    apparent_stress_mpa: float | None = None
    velocity_km_s: float | None = None
    density_g_cm3: float | None = None
    flags: tuple[str, ...] = ()
    reason: str | None = None
    stations: tuple[StationSource, ...] = field(default=(), repr=False)
    rejected: tuple[Rejection, ...] = field(default=(), repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The event's entry in `result.json`."""
        return {
            **_public_fields(self),
            "stations": [station.to_dict() for station in self.stations],
            "rejected": [asdict(rejection) for rejection in self.rejected],
        }

    def to_frame(self) -> pd.DataFrame:
        """A row for each station used."""
        import pandas as pd

        return pd.DataFrame([station.to_dict() for station in self.stations])


def _public_fields(result: StationSource | SourceResult) -> dict[str, Any]:
    values = {name: value for name, value in vars(result).items() if name[0] != "_"}
    return values | {"flags": list(result.flags)}


FLAGS = {
    "fc_unresolved": "The band does not resolve the corner frequency.",
    "fmax_unresolved": "The band does not resolve fmax.",
    "n_unresolved": "The fall-off above fmax is vague, or at an end of the range 2 to 10.",
    "kappa_unresolved": "The band does not resolve kappa.",
    "moment_extrapolated": "The corner lies below the band, so the moment is extrapolated.",
    "vertical_only": "Vertical motion stands in for the horizontal.",
    "shallow_source": "The depth is under 1 km, so the source's rock is taken as that at 1 km.",
    "shaking_missed": "Stronger shaking lies beside the window: a wrong origin, or another event.",
    "second_event": SECOND_EVENT,
    "few_stations": "Fewer than three stations were used.",
    "stations_disagree": "The station magnitudes scatter by more than 0.35.",
    "far_from_catalog": "Mw is over 1.2 from the catalogue's magnitude: check units and gains.",
    "origin_time_estimated": "The origin time was missing, rough or wrong; the arrivals set it.",
    "outside_model_range": "The magnitude or a distance lies outside the model's range.",
    "gain_suspect": "Far from the other stations, as with a wrong gain; it has little weight.",
    "co_located": "Shares its site, and its weight, with another station.",
    "no_h_over_v": "No usable vertical shows whether the ground is soft; if so, Mw reads high.",
    "one_horizontal": "Only one horizontal component was usable.",
    "component_unusable": "A component was dead, incomplete, at another rate or without metadata.",
    "component_gain_suspect": "A component was left out, as its gain is far from the other two.",
    "baseline_step": "The accelerometer's zero shifted or drifted, which cuts off long periods.",
    "spikes_removed": "Spikes of up to three samples were bridged by a line.",
    "sensitivity_only": "The response is a bare sensitivity, and is taken to be flat.",
    "pick_ignored": "A pick was far from any credible travel time.",
    "short_window": "The record ends before the S window would.",
    "short_noise_window": "The noise window is under half as long as the S window.",
    "noise_from_coda": "No noise precedes P, so the end of the record stands in.",
    "no_noise_window": "There is no noise window, so the band is unchecked.",
}
