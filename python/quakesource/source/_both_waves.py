"""One result from those of the S and the P waves."""

from __future__ import annotations

from dataclasses import replace

from quakesource._domain import raised
from quakesource.source._result import SourceResult
from quakesource.source._size import with_size

# The two share most of their errors, so together they are no surer than the surer.
_P_WEIGHT = 1 / 3
_DISAGREE_MW = 0.5


def joined(s: SourceResult, p: SourceResult) -> SourceResult:
    """Mw is a weighted mean. The corner and all that follows from it stay those of S."""
    rejected = (
        *s.rejected,
        *(replace(e, reason=f"P: {e.reason}") for e in p.rejected if e not in s.rejected),
    )
    if p.mw is None:
        flags = s.flags + raised(no_p_waves=s.mw is not None)
        return replace(s, rejected=rejected, flags=flags)
    if s.mw is None:
        return replace(p, rejected=rejected, flags=(*p.flags, "no_s_waves"))
    assert s.mw_low is not None and s.mw_high is not None and s.moment_n_m
    shift = _P_WEIGHT * (p.mw - s.mw)
    factor = 10 ** (1.5 * shift)
    stations = [
        replace(each, weight=share * each.weight)
        for result, share in ((s, 1 - _P_WEIGHT), (p, _P_WEIGHT))
        for each in result.stations
    ]
    return with_size(
        replace(
            s,
            wave="both",
            mw=s.mw + shift,
            mw_low=s.mw_low + shift,
            mw_high=s.mw_high + shift,
            moment_n_m=factor * s.moment_n_m,
            apparent_stress_mpa=s.apparent_stress_mpa and s.apparent_stress_mpa / factor,
            fc_p_hz=p.fc_hz,
            flags=s.flags + raised(waves_disagree=abs(p.mw - s.mw) > _DISAGREE_MW),
            stations=tuple(stations),
            rejected=rejected,
        )
    )
