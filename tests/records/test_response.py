import warnings

import numpy as np
import obspy
import pytest
from obspy.core.inventory import response as stages

from quakesource import io
from quakesource._domain._rejection import MissingMetadata
from quakesource._domain._unit import MotionUnit, motion_unit
from quakesource.io._stations._metadata import Metadata
from quakesource.io._stations._response import from_response


def worst_error(response, rate_hz):
    instrument = from_response(response, rate_hz)
    frequency = np.geomspace(0.01, instrument.highest_hz(rate_hz / 2), 120)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        reference = response.get_evalresp_response_for_frequencies(
            frequency, "VEL", hide_sensitivity_mismatch_warning=True
        )
    return np.abs(np.abs(instrument(frequency, 1) / reference) - 1).max()


@pytest.mark.filterwarnings("ignore::quakesource.QuakesourceWarning")
def test_every_shared_response_agrees_with_evalresp(shared):
    errors = {}
    for folder in (shared / "waveforms").glob("*/"):
        inventory = io.stations_in_waveform_files([folder / "waveforms"])
        if (folder / "stations").exists():
            inventory = io.read_stations(folder / "stations")
        metadata = Metadata(inventory, None)
        for trace in io.read_waveforms(folder / "waveforms"):
            for channel in metadata._channels(trace, trace.stats.starttime):
                if channel.response and channel.response.response_stages:
                    error = worst_error(channel.response, trace.stats.sampling_rate)
                    errors[folder.name, trace.id] = error
    assert len({name for name, _ in errors}) >= 18
    assert max(errors.values()) < 0.01, max(errors, key=errors.get)


def geophone(units="M/S", **changes):
    response = stages.Response.from_paz(
        [0j, 0j], [-4.44 + 4.44j, -4.44 - 4.44j], 4e8, 10.0, "M/S", "COUNTS", 10.0
    )
    response.response_stages[0].input_units = response.instrument_sensitivity.input_units = units
    for name, value in changes.items():
        setattr(response.response_stages[0], name, value)
    return response


@pytest.mark.parametrize(
    "response",
    [
        geophone(),
        geophone("NM/S"),
        geophone("CM/S**2"),
        geophone(pz_transfer_function_type="LAPLACE (HERTZ)"),
        geophone(normalization_factor=3.0),
        geophone(normalization_factor=3.0, normalization_frequency=0.5),
        geophone(stage_gain_frequency=0.3),
        *(channel.response for channel in obspy.read_inventory().select(channel="*Z")[1][-1]),
    ],
)
def test_conventions_of_stages_agree_with_evalresp(response):
    assert worst_error(response, 200.0) < 0.002


def test_an_unusual_stage_falls_back_on_evalresp():
    response = geophone()
    timing = {"input_sample_rate": 100.0, "factor": 1, "offset": 0, "delay": 0, "correction": 0}
    recursive = stages.CoefficientsTypeResponseStage(
        *(2, 1.0, 10.0, "COUNTS", "COUNTS", "DIGITAL"),
        numerator=[0.99, -0.99],
        denominator=[1, -0.98],
        **{f"decimation_{name}": value for name, value in timing.items()},
    )
    response.response_stages.append(recursive)
    assert worst_error(response, 100.0) < 0.002


@pytest.mark.parametrize(
    ("response", "reason"),
    [(geophone("PA"), "not ground motion"), (geophone(stage_gain=0), "no gain")],
)
def test_invalid_responses_are_refused(response, reason):
    response.instrument_sensitivity = None
    with pytest.raises(MissingMetadata, match=reason):
        from_response(response, 100.0)


def test_the_epoch_of_the_event_is_used():
    trace, metadata = obspy.read()[0], Metadata(obspy.read_inventory(), None)
    del trace.stats.response
    gains = [
        abs(metadata.instrument(trace, obspy.UTCDateTime(year, 6, 1))(np.array([5.0]), 1)[0])
        for year in (2005, 2009)
    ]
    assert gains == pytest.approx([4e8, 2.5e9], rel=0.06)
    with pytest.raises(MissingMetadata, match="no epoch of the response covers 1990-06-01"):
        metadata.instrument(trace, obspy.UTCDateTime(1990, 6, 1))


@pytest.mark.parametrize(
    ("header", "scale", "expected"),
    [
        ({"idep": 7}, 1e4, (1, 1e9)),
        ({"idep": 8, "kuser0": "cm/s^2"}, 1, (2, 100)),
        ({"idep": 7}, 1e-5, "nanometres"),
        ({"idep": 5}, 1e-5, "no response"),
    ],
)
def test_units_from_sac_headers(header, scale, expected):
    trace = obspy.Trace(scale * np.sin(np.arange(99.0)), {"sac": header})
    metadata = Metadata(None, None)
    if isinstance(expected, str):
        with pytest.raises(MissingMetadata, match=expected):
            metadata.instrument(trace, trace.stats.starttime)
    else:
        instrument = metadata.instrument(trace, trace.stats.starttime)
        assert (instrument.order, instrument.gain) == pytest.approx(expected)


def test_counts_are_not_mistaken_for_the_unit_of_their_sensitivity():
    trace = obspy.Trace(np.arange(99.0), {"sac": {"kuser0": "M/S", "scale": 6e8}})
    assert Metadata(None, None).instrument(trace, trace.stats.starttime).gain == 6e8


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("M/S**2", (2, 1)),
        ("cm/sec/sec", (2, 0.01)),
        ("m s^-1", (1, 1)),
        ("µm/s", (1, 1e-6)),
        ("Nanometers per second", (1, 1e-9)),
        ("m/s²", (2, 1)),
        ("Gal", (2, 0.01)),
        ("g", (2, 9.80665)),
        ("mm", (0, 1e-3)),
        ("counts", None),
        ("m/m", None),
        ("ms", None),
    ],
)
def test_spellings_of_units(text, unit):
    assert motion_unit(text) == (unit and MotionUnit(*unit))
