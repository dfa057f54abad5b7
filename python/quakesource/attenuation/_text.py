"""The words and tables of `attenuation`."""

from __future__ import annotations

from itertools import pairwise

from quakesource._page import (
    Headline,
    Stat,
    Table,
    counted,
    decimals,
    figures,
    format_stats,
    with_unit,
)
from quakesource.attenuation._result import AttenuationResult


def headline(result: AttenuationResult) -> Headline:
    return Headline("Regional attenuation", f"{_scope(result)}.", _answer(result))


def _scope(result: AttenuationResult) -> str:
    ends = sorted({result.frequency_hz[0], result.frequency_hz[-1]})
    band = f"{' to '.join(f'{each:.3g}' for each in ends)} Hz"
    return (
        f"A {result.form} curve through {result.records:,} {result.component} records of "
        f"{counted(len(result.events), 'event')} at {counted(len(result.sites), 'station')}, {band}"
    )


def _interval(ends: tuple[float, float] | None, digits: int) -> str:
    return "" if ends is None else f"90%: {ends[0]:z.{digits}f} to {ends[1]:z.{digits}f}"


def _answer(result: AttenuationResult) -> list[Stat]:
    stats, edges = [], pairwise([None, *result.hinges_km, None])
    for b, ends, (low, high) in zip(
        result.spreading, result.spreading_intervals, edges, strict=True
    ):
        where = f" beyond {low:g} km" if low else ""
        where = f"{f' {low:g}' if low else ''} to {high:g} km" if high else where
        stats.append(Stat(f"Spreading{where}", decimals(b), _interval(ends, 2)))
    if result.hinge_ranges_km:
        ranges = " and ".join(f"{low:g}-{high:g}" for low, high in result.hinge_ranges_km)
        stats.append(
            Stat(
                "Hinges found",
                f"{', '.join(f'{km:g}' for km in result.hinges_km)} km",
                f"{ranges} km fit as well",
            )
        )
    notes = [f"median of {counted(result.stress_events, 'event')}"] if result.stress_events else []
    notes += [] if result.kappa_s is None else [f"kappa {result.kappa_s:g} s"]
    exponent = "unresolved" if result.q_exponent is None else decimals(result.q_exponent)
    return [
        *stats,
        Stat("Q0", with_unit(result.q0, ""), _interval(result.q0_interval, 0)),
        Stat("Exponent of Q", exponent, _interval(result.q_exponent_interval, 2)),
        Stat(
            "Mean absolute residual",
            decimals(result.mean_abs_residual, 3),
            f"sigma {result.sigma:.2f}, in log10",
        ),
        Stat(
            "Stress parameter",
            with_unit(result.stress_drop_mpa, "MPa", 2),
            "; ".join(notes),
        ),
    ]


def frequency_table(result: AttenuationResult) -> Table:
    own = any(each.own_spreading for each in result.frequencies)
    names = [f"Own b{i + 1}" for i in range(len(result.spreading))]
    header = ["f (Hz)", "Records", "Q", "From", "To", "Mean abs. residual"] + [
        *names,
        "Own Q",
    ] * own
    rows = [
        [
            figures(each.frequency_hz),
            f"{each.records:,}",
            *map(figures, (each.q, each.q_low, each.q_high)),
            decimals(each.mean_abs_residual, 3),
        ]
        + [*map(decimals, each.own_spreading or [None] * len(names)), figures(each.own_q)] * own
        for each in result.frequencies
    ]
    return Table(header, rows)


def shown_frequencies(result: AttenuationResult) -> list[int]:
    """The places of four frequencies, spread over those that are well recorded."""
    most = max(each.records for each in result.frequencies)
    good = [i for i, each in enumerate(result.frequencies) if each.records >= most / 2]
    return sorted({good[round(step * (len(good) - 1) / 3)] for step in range(4)})


def site_table(result: AttenuationResult) -> Table:
    shown = shown_frequencies(result)
    header = [
        "Station",
        "Records",
        *(f"{result.frequency_hz[i]:.2g} Hz" for i in shown),
        "Scatter",
        "Reference",
    ]
    rows = [
        [
            s.station,
            str(s.records),
            *(decimals(s.log_amplification[i]) for i in shown),
            decimals(s.sigma),
            "yes" * s.reference,
        ]
        for s in result.sites
    ]
    return Table(header, rows)


def event_table(result: AttenuationResult) -> Table:
    header = [
        "Event",
        "Records",
        "Mw",
        "Given Mw",
        "fc (Hz)",
        "Stress (MPa)",
        "fa (Hz)",
        "fb (Hz)",
        "Flags",
    ]
    rows = [
        [
            e.id,
            str(e.records),
            decimals(e.mw),
            decimals(e.catalog_mw, 1),
            figures(e.fc_hz, 2),
            figures(e.stress_drop_mpa, 2),
        ]
        + [figures(getattr(e.two_corners, name, None), 2) for name in ("fa_hz", "fb_hz")]
        + [", ".join(e.flags)]
        for e in result.events
    ]
    return Table(header, rows)


def form_test_line(result: AttenuationResult) -> str:
    if (test := result.form_test) is None:
        return ""
    verdict = "can" if test.p_value <= 0.05 else "cannot"
    return (
        f"The {result.form} curve lowers the misfit of a {test.simpler_form} one by "
        f"{test.gain:.4f}. Of {counted(len(test.trial_gains), 'set')} made from the simpler curve, "
        f"{sum(gain >= test.gain for gain in test.trial_gains)} gained as much "
        f"(p = {test.p_value:.2g}), so these trials {verdict} tell the two apart."
    )


def summary(result: AttenuationResult) -> str:
    blocks = [
        _scope(result),
        format_stats(_answer(result)),
        str(frequency_table(result)),
        form_test_line(result),
    ]
    return "\n\n".join(filter(None, blocks))
