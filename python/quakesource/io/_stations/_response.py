"""Instrument responses, evaluated as evalresp does but without loading it."""

from __future__ import annotations

import math
import warnings
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from obspy.core.inventory import response as stages

from quakesource._base import Complexes, Floats, own_filters
from quakesource._domain import (
    Dispute,
    Instrument,
    MissingMetadata,
    MotionUnit,
    Reading,
    motion_unit,
    rational,
)
from quakesource.io._stations._header_units import CLOSE_GAINS

_FIR_SUM_TOLERANCE = 0.02
# Sound metadata are often off by a tenth; this factor is 0.06 in Mw.
_MISMATCH = 1.25
# No accelerometer has a corner below this.
_ACCELEROMETER_HZ = 10.0
_NO_GAIN = "the gain that is missing"
# SEED's band codes of short-period sensors, and from where these and the others are flat.
_SHORT_PERIOD_BANDS, _SHORT_PERIOD_HZ, _BROADBAND_HZ = "DEGS", 1.5, 0.05
# A geophone's sensitivity is stated on its plateau, some three times above its corner.
_ABOVE_CORNER = 3.0
# In units of the Nyquist frequency: dense at both ends, where offset and alias filters act.
_GRID = np.concatenate([np.geomspace(1e-6, 0.05, 250, endpoint=False), np.linspace(0.05, 1, 500)])


def from_response(response: stages.Response, sampling_rate_hz: float) -> Instrument:
    """Reduce a response's stages, or its sensitivity alone, to an `Instrument`."""
    overall = response.instrument_sensitivity
    chain = sorted(response.response_stages, key=lambda stage: stage.stage_sequence_number)
    name = _input_unit(response)
    unit = motion_unit(name)
    if unit is None:
        raise MissingMetadata(f"the response is to {name or 'no stated unit'}, not ground motion")
    sensitivity = overall.value if overall else None
    if any(stage.stage_gain for stage in chain) or (len(chain) == 1 and sensitivity):
        instrument = _as_accelerometer(_from_stages(response, chain, unit, sampling_rate_hz / 2))
    elif sensitivity:
        instrument = Instrument(unit.order, sensitivity / unit.to_si, shape_known=False)
    else:
        raise MissingMetadata("the response has no gain")
    with np.errstate(all="ignore"):
        probe = np.abs(instrument(np.array([0.1 * sampling_rate_hz]), instrument.order))[0]
    if not 0 < probe < np.inf:
        raise MissingMetadata("the response is zero or undefined")
    return instrument


def with_flat_band(gain_hz: float, instrument: Instrument, code: str) -> Instrument:
    """A seismometer without poles, with the frequency from which its channel's kind is flat."""
    if instrument.shape_known or instrument.order != 1:
        return instrument
    if len(code) < 2 or not (code[0] in _SHORT_PERIOD_BANDS or code[1] == "P"):
        return replace(instrument, flat_from_hz=_BROADBAND_HZ)
    lowest_hz = max(_SHORT_PERIOD_HZ, gain_hz / _ABOVE_CORNER)
    return replace(instrument, flat_from_hz=lowest_hz)


def stated_hz(response: stages.Response) -> float:
    """The frequency of the overall sensitivity, or 0."""
    overall = response.instrument_sensitivity
    return float(overall.frequency or 0) if overall else 0.0


def with_dispute(response: stages.Response, instrument: Instrument, rate_hz: float) -> Instrument:
    """The stages' `instrument`, with the other reading if the overall sensitivity disagrees."""
    overall = response.instrument_sensitivity or _product_of_gains(response)
    if not (overall and overall.value and (unit := motion_unit(overall.input_units))):
        return instrument
    if [bool(stage.stage_gain) for stage in response.response_stages] == [False]:
        bare = replace(instrument, gain=instrument.gain / abs(overall.value))
        problem = "its one stage has no gain"
        dispute = _dispute(bare, instrument, problem, 1 / abs(overall.value), _NO_GAIN)
        return replace(instrument, dispute=dispute)
    stated = abs(overall.value) / unit.to_si
    # A sensitivity may be stated at 0 Hz, or where a slow channel's filters remove all.
    at_hz = np.array([float(overall.frequency or 0) or 0.05 * rate_hz])
    unfiltered = replace(instrument, filters=Instrument.filters, phase_rad=None)
    passes = at_hz[0] <= instrument.highest_hz(rate_hz / 2)
    shapes = (
        [instrument, unfiltered]
        if passes or not instrument.poles.size
        else [unfiltered, instrument]
    )
    ratios = [float(np.abs(each(at_hz, unit.order))[0]) / stated for each in shapes]
    if any(1 / _MISMATCH < ratio < _MISMATCH for ratio in ratios):
        return instrument
    gains = [abs(stage.stage_gain or 0) for stage in response.response_stages]
    product = math.prod(filter(None, gains))
    first = motion_unit(_input_unit(response))
    same_unit = first == unit
    # Away from the pass band, only the product of the gains says what the stages hold.
    if not (passes and overall.frequency) and same_unit and _alike(product, abs(overall.value)):
        return instrument
    if first and first.order != unit.order and _alike(product, abs(overall.value)):
        other = replace(instrument, order=instrument.order + unit.order - first.order)
        problem = (
            f"its first stage is to another motion than its sensitivity's {overall.input_units}"
        )
        return replace(instrument, dispute=_dispute(instrument, other, problem, math.inf, None))
    if not 0 < (ratio := ratios[0]) < math.inf:
        return instrument
    hint = None
    if same_unit and _alike(product, abs(overall.value)):
        hint = "its stage gains, which multiply to the sensitivity"
    elif any(gains.count(gain) > 1 and _alike(gain, ratio) for gain in gains):
        hint = "a gain that two stages repeat"
    elif not all(gains):
        hint = _NO_GAIN
    other = replace(instrument, gain=instrument.gain / ratio)
    problem = f"its stages give {ratio:.3g} times its stated sensitivity"
    return replace(instrument, dispute=_dispute(instrument, other, problem, ratio, hint))


def _product_of_gains(response: stages.Response) -> stages.InstrumentSensitivity | None:
    """The sensitivity that the stages' gains imply, against which their A0 can be checked."""
    chain = sorted(response.response_stages, key=lambda stage: stage.stage_sequence_number)
    if not (chain and all(stage.stage_gain for stage in chain) and chain[0].stage_gain_frequency):
        return None
    product = math.prod(stage.stage_gain for stage in chain)
    return stages.InstrumentSensitivity(
        product, chain[0].stage_gain_frequency, _input_unit(response), "COUNTS"
    )


def _dispute(
    by_stages: Instrument, by_sensitivity: Instrument, problem: str, ratio: float, hint: str | None
) -> Dispute:
    """`ratio` is that of the gains, and `hint` what in the file speaks for the sensitivity."""
    readings = (
        Reading(by_stages, "the stages", "response_from_stages"),
        Reading(by_sensitivity, "the sensitivity", "response_from_sensitivity", hint),
    )
    slight = 1 / CLOSE_GAINS < ratio < CLOSE_GAINS
    return Dispute(readings, f"its response contradicts itself: {problem}", "correct it", slight)


def _alike(first: float, second: float) -> bool:
    return abs(first / second - 1) < 0.05


def _input_unit(response: stages.Response) -> str:
    chain = sorted(response.response_stages, key=lambda stage: stage.stage_sequence_number)
    overall = response.instrument_sensitivity
    names = [chain[0].input_units if chain else None, overall.input_units if overall else None]
    return next(filter(None, names), "")


def _as_accelerometer(instrument: Instrument) -> Instrument:
    """One described by displacement or velocity, and zeros at the origin, as what it is.

    Its samples would otherwise be differentiated before the window is cut, and the high
    frequencies would leak over the long periods.
    """
    at_origin = instrument.zeros == 0
    flat_to_rest = np.abs(instrument.poles).min(initial=np.inf) > 2 * np.pi * _ACCELEROMETER_HZ
    if instrument.order + at_origin.sum() != 2 or not at_origin.any() or not flat_to_rest:
        return instrument
    return replace(instrument, order=2, zeros=instrument.zeros[~at_origin], shape_known=True)


def _from_stages(
    response: stages.Response, chain: list[Any], unit: MotionUnit, nyquist_hz: float
) -> Instrument:
    overall = response.instrument_sensitivity
    if overall and overall.value:
        reference_hz = overall.frequency or 0.0
    else:
        reference_hz = next(filter(None, (s.stage_gain_frequency for s in reversed(chain))), 0.0)
    grid = _GRID * nyquist_hz
    gain, zeros, poles, unusual = 1 / unit.to_si, [], [], False
    rest = np.ones(grid.size, complex)
    for stage in chain:
        stage_gain, gain_hz = stage.stage_gain, stage.stage_gain_frequency or 0.0
        if overall and overall.value:
            stage_gain = stage_gain or None
        elif stage_gain is None and stage is chain[0]:
            raise MissingMetadata("the response gives no gain for the sensor, and no sensitivity")
        if stage_gain is None and len(chain) == 1:
            stage_gain, gain_hz = overall.value, reference_hz
        gain *= 1.0 if stage_gain is None else stage_gain
        # As in evalresp, a stage's own normalisation holds only at the reference frequency.
        rescale = stage_gain is not None and gain_hz != reference_hz
        if isinstance(stage, stages.PolesZerosResponseStage):
            rescale |= stage_gain is not None and stage.normalization_frequency != reference_hz
            if "LAPLACE" in stage.pz_transfer_function_type:
                factor, stage_zeros, stage_poles = _analogue(stage, gain_hz if rescale else None)
                gain *= factor
                zeros += stage_zeros
                poles += stage_poles
                continue
        shape = _digital_shape(stage, np.append(grid, gain_hz), rescale)
        if shape is None:
            unusual = True
        else:
            rest = rest * shape
    analogue = Instrument(unit.order, gain, np.array(zeros, complex), np.array(poles, complex))
    if unusual:
        with np.errstate(all="ignore"):
            rest = _by_evalresp(response, unit.order, grid) / analogue(grid, unit.order)
    phase = np.unwrap(np.angle(rest))
    return replace(
        analogue,
        filters=(grid, np.abs(rest)),
        phase_rad=phase if phase.any() else None,
        shape_known=bool(poles) or unusual or unit.order != 1,
    )


def _analogue(stage: Any, unity_hz: float | None) -> tuple[float, list[complex], list[complex]]:
    """The factor, zeros and poles of a Laplace stage, in rad/s."""
    scale = 2 * np.pi if "HERTZ" in stage.pz_transfer_function_type else 1.0
    zeros = [scale * complex(zero) for zero in stage.zeros]
    poles = [scale * complex(pole) for pole in stage.poles]
    if unity_hz is None:
        return stage.normalization_factor * scale ** (len(poles) - len(zeros)), zeros, poles
    with np.errstate(all="ignore"):
        factor = 1 / np.abs(rational(np.array([2j * np.pi * unity_hz]), zeros, poles))[0]
    return float(factor), zeros, poles


def _digital_shape(stage: Any, frequency_hz: Floats, rescale: bool) -> Floats | Complexes | None:
    """A digital stage's response, without its gain; None for a stage of an unusual kind.

    The last frequency is that of the gain, and is not returned.
    """
    rate = stage.decimation_input_sample_rate
    if type(stage) is stages.ResponseStage:
        return np.ones(1)
    if isinstance(stage, stages.PolesZerosResponseStage) and rate:
        z = np.exp(2j * np.pi * frequency_hz / rate)
        shape = stage.normalization_factor * rational(z, stage.zeros, stage.poles)
    elif (taps := _fir_taps(stage)) is not None and (rate or taps.size <= 1):
        if taps.size == 0:
            return np.ones(1)
        cycles = frequency_hz / (rate or 1.0)
        shape = np.interp(np.abs(cycles - np.round(cycles)), *_fir_amplitude(taps.tobytes()))
    else:
        return None
    return shape[:-1] / (abs(shape[-1]) if rescale else 1.0)


@lru_cache(maxsize=64)
def _fir_amplitude(taps: bytes) -> tuple[Floats, Floats]:
    """Amplitude against cycles a sample. A network's loggers share a few filters."""
    size = 1 << max(10, (2 * len(taps)).bit_length())
    return np.arange(size // 2 + 1) / size, np.abs(np.fft.rfft(np.frombuffer(taps), size))


def _fir_taps(stage: Any) -> Floats | None:
    if isinstance(stage, stages.FIRResponseStage):
        taps = np.array(stage.coefficients, dtype=np.float64)
        if stage.symmetry != "NONE":
            return np.concatenate([taps, taps[::-1][int(stage.symmetry == "ODD") :]])
    elif isinstance(stage, stages.CoefficientsTypeResponseStage) and not stage.denominator:
        taps = np.array(stage.numerator, dtype=np.float64)
    else:
        return None
    total = taps.sum()
    return taps / total if total and abs(total - 1) > _FIR_SUM_TOLERANCE else taps


def _by_evalresp(response: stages.Response, order: int, grid: Floats) -> Complexes:
    try:
        with own_filters():
            warnings.simplefilter("ignore")
            values = response.get_evalresp_response_for_frequencies(
                grid, ("DISP", "VEL", "ACC")[order], hide_sensitivity_mismatch_warning=True
            )
    except MemoryError:
        raise
    except Exception as error:  # evalresp's faults have no common class
        raise MissingMetadata(f"the response cannot be evaluated: {error}") from None
    return np.asarray(values)
