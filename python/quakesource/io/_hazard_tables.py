"""The tables that a hazard job may name: sites, and a ground-motion relation."""

from __future__ import annotations

import re
from pathlib import Path

from quakesource._arrays import Floats
from quakesource._errors import InputError
from quakesource._units import motion_unit
from quakesource.io import _columns as common
from quakesource.io._columns import Number, Text
from quakesource.io._table import read_table

_MEASURE = re.compile(
    r"(?:(?P<peak>pg[av])|p?sa[_ ]?(?P<period>\d+(?:\.\d+)?|\.\d+) ?s?)(?P<unit>.*)", re.IGNORECASE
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
    found = [
        m for heading in read_table(path, columns).header if (m := _MEASURE.fullmatch(heading))
    ]
    if not found:
        raise InputError(f"{path} has no column such as pga_g, pgv_m_s or psa_0.2s_m_s2")
    stems = [re.sub(r"[(\[].*", "", match[0]) for match in found]
    amplitudes = [Number(stem, required=True, units=None, limits=(1e-300, 1e6)) for stem in stems]
    table = read_table(path, (*columns, *amplitudes))
    measures: dict[str | float, Floats] = {}
    for match, stem in zip(found, stems, strict=True):
        label = float(match["period"]) if match["period"] else match["peak"].upper()
        unit = motion_unit(re.sub(r"_|(?<=m) (?=s)", "/", match["unit"].lower().strip("_ []()")))
        if unit is None or unit.order != (1 if label == "PGV" else 2):
            raise InputError(
                f"{path}: the heading {match[0]!r} must end in its unit, such as _g or _m_s"
            )
        if label in measures:
            raise InputError(f"{path}: {match[0]!r} repeats another column's measure; keep one")
        measures[label] = unit.to_si * table[stem]
    return table["magnitude"], table["distance_km"], measures
