"""Build ObsPy responses from poles, zeros and a gain."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from obspy.core.inventory import InstrumentSensitivity, PolesZerosResponseStage, Response


def _amplitude(
    poles: Sequence[complex], zeros: Sequence[complex], frequency_hz: ArrayLike
) -> NDArray[np.float64]:
    s = 2j * np.pi * np.asarray(frequency_hz)[..., None]
    with np.errstate(all="ignore"):
        return np.abs(np.prod(s - np.array(zeros), axis=-1) / np.prod(s - np.array(poles), axis=-1))


def passband_hz(poles: Sequence[complex], zeros: Sequence[complex]) -> float:
    """The middle of the flattest decade from 0.01 to 1000 Hz, where a quoted gain holds."""
    if not poles and not zeros:
        return 1.0
    frequency_hz = np.logspace(-2, 3, 51)
    with np.errstate(all="ignore"):
        level = np.log(_amplitude(poles, zeros, frequency_hz))
        spread = np.ptp(np.lib.stride_tricks.sliding_window_view(level, 11), axis=-1)
    return float(frequency_hz[5 + np.argmin(np.nan_to_num(spread, nan=np.inf))])


def normalises(
    factor: float, poles: Sequence[complex], zeros: Sequence[complex], frequencies_hz: ArrayLike
) -> bool:
    """Whether A0 brings the poles and zeros near to one at any of some frequencies."""
    levels = abs(factor) * _amplitude(poles, zeros, frequencies_hz)
    return bool(((levels > 0.8) & (levels < 1.25)).any())


def pole_zero_response(
    poles: Sequence[complex],
    zeros: Sequence[complex],
    *,
    gain: float,
    normalisation: float | None,
    frequency_hz: float,
    input_unit: str,
) -> Response:
    """The response ``gain * normalisation * prod(s - zeros) / prod(s - poles)``, s in rad/s.

    Without a normalisation, `gain` is the amplitude at `frequency_hz`. Either way the stage is
    scaled to one at that frequency, so that its gain is the true sensitivity there.
    """
    amplitude = float(_amplitude(poles, zeros, frequency_hz))
    sensitivity = gain if normalisation is None else gain * normalisation * amplitude
    if not (0 < amplitude < np.inf and 0 < abs(sensitivity) < np.inf):
        raise ValueError(f"the response is zero or infinite at {frequency_hz:g} Hz")
    stage = PolesZerosResponseStage(
        stage_sequence_number=1,
        stage_gain=sensitivity,
        stage_gain_frequency=frequency_hz,
        input_units=input_unit,
        output_units="COUNTS",
        pz_transfer_function_type="LAPLACE (RADIANS/SECOND)",
        normalization_frequency=frequency_hz,
        normalization_factor=1 / amplitude,
        zeros=list(zeros),
        poles=list(poles),
    )
    return Response(
        instrument_sensitivity=InstrumentSensitivity(
            sensitivity, frequency_hz, input_unit, "COUNTS"
        ),
        response_stages=[stage],
    )
