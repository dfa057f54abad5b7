"""The one response through which simulated records are passed."""

from __future__ import annotations

from obspy.core.inventory import Response

from quakesource._base import InputError, StrPath, is_path
from quakesource.io._objects import wrong_type
from quakesource.io._stations._read import read_stations


def load_response(instrument: Response | StrPath) -> Response:
    """ObsPy's response as it is, or the only one in some station metadata."""
    if isinstance(instrument, Response):
        return instrument
    if not is_path(instrument):
        raise wrong_type("instrument", instrument, "an ObsPy Response")
    channels = [c for network in read_stations(instrument) for station in network for c in station]
    responses = [channel.response for channel in channels if channel.response]
    if not responses or any(response != responses[0] for response in responses):
        raise InputError(f"{instrument} must hold one response, but holds {len(responses)}")
    return responses[0]
