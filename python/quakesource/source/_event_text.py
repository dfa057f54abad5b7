"""The words and tables of `source` for one event, for the terminal and the report alike."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from quakesource._domain import RECORD_FLAGS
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
from quakesource.source._error import REACH_90
from quakesource.source._result import ERROR_CAUSES, FLAGS, SourceResult


def origin_line(result: SourceResult) -> str:
    if result.latitude is None or result.longitude is None or result.depth_km is None:
        return ""
    north, east = "NS"[result.latitude < 0], "EW"[result.longitude < 0]
    time = f"{result.time[:22].replace('T', ' ')} UTC, " if result.time else ""
    place = f"{abs(result.latitude):.3f} {north}, {abs(result.longitude):.3f} {east}"
    return f"{time}{place}, {result.depth_km:.1f} km deep"


def interval(result: SourceResult) -> tuple[float, float]:
    """Mw's 90% interval. Results of release 0.1.0 hold only its standard deviation."""
    assert result.mw is not None and result.mw_sigma is not None
    if result.mw_low is not None and result.mw_high is not None:
        return result.mw_low, result.mw_high
    return result.mw - REACH_90 * result.mw_sigma, result.mw + REACH_90 * result.mw_sigma


def error_table(result: SourceResult) -> Table:
    rows = [[decimals(t.sigma), t.cause, ERROR_CAUSES[t.cause]] for t in result.error_terms]
    return Table(["Sigma", "Term", "Comes from"], rows)


def answer(result: SourceResult) -> list[Stat]:
    if result.mw is None or result.mw_sigma is None:
        return [Stat("Mw", "no result"), *_local_magnitude(result)]
    mw_low, mw_high = interval(result)
    corner_note = _range(result.fc_low_hz, result.fc_high_hz, "Hz")
    stress_note = _range(result.stress_drop_low_mpa, result.stress_drop_high_mpa, "MPa")
    if fits_kappa(result):
        high_cut = Stat("Kappa", with_unit(result.kappa_s, "s", 2))
    else:
        high_cut = Stat(
            "fmax", with_unit(result.fmax_hz, "Hz"), f"N {result.n:.1f}" if result.n else ""
        )
    falloff_note = f"+/- {result.falloff_sigma:.1f}" if result.falloff_sigma else ""
    stations = counted(len({each.station for each in result.stations}), "station")
    return [
        Stat(
            "Mw",
            f"{result.mw:.2f} +/- {result.mw_sigma:.2f}",
            f"90%: {mw_low:.2f} to {mw_high:.2f}, {stations}",
        ),
        *_local_magnitude(result),
        Stat("Seismic moment", with_unit(result.moment_n_m, "N m")),
        Stat(
            "P corner frequency" if result.wave == "P" else "Corner frequency",
            with_unit(result.fc_hz, "Hz"),
            corner_note,
        ),
        *[Stat("P corner frequency", with_unit(result.fc_p_hz, "Hz"))] * (result.wave == "both"),
        *[Stat("Fall-off", with_unit(result.falloff, "", 2), falloff_note)]
        * (result.wave is not None and result.falloff != 2),
        high_cut,
        Stat("Source radius", with_unit(result.radius_m, "m")),
        Stat("Stress drop", with_unit(result.stress_drop_mpa, "MPa", 2), stress_note),
        Stat("Radiated energy", with_unit(result.radiated_energy_j, "J", 2)),
        Stat("Apparent stress", with_unit(result.apparent_stress_mpa, "MPa", 2)),
    ]


def _range(low: float | None, high: float | None, unit: str) -> str:
    if low and high:
        return f"90%: {figures(low, 2)} to {figures(high, 2)}"
    return f"{'above' if low else 'below'} {figures(low or high, 2)} {unit}" if low or high else ""


def _local_magnitude(result: SourceResult) -> list[Stat]:
    if result.ml is None:
        return []
    note = counted(sum(each.used for each in result.local_magnitudes), "station")
    if result.ml_scatter is not None:
        note = f"median of {note}, which scatter by {result.ml_scatter:.2f}"
    return [Stat("ML", decimals(result.ml), note)]


def fits_kappa(result: SourceResult) -> bool:
    return result.kappa_s is not None or "kappa_unresolved" in result.flags


def cautions(result: SourceResult) -> list[str]:
    if result.reason:
        return [result.reason]
    notes = [
        f"At many stations: {FLAGS[flag]}" if flag in RECORD_FLAGS else FLAGS[flag]
        for flag in result.flags
    ]
    if result.spreading_change is not None:
        notes[result.flags.index("path_adjusted")] += (
            f" Its exponent changed by {result.spreading_change:+.2f}, and Q by a factor of "
            f"{result.q_factor:.2f}."
        )
    if result.largest_error:
        notes.append(
            f"The largest part of Mw's error comes from {ERROR_CAUSES[result.largest_error]}."
        )
    return notes


def station_table(result: SourceResult, *, full: bool = False) -> Table:
    kappa = fits_kappa(result)
    header = ["Station", "R (km)", "Mw", "ML", "M0 (N m)", "fc (Hz)"]
    header += ["Kappa (s)"] if kappa else ["fmax (Hz)", "N"]
    header += ["Radius (m)", "Stress (MPa)"] + ["t* (s)", "Band (Hz)", "Weight"] * full + ["Flags"]
    rows = []
    for each in result.stations:
        row = [
            each.station + f" ({each.wave})" * (result.wave == "both"),
            decimals(each.distance_km, 1),
            decimals(each.mw),
            decimals(each.ml),
        ]
        row += [figures(each.moment_n_m), figures(each.fc_hz)]
        row += [figures(each.kappa_s, 2)] if kappa else [figures(each.fmax_hz), decimals(each.n, 1)]
        row += [figures(each.radius_m), figures(each.stress_drop_mpa, 2)]
        band = f"{figures(each.band_low_hz, 2)}–{figures(each.band_high_hz, 2)}"
        row += [figures(each.t_star_s, 2), band, f"{each.weight:.0%}"] * full
        # A dash in its column already says that a value is unresolved.
        rows.append([*row, ", ".join(flag for flag in each.flags if "unresolved" not in flag)])
    return Table(header, rows)


def rejection_table(result: SourceResult) -> Table:
    rows = [[each.station, each.channels, each.reason] for each in result.rejected]
    return Table(["Left out", "Channels", "Reason"], rows)


def event_headline(result: SourceResult) -> Headline:
    subtitle = f"{origin_line(result)}. {method_line(result._provenance.settings)}"
    return Headline(f"Source parameters of {result.id}", subtitle, answer(result), cautions(result))


def method_line(settings: Mapping[str, Any]) -> str:
    return f"Method {settings['method']}, model {settings['model']['name']}." if settings else ""


def event_summary(result: SourceResult) -> str:
    blocks = [f"{result.id}: {origin_line(result)}"]
    if result.stations:
        blocks += [
            format_stats(answer(result)),
            "\n".join(cautions(result)),
            str(station_table(result)),
        ]
    elif result.ml is not None:
        blocks.append(format_stats(answer(result)))
    if result.rejected:
        blocks.append(str(rejection_table(result)))
    return "\n\n".join(filter(None, blocks))
