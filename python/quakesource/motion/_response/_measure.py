"""Response spectra and peak measures of recorded ground motion."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from obspy import Inventory, Stream

from quakesource import kernels
from quakesource._base import (
    BadValue,
    Floats,
    InputError,
    NoResultError,
    Section,
    key,
    number,
    one_of,
    several,
    text,
    warn,
)
from quakesource._domain import GRAVITY_M_S2
from quakesource._records import (
    GroundMotion,
    LeftOut,
    ground_acceleration,
    narrowest,
    velocity_from_acceleration,
)
from quakesource.io import Metadata, load_inventory, load_traces
from quakesource.motion._response._pairs import Pair, aligned, horizontal_pairs
from quakesource.motion._response._result import ComponentResponse, PairResponse
from quakesource.motion._response._result import ResponseResult as ResponseResult

_STEPS = (1, 1.2, 1.5, 1.7, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 7.5, 8, 9)
DEFAULT_PERIODS_S = (*(round(step * 10.0**n, 4) for n in (-2, -1, 0) for step in _STEPS), 10.0)
_MOST_PERIODS, _MOST_DAMPINGS = 10_000, 20
# A high-pass filter lowers the spectrum from about 1.25 times its corner frequency.
_USABLE_SHARE = 0.8
_DRIFT_SHARE = 0.5


def _period(value: Any) -> float:
    period_s = float(number(0, 1000)(value))
    if 0 < period_s < 1e-4:
        raise BadValue("", f"must be 0, for the peak, or at least 0.0001 s, got {value}")
    return period_s


def _damping(value: Any) -> float:
    damping = float(number(0)(value))
    if damping >= 1:
        hint = f"; for {damping:g}% give {damping / 100:g}" if damping < 100 else ""
        raise BadValue("", f"must be a fraction of critical below 1, got {damping:g}{hint}")
    return damping


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    periods_s: tuple[float, ...] = key(several(_period, least=1), DEFAULT_PERIODS_S)
    damping: tuple[float, ...] = key(several(_damping, least=1), (0.05,))
    resample: str = key(one_of("band-limited", "linear", "none"), "band-limited")
    units: str | None = key(text, None)
    band_hz: tuple[float, float] | None = key(several(number(0), length=2, rising=True), None)

    def _check_together(self) -> None:
        for name, most in (("periods_s", _MOST_PERIODS), ("damping", _MOST_DAMPINGS)):
            if (count := len(getattr(self, name))) > most:
                raise BadValue(name, f"may hold at most {most:,} values, got {count:,}")


def measure_response(
    waveforms: Stream,
    inventory: Inventory | None = None,
    *,
    periods_s: ArrayLike | None = None,
    damping: ArrayLike = 0.05,
    resample: str = "band-limited",
    units: str | None = None,
    band_hz: Sequence[float] | None = None,
) -> ResponseResult:
    """Measure response spectra, peaks, Arias intensity and duration of records.

    Parameters
    ----------
    waveforms : obspy.Stream
        Records of any number of stations, as from `quakesource.io.read_waveforms`.
    inventory : obspy.Inventory, optional
        The responses of records in counts.
    periods_s : array_like, optional
        Oscillator periods in seconds; 0 gives the peak. By default 49, from 0.01 to 10 s.
    damping : float or array_like
        Fractions of critical damping.
    resample : {"band-limited", "linear", "none"}
        How motion between samples is taken; see `quakesource.kernels.response_spectrum`.
    units : str, optional
        The unit of corrected records that state none, such as "g" or "cm/s2".
    band_hz : (float, float), optional
        Corners of a band-pass filter for all records. By default corrected records stay as they
        are, and raw ones get an automatic high-pass.

    Returns
    -------
    ResponseResult
        In SI units, with RotD spectra for each horizontal pair and the channels left out.

    Raises
    ------
    InputError
        If an option is wrong, `units` contradicts a file, or no record has a unit or response.
    NoResultError
        If every channel is faulty.

    Examples
    --------
    >>> from obspy import Stream, Trace
    >>> time_s = np.arange(6000) * 0.01
    >>> shaking = Trace(np.sin(2 * np.pi * time_s), {"delta": 0.01})
    >>> result = measure_response(Stream([shaking]), periods_s=[1.0], units="m/s2")
    >>> result.components[0].psa_m_s2.round(1).tolist()  # resonance: 1 / (2 * 0.05)
    [[10.0]]
    """
    settings = Settings(
        periods_s=DEFAULT_PERIODS_S if periods_s is None else np.atleast_1d(periods_s).tolist(),
        damping=np.atleast_1d(damping).tolist(),
        resample=resample,
        units=units,
        band_hz=None if band_hz is None else tuple(band_hz),  # type: ignore[arg-type]
    )
    traces = load_traces(waveforms)
    metadata = Metadata(load_inventory(inventory, traces), units)
    motions, rejected = ground_acceleration(traces.recorded_channels(metadata), settings.band_hz)
    components, measured = [], []
    for motion in motions:
        try:
            components.append(_component(motion, settings))
            measured.append(motion)
        except ValueError as error:  # the kernel's limits on size
            rejected.append(LeftOut(motion.name, motion.station, str(error)))
    if not components:
        raise _failure(rejected)
    pairs = []
    for pair in horizontal_pairs(measured):
        try:
            pairs.append(_pair(pair, settings))
        except ValueError as error:
            warn(f"no RotD for {pair[0].name}: {error}")
    return ResponseResult(
        settings.periods_s, settings.damping, tuple(components), tuple(pairs), tuple(rejected)
    )


def _failure(rejected: list[LeftOut]) -> Exception:
    if not rejected:
        return InputError("the records hold no channel of ground motion")
    reasons = [f"{each.name}: {each.reason}" for each in rejected[:3]]
    reasons += [f"and {len(rejected) - 3:,} more channels"] if rejected[3:] else []
    kind = InputError if all(each._lacks_metadata for each in rejected) else NoResultError
    return kind("\n".join(reasons))


def _component(motion: GroundMotion, settings: Settings) -> ComponentResponse:
    acceleration, dt_s = motion.acceleration_m_s2, motion.dt_s
    psa = np.array(
        [
            kernels.response_spectrum(
                acceleration, dt_s, settings.periods_s, damping=damping, resample=settings.resample
            )
            for damping in settings.damping
        ]
    )
    inverse_omega_s = np.array(settings.periods_s) / (2 * math.pi)
    velocity = velocity_from_acceleration(acceleration, dt_s)
    pgv = float(np.abs(velocity).max())
    arias = arias_history(acceleration, dt_s)
    flags = list(motion.flags)
    if abs(velocity[-(velocity.size // 10 + 1) :].mean()) > _DRIFT_SHARE * pgv:
        flags.append("velocity_drifts")
    onset_s = to_75_s = to_95_s = None
    if arias[-1] > 0:
        onset_s, at_75_s, at_95_s = (_reached(arias, s) * dt_s for s in (0.05, 0.75, 0.95))
        to_75_s, to_95_s = at_75_s - onset_s, at_95_s - onset_s
    else:
        flags.append("no_motion")
    return ComponentResponse(
        name=motion.name,
        station=motion.station,
        horizontal=motion.horizontal,
        azimuth_deg=motion.azimuth_deg,
        latitude=motion.place.latitude if motion.place else None,
        longitude=motion.place.longitude if motion.place else None,
        dt_s=dt_s,
        samples=acceleration.size,
        high_pass_hz=motion.band_hz[0],
        low_pass_hz=motion.band_hz[1],
        longest_usable_period_s=_longest_usable_s(motion),
        pga_m_s2=float(np.abs(acceleration).max()),
        pgv_m_s=pgv,
        arias_m_s=float(arias[-1]),
        duration_5_75_s=to_75_s,
        duration_5_95_s=to_95_s,
        flags=tuple(flags),
        psa_m_s2=psa,
        psv_m_s=psa * inverse_omega_s,
        sd_m=psa * inverse_omega_s**2,
        _acceleration_m_s2=acceleration,
        _strong_from_s=onset_s,
    )


def arias_history(acceleration_m_s2: Floats, dt_s: float) -> Floats:
    """Arias intensity up to each sample, in m/s, by the trapezoidal rule."""
    squares = acceleration_m_s2**2
    running = np.concatenate([[0.0], np.cumsum(squares[1:] + squares[:-1])])
    return running * (math.pi * dt_s / (4 * GRAVITY_M_S2))


def _reached(history: Floats, share: float) -> float:
    """The fractional sample at which a rising history reaches a share of its end."""
    level = share * history[-1]
    after = max(1, int(np.searchsorted(history, level)))
    return after - float((history[after] - level) / (history[after] - history[after - 1]))


def _longest_usable_s(*motions: GroundMotion) -> float | None:
    low_hz, _ = narrowest(*(motion.band_hz for motion in motions))
    return _USABLE_SHARE / low_hz if low_hz else None


def _pair(pair: Pair, settings: Settings) -> PairResponse:
    first, second = pair
    both, dt_s = aligned(pair), first.dt_s
    spectra = [
        kernels.rotd_spectrum(
            both[0],
            both[1],
            dt_s,
            settings.periods_s,
            percentile=(0, 50, 100),
            damping=damping,
            resample=settings.resample,
        )
        for damping in settings.damping
    ]
    lowest, median, highest = np.stack(spectra, axis=1)
    pga, pgv = (
        float(kernels.rotd_spectrum(motion[0], motion[1], dt_s, [0.0], resample="none")[0])
        for motion in (both, velocity_from_acceleration(both, dt_s))
    )
    return PairResponse(
        name=f"{first.name} + {second.name}",
        station=first.station,
        components=(first.name, second.name),
        longest_usable_period_s=_longest_usable_s(*pair),
        pga_m_s2=pga,
        pgv_m_s=pgv,
        rotd0_m_s2=lowest,
        rotd50_m_s2=median,
        rotd100_m_s2=highest,
    )
