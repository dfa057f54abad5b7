"""One station's spectrum, corrected for path and site."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache

import numpy as np

from quakesource._base import Floats, log_log
from quakesource._domain import Hypocentre
from quakesource._records import POINTS_PER_DECADE, Cut, Measured, Ray, Sensor, SensorSpectra
from quakesource.model import RegionalModel
from quakesource.source._calibration import Calibration
from quakesource.source._settings import Settings
from quakesource.source._shape import point_distance_km
from quakesource.source._wave import Wave, wave_of

_HV_SMOOTHING_DECADES = 0.25
# The discount for soft ground stays in these bounds; an H/V far outside them is a wrong gain.
_HV_DISCOUNT = (0.8, 5.0)
_HV_CREDIBLE = (0.1, 10.0)
_HV_FADES_HZ = 0.125


@dataclass(frozen=True, eq=False)
class Corrected:
    """All that fitting needs of a record. It stays with the result, which can so be fitted again.

    `displacement` and `noise` are Fourier amplitudes in m s; `band` indexes them. `point_km` is the
    distance that they were corrected for. `own_path` is the factor on the moment spectrum from any
    change that this event made to the model's spreading and Q, and `own_site` the station's part of
    `site`. `kappa_s` is the high cut that is left in the spectrum, if the model knows it.
    """

    window_s: float
    component: str
    frequency_hz: Floats
    displacement: Floats
    noise: Floats
    band: slice
    anelastic: Floats
    site: Floats
    moment_per_level: float
    point_km: float
    wave: Wave
    flags: tuple[str, ...]
    own_path: Floats | float = field(default=1.0, kw_only=True)
    own_site: Floats | float = field(default=1.0, kw_only=True)
    kappa_s: float | None = field(default=None, kw_only=True)

    @property
    def band_hz(self) -> tuple[float, float]:
        return self.frequency_hz.item(self.band.start), self.frequency_hz.item(self.band.stop - 1)

    @property
    def site_is_unknown(self) -> bool:
        return "vertical_only" in self.flags or "no_h_over_v" in self.flags

    @cached_property
    def sampling_variance(self) -> Floats:
        """Variance of log10 amplitude in the band, from the few cycles and from the noise."""
        cycles = 0.35 * self.frequency_hz[self.band] * self.window_s
        noise = self.noise[self.band] / self.displacement[self.band]
        return (0.5 * np.log10(np.e)) ** 2 / np.maximum(2, cycles) + (0.3 * noise) ** 2


@dataclass(frozen=True, eq=False)
class Observation(Corrected):
    sensor: Sensor
    ray: Ray
    cut: Cut

    def without_record(self) -> Corrected:
        return Corrected(**{each.name: getattr(self, each.name) for each in fields(Corrected)})


def observe(
    measured: Measured, hypocentre: Hypocentre, settings: Settings, calibration: Calibration
) -> Observation:
    """Corrected as for a point, until `for_size` says how large the source is."""
    sensor, ray, spectra, spectrum = (
        measured.sensor,
        measured.ray,
        measured.spectra,
        measured.spectrum,
    )
    model, frequency, component = settings.model, spectra.frequency_hz, measured.component
    # The motion's share of the whole S wave's amplitude.
    both = component == "horizontal" and spectra.horizontals == 2
    share = np.sqrt(0.5) if both else model.source.partition

    wave = wave_of(measured.cut.signal.phase, model, hypocentre.rock_depth_km)
    # P is quicker, so at one frequency it feels the ground as S does at a lower one.
    site = model.site.gain(frequency / wave.velocity)
    term = model.site._term(sensor.id.station_name) if wave.phase == "S" else None
    own_site = 1.0 if term is None else log_log(frequency, term.amplification)
    kappa_s = None
    if term is not None and term.kappa_s is not None:
        kappa_s = term.kappa_s + model.path._added_t_star_s(ray.distance_km, hypocentre.depth_km)
    flags = list(measured.flags)
    if wave.phase == "P":
        share = wave.level
    elif component == "vertical":
        site = site / model.site.horizontal_over_vertical(frequency)
        flags.append("vertical_only")
    elif settings.method != "kumar2012" and model.site._discounts_soft_ground(
        sensor.id.station_name
    ):
        soft = _soft_ground(spectra, model)
        if soft is None:
            flags.append("no_h_over_v")
        else:
            own_site = own_site * soft ** _share_from_soil(frequency, calibration)

    site = site * own_site
    anelastic = np.maximum(model._anelastic(frequency, ray.distance_km / wave.velocity), 1e-30)
    scale = 1 / (2 * np.pi * frequency * anelastic * site)
    power = np.maximum(spectrum.signal**2 - spectrum.noise**2, 0.25 * spectrum.signal**2)
    spreading = model.path.geometric_spreading(ray.distance_km, depth_km=hypocentre.depth_km)
    level_per_moment = model._level_per_moment(hypocentre.rock_depth_km)
    return Observation(
        sensor=sensor,
        ray=ray,
        cut=measured.cut,
        window_s=float(measured.cut.signal.length_s),
        component=component,
        frequency_hz=frequency,
        displacement=np.sqrt(power) * scale,
        noise=spectrum.noise * scale,
        band=measured.band,
        anelastic=anelastic,
        site=site,
        own_site=own_site,
        kappa_s=kappa_s,
        moment_per_level=float(1 / (level_per_moment * share * spreading)),
        point_km=ray.distance_km,
        wave=wave,
        flags=tuple(flags),
    )


def for_size(
    observation: Observation, mw: float, depth_km: float, model: RegionalModel
) -> Observation:
    """With the spreading from a rupture of this size, rather than from a point."""
    point_km = float(point_distance_km(model, mw, observation.ray.distance_km))
    before, after = model.path.geometric_spreading(
        [observation.point_km, point_km], depth_km=depth_km
    )
    per_level = float(observation.moment_per_level * before / after)
    return replace(observation, point_km=point_km, moment_per_level=per_level)


def _share_from_soil(frequency_hz: Floats, calibration: Calibration) -> Floats:
    """At long periods, H exceeds V because of the source and of surface waves."""
    fading = 1 / (1 + (frequency_hz / _HV_FADES_HZ) ** 3)
    return 1 - (1 - calibration.long_period_h_over_v) * fading


def _soft_ground(spectra: SensorSpectra, model: RegionalModel) -> Floats | None:
    """The amplification that a station's H/V implies, beyond that of the reference site."""
    frequency, horizontal, vertical = spectra.frequency_hz, spectra.horizontal, spectra.vertical
    if horizontal is None or vertical is None:
        return None
    clear = (vertical.signal > 2 * vertical.noise) & (horizontal.signal > 2 * horizontal.noise)
    if not clear.any():
        return None
    ratio = horizontal.signal[clear] / vertical.signal[clear]
    excess = np.log10(ratio / model.site.horizontal_over_vertical(frequency[clear]))
    if not _HV_CREDIBLE[0] < 10 ** (excess.sum() / excess.size) < _HV_CREDIBLE[1]:
        return None
    kernel = _hv_kernel(frequency.size)[clear]
    return (10 ** (excess @ kernel / kernel.sum(axis=0))).clip(*_HV_DISCOUNT)


@lru_cache(maxsize=128)
def _hv_kernel(size: int) -> Floats:
    """Smoothing weights between every two of so many neighbouring frequencies."""
    decades = np.arange(size) / POINTS_PER_DECADE
    return np.exp(-0.5 * ((decades[:, None] - decades) / _HV_SMOOTHING_DECADES) ** 2) + 1e-6
