"""The model file and the tables of `attenuation`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from quakesource._base import restored
from quakesource.attenuation._result import AttenuationResult
from quakesource.io import write_csv, write_text
from quakesource.model import RegionalModel

FILES = (
    "model.toml",
    "frequencies.csv",
    "sites.csv",
    "events.csv",
    "residuals.csv",
    "smooth_curve.csv",
)


def write_tables(result: AttenuationResult, folder: Path) -> None:
    labels = [f"{frequency:.5g}" for frequency in result.frequency_hz]

    def flat(row: Any) -> dict[str, Any]:
        cells: dict[str, Any] = {}
        for name, value in vars(row).items():
            if name.startswith("log_"):
                cells |= dict(zip(labels, value, strict=True))
            elif name == "two_corners":
                cells |= {key: getattr(value, key, None) for key in ("fa_hz", "fb_hz", "epsilon")}
            else:
                cells[name] = value
        return cells

    curve = result.smooth_curve
    tables = {
        name: list(map(flat, getattr(result, name)))
        for name in ("frequencies", "sites", "events", "residuals")
    }
    tables["smooth_curve"] = [
        {"distance_km": distance, **dict(zip(labels, values, strict=True))}
        for distance, *values in zip(curve.distance_km, *curve.log_amplitude, strict=True)
    ]
    for name, rows in tables.items():
        write_csv(folder / f"{name}.csv", list(rows[0]), rows)
    write_text(folder / "model.toml", result.model.to_toml())


def read_back(document: Mapping[str, Any], folder: Path) -> AttenuationResult:
    return restored(AttenuationResult, document, model=RegionalModel.from_dict(document["model"]))
