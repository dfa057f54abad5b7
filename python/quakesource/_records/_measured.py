"""The spectra of one phase at all of an event's sensors, each with the band that is fit to use."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quakesource._base import Floats, longest_run
from quakesource._domain import MissedShaking, MissingMetadata, Unusable, raised
from quakesource._records._arrivals import Ray
from quakesource._records._event import EventRecords, Rejections, decisions_on
from quakesource._records._hidden_noise import coarse_step, disturbance_edge, is_noisy
from quakesource._records._quality import check_speed
from quakesource._records._sensors import Sensor
from quakesource._records._spectra import (
    POINTS_PER_DECADE,
    SensorSpectra,
    Spectrum,
    sensor_spectra,
)
from quakesource._records._windows import Cut, Phase, Window, cut_sensor, phase_window

_LEAST_POINTS = POINTS_PER_DECADE // 2
_HIGHER_FILTER = 3.0
# So much of a great earthquake's S waves says more of its size than none.
_ENOUGH_S = 15.0
# A P window must hold this much of the source's generous duration, and its band must begin below
# so many cycles of it, which is near the corner: P is too weak a guide to extrapolate from.
_P_DURATIONS, _P_CYCLES = 1.33, 2.25
# Computed arrivals cannot place a shorter window.
_UNPICKED_P_S = 1.0
# Fewer hold no whole cycles over half a decade beneath the Nyquist frequency.
_LEAST_SAMPLES = 12
_THREE = np.ones(3)


@dataclass(frozen=True, kw_only=True)
class Request:
    """What to measure.

    `sh_only` asks for the transverse motion of S waves. With `for_moment`, a record that ends early
    is used as far as it goes, and the band ends where its long periods are not the earthquake's.
    Without `reviewed`, the analyst's windows and bands are passed over.
    """

    phase: Phase
    source_duration_s: float
    min_snr: float
    window_s: float | None = None
    band_hz: tuple[float, float] | None = None
    sh_only: bool = False
    for_moment: bool = False
    reviewed: bool = True


@dataclass(frozen=True, eq=False)
class Measured:
    """`spectrum` is that of the `component` chosen, and `band` indexes its frequencies."""

    sensor: Sensor
    ray: Ray
    cut: Cut
    spectra: SensorSpectra
    component: str
    spectrum: Spectrum
    band: slice
    flags: tuple[str, ...]


def measure_event(records: EventRecords, request: Request) -> tuple[list[Measured], Rejections]:
    """Every sensor that gives a spectrum, nearest first, and the reasons for the others."""
    measured, rejections = [], Rejections(list(records.rejections.problems))
    for sensor, ray in records.sensors:
        try:
            measured.append(_measure(sensor, ray, records, request))
        except Unusable as problem:
            rejections.add(sensor.id, problem)
    return measured, rejections


def _measure(sensor: Sensor, ray: Ray, records: EventRecords, request: Request) -> Measured:
    decided = {
        name: value
        for decision in decisions_on(sensor.id, records.decisions)
        for name, value in vars(decision).items()
        if isinstance(value, float) and request.reviewed
    }
    depth_km, duration_s = records.hypocentre.depth_km, request.source_duration_s
    if request.window_s is not None:
        _check_length(request.window_s, sensor)
    wanted = phase_window(request.phase, ray, depth_km, duration_s, request.window_s)
    before_s = wanted.end - ray.origin_time - ray.p_s
    if request.phase == "P" and not decided.keys() & {"window_start_s", "window_s"}:
        _check_p_window(before_s, ray, duration_s)
    enough_s = _ENOUGH_S if request.for_moment else np.inf
    cut = cut_sensor(sensor, ray, _as_decided(wanted, ray, decided), enough_s)
    step = coarse_step(cut) if request.for_moment else None
    if decided.keys() & {"band_low_hz", "band_high_hz"}:
        spectra, band, stepped = _decided_spectra(sensor, cut, ray, request, step, decided)
    else:
        spectra, band, stepped = _clear_spectra(sensor, cut, ray, request, step)
    component, spectrum = _choose_component(spectra, request)
    check_speed((spectra.frequency_hz * spectrum.signal)[band].max())
    flags = raised(
        pick_ignored=ray.pick_ignored,
        baseline_step=stepped,
        one_horizontal=component == "horizontal" and spectra.horizontals == 1,
        reviewed=decided,
    )
    if request.for_moment and "band_low_hz" not in decided:
        band, more = _without_false_long_periods(spectra, spectrum, band, cut)
        flags += more + raised(
            coarse_digitiser=step is not None
            and (band.start > 0 or band.stop < spectra.frequency_hz.size)
        )
    foot_hz = spectra.frequency_hz[band.start]
    if request.phase == "P" and request.for_moment and foot_hz * duration_s > _P_CYCLES:
        raise Unusable(f"P is clear only above {foot_hz:.2g} Hz, which is beyond its corner")
    flags = tuple(dict.fromkeys([*sensor.flags, *cut.flags, *flags]))
    return Measured(sensor, ray, cut, spectra, component, spectrum, band, flags)


def _check_length(length_s: float, sensor: Sensor) -> None:
    """The window's lead would otherwise stand in for the wave, and give a spectrum of its own."""
    samples = length_s / min(piece.dt_s for each in sensor.components for piece in each.pieces)
    if samples < _LEAST_SAMPLES:
        raise Unusable(f"a window of {length_s:g} s is too short: it holds {samples:.0f} samples")


def _check_p_window(length_s: float, ray: Ray, duration_s: float) -> None:
    if length_s < _P_DURATIONS * duration_s:
        raise Unusable(f"the {length_s:.2g} s from P to the S window are too few for this source")
    if length_s < _UNPICKED_P_S and not ray.s_picked:
        raise Unusable(f"the {length_s:.2g} s from P to the S window are too few without picks")


def _as_decided(wanted: Window, ray: Ray, decided: dict[str, float]) -> Window:
    if not decided.keys() & {"window_start_s", "window_s"}:
        return wanted
    start = ray.origin_time + decided.get("window_start_s", wanted.start - ray.origin_time)
    scale = decided.get("window_s", wanted.length_s) / wanted.length_s
    end, rise_s = start + scale * wanted.length_s, min(1, scale) * wanted.rise_s
    return replace(
        wanted, start=start, end=end, rise_s=rise_s, fall_s=scale * wanted.fall_s, chosen=True
    )


def _decided_spectra(
    sensor: Sensor,
    cut: Cut,
    ray: Ray,
    request: Request,
    step: float | None,
    decided: dict[str, float],
) -> tuple[SensorSpectra, slice, bool]:
    """An end of the band that the analyst gives holds whatever the noise; the other is found."""
    spectra = sensor_spectra(sensor, cut, ray, quantum=step)
    frequency = spectra.frequency_hz
    low, high = decided.get("band_low_hz", 0.0), decided.get("band_high_hz", np.inf)
    # With some slack, so that a frequency as a result prints it is itself included.
    first, stop = np.searchsorted(frequency, [low / 1.02, high * 1.02]).tolist()
    if low == 0 or high == np.inf:
        within = replace(request, band_hz=(low / 1.02, high * 1.02))
        found = _usable_band(frequency, _choose_component(spectra, request)[1], cut, within)
        first = first if "band_low_hz" in decided else found.start
        stop = stop if "band_high_hz" in decided else found.stop
    if stop - first < _LEAST_POINTS:
        raise Unusable("the band of the review leaves under half a decade that can be measured")
    return spectra, slice(first, stop), spectra.stepped


def _without_false_long_periods(
    spectra: SensorSpectra, spectrum: Spectrum, band: slice, cut: Cut
) -> tuple[slice, tuple[str, ...]]:
    frequency = spectra.frequency_hz
    # A soft site lifts the horizontals over their plateau too, so all components must agree.
    filtered = int(np.searchsorted(frequency, min(each.lowest_hz for each in cut.components)))
    first = min(max(band.start, filtered), band.stop - _LEAST_POINTS)
    disturbed = disturbance_edge(frequency, spectrum, slice(first, band.stop))
    flags = raised(
        high_passed=filtered > band.start,
        long_period_noise=disturbed,
        noisy_sensor=not spectra.stepped and is_noisy(frequency, spectrum, cut),
    )
    return slice(min(max(first, disturbed), band.stop - _LEAST_POINTS), band.stop), flags


def _clear_spectra(
    sensor: Sensor, cut: Cut, ray: Ray, request: Request, step: float | None
) -> tuple[SensorSpectra, slice, bool]:
    """The spectra, the band in which they stand above the noise, and whether the baseline stepped.

    Where long-period noise drowns the low end, some has leaked upward too. A higher filter
    stops that, and is kept if it widens the band.
    """
    best: tuple[SensorSpectra, slice] | None = None
    low_hz, stepped = 0.0, False
    for _ in range(2):
        spectra = sensor_spectra(sensor, cut, ray, low_hz, step)
        stepped |= spectra.stepped
        band = _usable_band(
            spectra.frequency_hz, _choose_component(spectra, request)[1], cut, request
        )
        if best is None or band.stop - band.start > best[1].stop - best[1].start:
            best = spectra, band
        low_hz = _HIGHER_FILTER * spectra.frequency_hz[0]
        floor_hz = max(1.25 * low_hz, 1.25 * (request.band_hz or (0,))[0])
        clear_low_end = band.stop > band.start and spectra.frequency_hz[band.start] < floor_hz
        if clear_low_end or spectra.frequency_hz[-1] < 4 * low_hz:
            break
    assert best is not None
    if best[1].stop - best[1].start < _LEAST_POINTS:
        if "shaking_missed" in cut.flags:
            raise MissedShaking(
                f"the shaking lies outside the {request.phase} window; check the origin and clock"
            )
        raise Unusable(
            f"too noisy: the signal is not {request.min_snr:g} times the noise over half a decade"
        )
    return *best, stepped


def _choose_component(spectra: SensorSpectra, request: Request) -> tuple[str, Spectrum]:
    if request.sh_only:
        if spectra.transverse is not None:
            return "SH", spectra.transverse
        if spectra.horizontals == 2:
            raise MissingMetadata("the horizontals have no azimuths, so SH cannot be formed")
        raise Unusable("SH cannot be formed without two horizontals")
    if request.phase == "S" and spectra.horizontal is not None:
        return "horizontal", spectra.horizontal
    if spectra.vertical is None:
        raise Unusable("P waves are measured on the vertical, which is missing")
    return "vertical", spectra.vertical


def _usable_band(frequency_hz: Floats, spectrum: Spectrum, cut: Cut, request: Request) -> slice:
    low, high = request.band_hz or (0, np.inf)
    allowed = (frequency_hz >= low) & (frequency_hz <= high)
    if np.count_nonzero(allowed) < _LEAST_POINTS:
        raise Unusable("its window, sampling rate and the band asked for leave too narrow a band")
    # Over a few cycles, noise alone often differs severalfold from one window to the next.
    least_ratio = request.min_snr * (1 + 2 / (frequency_hz * cut.signal.length_s))
    clear = allowed & (spectrum.signal > least_ratio * spectrum.noise)
    # A narrow line of noise need not end the band, as long as the signal stands out at all.
    bridged = np.correlate(np.correlate(clear, _THREE, "same") > 0, _THREE, "same") == 3
    return longest_run(clear | (bridged & allowed & (spectrum.signal > 1.3 * spectrum.noise)))
