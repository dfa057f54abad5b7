"""One station's S-wave spectrum, corrected for path and site, with the band that is fit to use."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quakesource._arrays import Floats, longest_run
from quakesource._records._arrivals import Ray
from quakesource._records._hypocentre import Hypocentre
from quakesource._records._quality import check_speed
from quakesource._records._rejection import MissedShaking, MissingMetadata, Unusable
from quakesource._records._sensors import Sensor
from quakesource._records._spectra import (
    POINTS_PER_DECADE,
    SensorSpectra,
    Spectrum,
    measure_spectra,
)
from quakesource._records._windows import Cut, cut_sensor, s_window
from quakesource.model import RegionalModel
from quakesource.source._settings import Settings

_LEAST_POINTS = POINTS_PER_DECADE // 2
_HIGHER_FILTER = 3.0
_THREE = np.ones(3)
_HV_SMOOTHING_DECADES = 0.25
# The discount for soft ground stays in these bounds; an H/V far outside them is a wrong gain.
_HV_DISCOUNT = (0.8, 5.0)
_HV_CREDIBLE = (0.1, 10.0)


@dataclass(frozen=True, eq=False)
class Observation:
    """`displacement` and `noise` are Fourier amplitudes in m s; `band` indexes them."""

    sensor: Sensor
    ray: Ray
    cut: Cut
    component: str
    frequency_hz: Floats
    displacement: Floats
    noise: Floats
    band: slice
    anelastic: Floats
    site: Floats
    moment_per_level: float
    flags: tuple[str, ...]

    @property
    def band_hz(self) -> tuple[float, float]:
        return self.frequency_hz.item(self.band.start), self.frequency_hz.item(self.band.stop - 1)

    @property
    def sampling_variance(self) -> Floats:
        """Variance of log10 amplitude in the band, from the few cycles and from the noise."""
        cycles = 0.35 * self.frequency_hz[self.band] * self.cut.signal.length_s
        noise = self.noise[self.band] / self.displacement[self.band]
        return (0.5 * np.log10(np.e)) ** 2 / np.maximum(2, cycles) + (0.3 * noise) ** 2


def observe(
    sensor: Sensor,
    ray: Ray,
    hypocentre: Hypocentre,
    source_duration_s: float,
    model: RegionalModel,
    settings: Settings,
) -> Observation:
    depth_km = hypocentre.depth_km
    cut = cut_sensor(sensor, ray, s_window(ray, depth_km, source_duration_s, settings.window_s))
    spectra, band, stepped = _clear_spectra(sensor, cut, ray, model, settings)
    frequency = spectra.frequency_hz
    component, spectrum, share = _choose_component(spectra, model, settings)
    check_speed((frequency * spectrum.signal)[band].max())

    term = model.site._station_gain(sensor.id.station_name, frequency)
    site = model.site.gain(frequency) * (1 if term is None else term)
    flags = [*sensor.flags, *cut.flags, *(["pick_ignored"] if ray.pick_ignored else [])]
    flags += ["baseline_step"] if stepped else []
    if component == "vertical":
        site = site / model.site.horizontal_over_vertical(frequency)
        flags.append("vertical_only")
    elif settings.method == "joint" and model.site._discounts_soft_ground(sensor.id.station_name):
        soft = _soft_ground(spectra, model)
        site = site if soft is None else site * soft
        flags += ["no_h_over_v"] if soft is None else []
    if component == "horizontal" and spectra.horizontals == 1:
        flags.append("one_horizontal")

    anelastic = np.maximum(model._anelastic(frequency, ray.distance_km), 1e-30)
    scale = 1 / (2 * np.pi * frequency * anelastic * site)
    power = np.maximum(spectrum.signal**2 - spectrum.noise**2, 0.25 * spectrum.signal**2)
    spreading = model.path.geometric_spreading(ray.distance_km, depth_km=depth_km)
    level_per_moment = model._level_per_moment(hypocentre.rock_depth_km)
    return Observation(
        sensor=sensor,
        ray=ray,
        cut=cut,
        component=component,
        frequency_hz=frequency,
        displacement=np.sqrt(power) * scale,
        noise=spectrum.noise * scale,
        band=band,
        anelastic=anelastic,
        site=site,
        moment_per_level=float(1 / (level_per_moment * share * spreading)),
        flags=tuple(dict.fromkeys(flags)),
    )


def _clear_spectra(
    sensor: Sensor, cut: Cut, ray: Ray, model: RegionalModel, settings: Settings
) -> tuple[SensorSpectra, slice, bool]:
    """The spectra, the band in which they stand above the noise, and whether the baseline stepped.

    Where long-period noise drowns the low end, some has leaked upward too. A higher filter
    stops that, and is kept if it widens the band.
    """
    best: tuple[SensorSpectra, slice] | None = None
    low_hz, stepped = 0.0, False
    for _ in range(2):
        spectra = measure_spectra(sensor, cut, ray, low_hz)
        stepped |= spectra.stepped
        band = _usable_band(
            spectra.frequency_hz, _choose_component(spectra, model, settings)[1], cut, settings
        )
        if best is None or band.stop - band.start > best[1].stop - best[1].start:
            best = spectra, band
        low_hz = _HIGHER_FILTER * spectra.frequency_hz[0]
        floor_hz = max(1.25 * low_hz, 1.25 * (settings.band_hz or (0,))[0])
        clear_low_end = band.stop > band.start and spectra.frequency_hz[band.start] < floor_hz
        if clear_low_end or spectra.frequency_hz[-1] < 4 * low_hz:
            break
    assert best is not None
    if best[1].stop - best[1].start < _LEAST_POINTS:
        if "shaking_missed" in cut.flags:
            raise MissedShaking("the shaking lies outside the S window; check the origin and clock")
        raise Unusable(
            f"too noisy: the signal is not {settings.min_snr:g} times the noise over half a decade"
        )
    return *best, stepped


def _choose_component(
    spectra: SensorSpectra, model: RegionalModel, settings: Settings
) -> tuple[str, Spectrum, float]:
    """The motion to fit, and its share of the whole S wave's amplitude."""
    if settings.method == "kumar2012":
        if spectra.transverse is not None:
            return "SH", spectra.transverse, model.source.partition
        if spectra.horizontals == 2:
            raise MissingMetadata("the horizontals have no azimuths, so SH cannot be formed")
        raise Unusable("SH cannot be formed without two horizontals")
    if spectra.horizontal is not None:
        share = np.sqrt(0.5) if spectra.horizontals == 2 else model.source.partition
        return "horizontal", spectra.horizontal, share
    assert spectra.vertical is not None
    return "vertical", spectra.vertical, model.source.partition


def _usable_band(frequency_hz: Floats, spectrum: Spectrum, cut: Cut, settings: Settings) -> slice:
    low, high = settings.band_hz or (0, np.inf)
    allowed = (frequency_hz >= low) & (frequency_hz <= high)
    if np.count_nonzero(allowed) < _LEAST_POINTS:
        raise Unusable("its window, sampling rate and the band asked for leave too narrow a band")
    # Over a few cycles, noise alone often differs severalfold from one window to the next.
    least_ratio = settings.min_snr * (1 + 2 / (frequency_hz * cut.signal.length_s))
    clear = allowed & (spectrum.signal > least_ratio * spectrum.noise)
    # A narrow line of noise need not end the band, as long as the signal stands out at all.
    bridged = np.correlate(np.correlate(clear, _THREE, "same") > 0, _THREE, "same") == 3
    return longest_run(clear | (bridged & allowed & (spectrum.signal > 1.3 * spectrum.noise)))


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
