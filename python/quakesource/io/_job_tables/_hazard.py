"""The tables that a hazard job may name: sites, and a ground-motion relation."""

from __future__ import annotations

import re
from pathlib import Path

from quakesource._base import Floats, InputError
from quakesource._domain import motion_unit
from quakesource.io._table import Number, Text, read_table
from quakesource.io._table import columns as common

_MEASURE = re.compile(
    r"(?:(?P<peak>pg[av])|p?sa[_ (\[]*(?:t ?= ?)?(?P<period>\d+(?:[.,]\d+)?|\.\d+)"
    r"[_ ]?(?:sec|s)?[)\]]?)(?P<unit>.*)",
    re.IGNORECASE,
)


def read_sites(path: Path) -> list[dict[str, object]]:
    columns = (
        Text("name", "site sitename id station code"),
        common.latitude("site"),
        common.longitude("site"),
    )
    table = read_table(path, columns)
    names = table["name"].tolist() if "name" in table else [""] * len(table)
    rows = zip(names, table["latitude"].tolist(), table["longitude"].tolist(), strict=True)
    return [
        {"name": name or None, "latitude": north, "longitude": east} for name, north, east in rows
    ]


def read_motion_table(path: Path) -> tuple[Floats, Floats, dict[str | float, Floats]]:
    """Magnitudes, distances, and each measure in SI: "PGA", "PGV", or the period of a PSA."""
    columns = (
        Number("magnitude", "mag m mw", required=True, limits=(-5, 10)),
        Number(
            "distance_km",
            "distance dist r rhypo",
            required=True,
            units=common.KILOMETRES,
            limits=(0, 20_000),
        ),
    )
    header = read_table(path, columns, whole=True).header
    found = [match for heading in header if (match := _MEASURE.fullmatch(heading))]
    if not found:
        raise InputError(f"{path} has no column such as pga_g, pgv_m_s or psa_0.2s_m_s2")
    # Without their punctuation, psa_1.0s and psa_10s would be one heading.
    amplitudes = (Number(m[0], required=True, exact=True, limits=(1e-300, 1e6)) for m in found)
    table = read_table(path, (*columns, *amplitudes), whole=True)
    measures: dict[str | float, Floats] = {}
    for match in found:
        period = match["period"]
        label = float(period.replace(",", ".")) if period else match["peak"].upper()
        unit = motion_unit(re.sub(r"_|(?<=m) (?=s)", "/", match["unit"].lower().strip("_ []()")))
        if unit is None or unit.order != (1 if label == "PGV" else 2):
            raise InputError(
                f"{path}: the heading {match[0]!r} must end in its unit, such as _g or _m_s"
            )
        if label in measures:
            raise InputError(f"{path}: {match[0]!r} repeats another column's measure; keep one")
        measures[label] = unit.to_si * table[match[0]]
    return table["magnitude"], table["distance_km"], measures
