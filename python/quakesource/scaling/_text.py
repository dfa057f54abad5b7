"""The scaling laws of a catalogue, in words and tables."""

from __future__ import annotations

from quakesource._page import Headline, Stat, Table, counted, decimals, figures, format_stats
from quakesource.scaling._fmax import FmaxVariance
from quakesource.scaling._laws import Trend
from quakesource.scaling._lines import CONFIDENCE, SIGNIFICANCE, Estimate, Line
from quakesource.scaling._result import FLAGS, ScalingResult

_UNKNOWN = "undetermined"
_VERDICTS = {
    "survives": "{way}",
    "does_not_survive": "not shown",
    "no_trend": "none found",
    "undetermined": _UNKNOWN,
}
_FINDINGS = {
    "survives": "Stress drop {way} with {what}, and the trend survives the band limits.",
    "does_not_survive": "The resolved events alone show a trend of stress drop with {what}, but it "
    "does not survive the band limits and the errors.",
    "no_trend": "No trend of stress drop with {what} is found.",
    "undetermined": "Stress drop seems to change with {what}, but too few events are resolved to "
    "tell whether that survives the band limits.",
}


def _span(estimate: Estimate, form: str = "z.2f") -> str:
    ends = ("unbounded" if e is None else format(e, form) for e in (estimate.low, estimate.high))
    return " to ".join(ends)


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {figures(value, 2)}"


def _trends(result: ScalingResult) -> list[tuple[str, Trend, str]]:
    """What each trend is with, and the way that it runs."""
    return [
        (what, trend, "rises" if trend.with_limits.slope.value > 0 else "falls")
        for what, trend in (("size", result.size_trend), ("depth", result.depth_trend))
        if trend
    ]


def findings(result: ScalingResult) -> list[str]:
    trends = _trends(result)
    said = [_FINDINGS[trend.verdict].format(what=what, way=way) for what, trend, way in trends]
    if any(trend.verdict == "survives" and not trend.limit_count for _, trend, _ in trends):
        said.append("No event is a limit; any left out of the table beforehand could fake a trend.")
    return said


def headline(result: ScalingResult) -> Headline:
    return Headline(
        "Source scaling", _heading(result), _answer(result), [*findings(result), *_cautions(result)]
    )


def _heading(result: ScalingResult) -> str:
    mw, resolved = result._events["mw"], result.event_count - result.unresolved_count
    return (
        f"{counted(result.event_count, 'event')} of Mw {mw.min():.1f} to {mw.max():.1f}, "
        f"{resolved:,} with a resolved corner. Intervals are {CONFIDENCE:.0%}."
    )


def _answer(result: ScalingResult) -> list[Stat]:
    exponent, stress, p = result.exponent, result.stress_drop_mpa, result.exponent_p_value
    stats = [
        Stat("Exponent of fc in M0", decimals(exponent.value), _span(exponent))
        if exponent
        else Stat("Exponent of fc in M0", _UNKNOWN)
    ]
    if p is not None:
        verdict = "rejected" if p < SIGNIFICANCE else "not rejected"
        doubt = "; selection may bias it" * ("selection_may_bias" in result.flags)
        stats.append(Stat(f"Exponent of -3, at {SIGNIFICANCE:.0%}", verdict, _p(p) + doubt))
    if stress:
        note = f"{_span(stress, '.3g')}; scatter {decimals(result.stress_sigma_log10)} in log10"
        stats.append(Stat("Mean stress drop", f"{figures(stress.value)} MPa", note))
    for what, trend, way in _trends(result):
        note = f"{_p(trend.p_value)}, counting {counted(trend.limit_count, 'limit')}"
        stats.append(
            Stat(f"Stress drop with {what}", _VERDICTS[trend.verdict].format(way=way), note)
        )
    if split := result.fmax_variance:
        stats.append(
            Stat("Control of fmax", split.control or _UNKNOWN, f"mean {figures(split.mean_hz)} Hz")
        )
        for name, share in (("sites", split.site_share), ("events", split.event_share)):
            stats.append(Stat(f"fmax variance: {name}", f"{share.value:.0%}", _span(share, ".0%")))
    return stats


def _other_line(result: ScalingResult, trend: Trend | None) -> tuple[str, Line | None]:
    """The line of a trend that the result's own is not."""
    if result.weighted:
        return "the same, resolved events alone", trend.resolved_only if trend else None
    return "the same, with the limits", trend.with_limits if trend and trend.limit_count else None


def fit_table(result: ScalingResult) -> Table:
    rows = []
    for name, line in (
        ("log fc on log M0", result.corner_vs_moment),
        ("log stress drop on log M0", result.stress_vs_moment),
        _other_line(result, result.size_trend),
        ("log stress drop on depth (km)", result.stress_vs_depth),
        _other_line(result, result.depth_trend),
        (f"Mw on {result.catalog_magnitude_type or 'catalogue magnitude'}", result.mw_vs_catalog),
    ):
        if line:
            slope = [decimals(line.slope.value, 3), _span(line.slope, "z.3f")]
            rest = [decimals(line.intercept, 3), decimals(line.sigma), f"{line.count:,}"]
            rows.append([name, *slope, *rest])
    for name, trend in (("Mw", result.fmax_vs_mw), ("log distance", result.fmax_vs_distance)):
        if trend:
            slope = [decimals(trend.value, 3), _span(trend, "z.3f")]
            rows.append([f"log fmax on {name}", *slope, "-", "-", "-"])
    return Table(["Fit", "Slope", "Interval", "Intercept", "Scatter", "Events"], rows)


def site_table(split: FmaxVariance) -> Table:
    rows = [
        [
            s.station,
            f"{s.records:,}",
            figures(s.fmax_hz),
            *map(decimals, (s.term_log10, s.term_sigma)),
        ]
        for s in split.sites
    ]
    return Table(["Station", "Records", "fmax (Hz)", "Term (log10)", "Its error"], rows)


def _cautions(result: ScalingResult) -> list[str]:
    # The selection has a warning of its own, with the remedy.
    return [FLAGS[flag] for flag in result.flags if flag != "selection_may_bias"]


def summary(result: ScalingResult) -> str:
    table = fit_table(result)
    notes = "\n".join(f"Note: {caution}" for caution in _cautions(result))
    blocks = [
        _heading(result),
        format_stats(_answer(result)),
        "\n".join(findings(result)),
        str(table) if table.rows else "",
        notes,
    ]
    return "\n\n".join(filter(None, blocks))
