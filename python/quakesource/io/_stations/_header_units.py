"""The unit that a record's header gives its samples, and what the samples say to that."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from obspy import Trace

from quakesource._domain import (
    Dispute,
    Instrument,
    MissingMetadata,
    MotionUnit,
    Reading,
    corrected,
    motion_unit,
    steps_by_counts,
)

# SAC's idep, whose standard unit is the nanometre.
_SAC_UNITS = {6: "nm", 7: "nm/s", 8: "nm/s2"}
# The wrong one of two gains this close costs no more than a site may.
CLOSE_GAINS = 2.1


def header_of(trace: Trace) -> dict[str, Any]:
    """A trace's header as a dictionary: `Stats` is slow to find that a key is missing."""
    return vars(trace.stats)


def holds_counts(trace: Trace) -> bool:
    if trace.data.dtype.kind != "f":
        return True
    samples = np.asarray(trace.data[:: max(1, trace.stats.npts // 1000)])
    return bool(np.all((samples == np.round(samples)) | np.isnan(samples)))


def sac_scale(trace: Trace) -> float:
    """Over 1 where a data centre has written counts, with their sensitivity here."""
    return float(header_of(trace).get("sac", {}).get("scale", 1.0))


def spelt_unit(trace: Trace) -> str | None:
    """The unit of the samples, where the file spells it out."""
    header = header_of(trace)
    if "knet" in header:
        return "gal"
    texts = [header.get("units"), header.get("saf", {}).get("units")]
    if sac_scale(trace) <= 1:  # else kuser0 is the sensitivity's unit
        texts.append(header.get("sac", {}).get("kuser0"))
    return next((text for text in texts if isinstance(text, str) and motion_unit(text)), None)


def implied_unit(trace: Trace) -> str | None:
    """The unit that SAC's idep stands for."""
    return _SAC_UNITS.get(header_of(trace).get("sac", {}).get("idep"))


def header_unit(trace: Trace) -> MotionUnit | None:
    if "saf" in header_of(trace):
        return motion_unit(trace.stats.saf.get("units", ""))
    if stated := motion_unit(header_of(trace).get("sac", {}).get("kuser0", "")):
        return stated
    standard = motion_unit(implied_unit(trace))
    # Many programs set idep but write metres. In nanometres, a record exceeds ten.
    if standard and not holds_counts(trace) and np.ptp(trace.data) < 10:
        raise MissingMetadata(
            "the SAC header implies nanometres, but the samples are too small for that; "
            "give their unit (--units)"
        )
    return standard


def may_be_counts(trace: Trace) -> bool:
    return holds_counts(trace) or steps_by_counts(trace.data)


def against_header(trace: Trace, response: Instrument, unit: MotionUnit) -> Instrument:
    """Samples that look like counts and have a `response`, though their header gives a `unit`."""
    if sac_scale(trace) > 1:
        return response
    text, as_stated = spelt_unit(trace) or implied_unit(trace), corrected(unit)
    # Corrected samples may be rounded to whole numbers, but are hardly shifted afterwards.
    hint = None if holds_counts(trace) else "its samples, which step by whole counts"
    own = response.dispute.readings if response.dispute else [Reading(response, "", "")]
    readings = [
        Reading(
            each.instrument, " by ".join(filter(None, ("counts", each.name))), "unit_disputed", hint
        )
        for each in own
    ]
    readings.append(Reading(as_stated, f"the header's {text}", "unit_disputed"))
    probe_hz = np.array([0.1 * trace.stats.sampling_rate])
    ratio = abs(response(probe_hz, unit.order)[0]) / as_stated.gain
    dispute = Dispute(
        tuple(readings),
        f"its header says {text}, but its samples look like counts, and have a response",
        f"give --units {text} or --units counts",
        response.dispute is None and 1 / CLOSE_GAINS < ratio < CLOSE_GAINS,
    )
    return replace(response, dispute=dispute)
