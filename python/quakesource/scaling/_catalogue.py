"""The scaling laws of a catalogue of source parameters."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import numpy as np

from quakesource._base import (
    Floats,
    InputError,
    Mask,
    NoResultError,
    longest_run,
    path_name,
    warn,
)
from quakesource._domain import Columns, brune
from quakesource._run import with_options
from quakesource.scaling import _lines as lines
from quakesource.scaling._fmax import fmax_trends, split_variance
from quakesource.scaling._laws import fit_law, judge_trend
from quakesource.scaling._lines import Estimate, Line
from quakesource.scaling._measurements import (
    CORNER,
    STRESS,
    corners,
    drop_inverted_intervals,
    has_intervals,
    mw_variance,
    stress_drops,
)
from quakesource.scaling._result import FLAGS, ScalingResult
from quakesource.scaling._settings import Settings
from quakesource.scaling._tables import as_columns, subset

# The share of unresolved values above which leaving them out matters.
_TOLERATED = 0.05
# Well beyond the stress drops that have been reported.
_STRESS_MPA = (1e-5, 1e4)


@with_options(Settings)
def fit_scaling(events: Any, stations: Any = None, *, settings: Settings) -> ScalingResult:
    """Fit how corner frequency, stress drop and fmax scale over a catalogue.

    Parameters
    ----------
    events : path, SourceCatalog, DataFrame, or sequence of rows or of `SourceResult`
        A path is the folder that `quakesource source` wrote, or a table. A frame or a list has
        a row for each event, with `moment_n_m` or `mw`, and any of `id`, `fc_hz`,
        `stress_drop_mpa`, `fmax_hz`, `depth_km`, `velocity_km_s`, `catalog_magnitude` and
        `catalog_magnitude_type`. An unresolved corner has no `fc_hz`, and may have a limit in
        `fc_low_hz` or `fc_high_hz`; likewise `stress_drop_low_mpa` and `stress_drop_high_mpa`.
        Beside a value, these are its 90% interval, which weighs it, as do `mw_sigma` or `mw_low`
        and `mw_high`. `radius_constant` is k in radius = k β / fc; by default, Brune's.
    stations : path, DataFrame or sequence of rows, optional
        A row for each record: `event` (an `id`), `station`, `fmax_hz` and perhaps `distance_km`
        and `wave`. By default, the `stations` that each event holds.

    Returns
    -------
    ScalingResult

    Examples
    --------
    >>> corners = {2: 21.0, 3: 6.0, 4: 2.1, 5: 0.6, 6: 0.2}
    >>> result = fit_scaling([{"mw": mw, "fc_hz": fc} for mw, fc in corners.items()])
    >>> round(result.exponent.value, 2), result.exponent_p_value > 0.05
    (-2.97, True)
    """
    table, records = _chosen(*as_columns(events, stations), *settings.mw_range)
    drop_inverted_intervals(table)
    weighted = has_intervals(table)
    assumed = _derive_stress(table, settings.velocity_km_s)
    _warn_of_impossible_stress(table)
    mw, resolved = table["mw"], np.isfinite(table["fc_hz"])
    log_moment, log_stress = np.log10(table["moment_n_m"]), np.log10(table["stress_drop_mpa"])

    # Moment is known far better than fc, so fc is regressed on it and the slope inverted.
    corner = lines.least_squares(log_moment, np.log10(table["fc_hz"]))
    p_value = lines.p_value(corner, -1 / 3) if corner else None
    biased, sound_range = _selection(mw, resolved) if corner else (False, None)
    stress, stress_sigma = _geometric_mean(log_stress[np.isfinite(log_stress)])
    by_moment = lines.least_squares(log_moment, log_stress)
    by_depth = lines.least_squares(table["depth_km"], log_stress, holding=log_moment)

    of_mw, of_corner = mw_variance(table), corners(table)
    of_stress, of_moment = stress_drops(table, of_corner), 1.5**2 * of_mw
    size_law = fit_law(of_stress, log_moment, of_moment)
    depth_law = fit_law(of_stress, log_moment, of_moment, table["depth_km"])
    blanks = bool(size_law or depth_law) and _selection(mw, np.isfinite(of_stress.y))[0]
    size_trend = judge_trend(size_law, by_moment, blanks_matter=blanks, terms=2)
    depth_trend = judge_trend(depth_law, by_depth, blanks_matter=blanks, terms=3)
    if weighted:
        if corner_law := fit_law(of_corner, log_moment, of_moment):
            corner, p_value = corner_law.line, corner_law.p_value(-1 / 3)
            biased = _selection(mw, np.isfinite(of_corner.y))[0]
        if size_law:
            by_moment = size_law.line
            stress, stress_sigma = _antilog(size_law.mean), size_law.scatter
        by_depth = depth_law.line if depth_law else None
    exponent = _inverse(corner)
    kind, of_kind = commonest_type(table)
    # The catalogue's magnitude is taken to err as a typical Mw does.
    weights = 1 / (of_mw + (of_mw.mean() or 1))
    magnitudes = lines.orthogonal(
        table["catalog_magnitude"][of_kind], mw[of_kind], weights[of_kind]
    )

    has_fmax = np.isfinite((records if records["event"].size else table)["fmax_hz"])
    every_record, records = records, subset(records, np.isfinite(records["fmax_hz"]))
    variance = split_variance(records)
    fmax_vs_mw, fmax_vs_distance = fmax_trends(records, mw)
    if variance is None and (
        line := lines.least_squares(mw, np.log10(_event_fmax(table, records)))
    ):
        fmax_vs_mw = line.slope

    any_fmax = has_fmax.any() or np.isfinite(table["fmax_hz"]).any()
    raised = {
        "few_corners": corner is None,
        "exponent_unbounded": corner and not exponent,
        "narrow_range": corner and np.ptp(mw[resolved] if resolved.any() else mw) < 1,
        "selection_may_bias": biased,
        "mostly_limits": weighted and size_law and size_law.mostly_limits,
        "few_stress_drops": by_moment is None,
        "few_depths": by_depth is None,
        "few_magnitudes": magnitudes is None,
        "mixed_magnitude_types": np.isfinite(table["catalog_magnitude"][~of_kind]).any(),
        "mixed_radius_constants": np.ptp(np.log(radius_constants(table))) > 0.01,
        "velocity_assumed": assumed,
        "no_fmax": not any_fmax,
        "few_fmax": any_fmax and variance is None,
        "no_fmax_trend": any_fmax and not (fmax_vs_mw and fmax_vs_distance),
        "fmax_often_unresolved": any_fmax and (~has_fmax).mean() > _TOLERATED,
    }
    if biased:
        remedy = "Treat the exponent with caution."
        if sound_range:
            remedy = "They are rare from Mw {:.2f} to {:.2f}: fit that range.".format(*sound_range)
        warn(f"{FLAGS['selection_may_bias']} {remedy}")
    inputs = {"results": path_name(events), "stations": path_name(stations)}
    return ScalingResult(
        event_count=mw.size,
        unresolved_count=int((~resolved).sum()),
        exponent=exponent,
        exponent_p_value=p_value,
        corner_vs_moment=corner,
        resolved_mw_range=sound_range,
        stress_drop_mpa=stress,
        stress_sigma_log10=stress_sigma,
        stress_vs_moment=by_moment,
        stress_vs_depth=by_depth,
        catalog_magnitude_type=kind or None,
        mw_vs_catalog=magnitudes,
        fmax_vs_mw=fmax_vs_mw,
        fmax_vs_distance=fmax_vs_distance,
        fmax_variance=variance,
        flags=tuple(flag for flag, holds in raised.items() if holds),
        weighted=weighted,
        size_trend=size_trend,
        depth_trend=depth_trend,
        _events=table,
        _records=every_record,
    )._made_with(inputs | settings.recorded())


def _chosen(table: Columns, records: Columns, low: float, high: float) -> tuple[Columns, Columns]:
    """The events that have a size in the range, each with both Mw and moment, and their records."""
    mw, moment = table["mw"], table["moment_n_m"]
    has_mw, has_moment = np.isfinite(mw), np.isfinite(moment)
    implied = np.full(mw.size, np.nan)
    implied[has_moment] = brune.moment_magnitude(moment[has_moment])
    if (apart := np.flatnonzero(abs(implied - mw) > 1)).size:
        row = apart[0]
        raise InputError(
            f"event {table['id'][row]!r} has Mw {mw[row]:g}, but its moment of {moment[row]:.3g} "
            f"N m means {implied[row]:.1f}; correct the value, or the unit of the moment"
        )
    mw[~has_mw] = implied[~has_mw]
    moment[has_mw & ~has_moment] = brune.seismic_moment_n_m(mw[has_mw & ~has_moment])
    if not (sized := has_mw | has_moment).any():
        raise NoResultError("no event has a value for moment_n_m or mw")
    if not sized.all():
        message = (
            f"passed over {(~sized).sum():,} of {mw.size:,} events, which have no moment or Mw"
        )
        warn(message)
    if not (kept := (mw >= low) & (mw <= high)).any():
        raise NoResultError(f"no event has Mw between {low:g} and {high:g}")
    records = subset(records, kept[records["event"]])
    records["event"] = (np.cumsum(kept) - 1)[records["event"]]
    return subset(table, kept), records


def _warn_of_impossible_stress(table: Columns) -> None:
    stress = table["stress_drop_mpa"]
    if (rows := np.flatnonzero((stress < _STRESS_MPA[0]) | (stress > _STRESS_MPA[1]))).size:
        message = (
            f"{rows.size:,} of {stress.size:,} events have an impossible stress drop, such as "
            f"{stress[rows[0]]:.2g} MPa for {str(table['id'][rows[0]])!r}; check the units of "
            "moment, corner and stress"
        )
        warn(message)


def _derive_stress(table: Columns, velocity_km_s: float) -> bool:
    """Fill in stress drops and their limits from the corners. True if a velocity was assumed."""
    limited = np.isnan(table["fc_hz"]) & np.isfinite(
        np.fmin(table["fc_low_hz"], table["fc_high_hz"])
    )
    # A stress drop that rests on a limit of fc is itself a limit.
    stated = np.where(limited, table["stress_drop_mpa"], np.nan)
    table["stress_drop_mpa"][limited] = np.nan
    for corner, stress in (
        ("fc_low_hz", "stress_drop_low_mpa"),
        ("fc_high_hz", "stress_drop_high_mpa"),
    ):
        rows = np.isfinite(stated + table[corner])
        table[stress][rows] = stated[rows]
    lacking = np.isnan([table[name] for name in STRESS]).all(axis=0)
    unknown = np.isnan(table["velocity_km_s"])
    table["velocity_km_s"][unknown] = velocity_km_s
    for corner, stress in zip(CORNER, STRESS, strict=True):
        rows = lacking & np.isfinite(table[corner])
        radius = (1e3 * radius_constants(table) * table["velocity_km_s"] / table[corner])[rows]
        table[stress][rows] = brune.stress_drop_mpa(table["moment_n_m"][rows], radius)
    return bool((lacking & unknown & np.isfinite(table["fc_hz"])).any())


def radius_constants(table: Columns) -> Floats:
    stated = table.get("radius_constant", np.nan)
    return np.where(np.isnan(stated), brune.RADIUS_CONSTANT, stated)


def _inverse(line: Line | None) -> Estimate | None:
    if line is None:
        return None
    low, high = line.slope.low, line.slope.high
    if low is None or high is None or low * high < 1e-18:
        return None
    return Estimate(1 / line.slope.value, 1 / high, 1 / low)


def _selection(mw: Floats, resolved: Mask) -> tuple[bool, tuple[float, float] | None]:
    """Whether any class of size lacks many corners, and the longest range of those that do not."""
    classes = np.array_split(np.argsort(mw, kind="stable"), min(10, max(2, mw.size // 20)))
    sound = np.array([(~resolved[rows]).mean() <= _TOLERATED for rows in classes])
    if sound.all():
        return False, None
    best = classes[longest_run(sound)]
    if not best or (rows := np.concatenate(best)).size < lines.FEWEST_EVENTS:
        return True, None
    # The range offered must pass the same check, whose classes are then finer.
    biased, narrower = _selection(mw[rows], resolved[rows])
    return True, narrower if biased else (float(mw[rows[0]]), float(mw[rows[-1]]))


def _geometric_mean(logs: Floats) -> tuple[Estimate | None, float | None]:
    if logs.size < lines.FEWEST_EVENTS:
        return None, None
    sigma = float(logs.std(ddof=1))
    mean = lines.interval(logs.mean(), sigma / math.sqrt(logs.size), logs.size - 1)
    return _antilog(mean), sigma


def _antilog(logs: Estimate) -> Estimate:
    return Estimate(*(10**each for each in vars(logs).values()))


def commonest_type(table: Columns) -> tuple[str, Mask]:
    """The commonest type of catalogue magnitude, and the events that have one of it."""
    typed = table["catalog_magnitude_type"]
    # Case carries no meaning, except between mb and the broadband mB.
    kinds = np.where(typed == "mB", typed, np.strings.lower(typed))
    known = np.isfinite(table["catalog_magnitude"])
    if not known.any():
        return "", known
    rows = known & (kinds == Counter(kinds[known].tolist()).most_common(1)[0][0])
    return str(typed[rows][0]), rows


def _event_fmax(table: Columns, records: Columns) -> Floats:
    """Each event's own fmax, or else the geometric mean over its records."""
    size = table["mw"].size
    counts = np.bincount(records["event"], minlength=size)
    sums = np.bincount(records["event"], np.log(records["fmax_hz"]), size)
    means = np.exp(sums / np.where(counts, counts, np.nan))
    return np.where(np.isnan(table["fmax_hz"]), means, table["fmax_hz"])
