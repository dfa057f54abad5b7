"""Score `rupture` at 120 minutes against reference ruptures, and cross-validate its constants."""

import csv
import warnings
from dataclasses import astuple
from itertools import product

import numpy as np

from _harness import DATA, print_table
from quakesource._domain import earth as _sphere
from quakesource.io import Seismicity, read_catalog
from quakesource.rupture import estimate_rupture
from quakesource.rupture._cloud import Cloud
from quakesource.rupture._robust import Tuning, robust_extent

MINUTES = 120
CHOICES = [(0.5, 0.75, 1.0), (2, 3, 6), (0, 0.5, 1), (0.05, 0.1), (0.4, 0.6, 0.8), (2, 4, 8)]
Interval = tuple[float, float] | None


def score(
    known: dict[str, str],
    length_km: float,
    strike_deg: float | None,
    lengths: Interval,
    strikes: Interval,
) -> list[float]:
    """Whether length and strike are near, whether their intervals cover, and the two errors."""
    low, high, truth = (
        float(known[key]) for key in ("length_min_km", "length_max_km", "strike_deg")
    )
    miss = 90.0 if strike_deg is None else abs((strike_deg - truth + 90) % 180 - 90)
    return [
        0.7 * low <= length_km <= 1.3 * high,
        miss <= 30,
        np.nan if lengths is None else lengths[0] <= (low + high) / 2 <= lengths[1],
        np.nan if strikes is None else miss <= (strikes[1] - strikes[0]) / 2,
        np.log10(2 * length_km / (low + high)) ** 2,
        miss,
    ]


def cloud_of(known: dict[str, str], catalog: Seismicity) -> Cloud:
    seconds = (catalog.time - np.datetime64(known["time"].rstrip("Z"))) / np.timedelta64(1, "s")
    centre = _sphere.unit_vectors(float(known["latitude"]), float(known["longitude"]))
    places = _sphere.to_plane(centre, _sphere.unit_vectors(catalog.latitude, catalog.longitude))
    after = (seconds > 1) & (seconds <= 60 * MINUTES)
    return Cloud(float(known["mw"]), None, places[after], places[seconds < -1])


def cross_validated(references: list[dict[str, str]], catalogs: list[Seismicity]) -> np.ndarray:
    """Each sequence is scored with the constants that suit the other sixty best."""
    clouds, scores = list(map(cloud_of, references, catalogs)), []
    for choice in product(*CHOICES):
        extents = [robust_extent(cloud, Tuning(*choice)) for cloud in clouds]
        values = [
            (e.length_km, e.strike_deg, e.length_interval_km, e.strike_interval_deg)
            for e in extents
        ]
        scores.append([score(known, *each) for known, each in zip(references, values, strict=True)])
    table = np.array(scores)
    loss = table[..., 4] / 0.17**2 + table[..., 5] / 20
    best = (loss.sum(axis=1, keepdims=True) - loss).argmin(axis=0)
    return table[best, np.arange(len(clouds))]


def main() -> None:
    warnings.simplefilter("ignore")
    assert all(value in options for value, options in zip(astuple(Tuning()), CHOICES, strict=True))
    with (DATA / "aftershocks" / "reference.csv").open(encoding="utf-8") as file:
        references = list(csv.DictReader(file))
    catalogs = [
        read_catalog(DATA / "aftershocks" / "sequences" / f"{r['name']}.csv") for r in references
    ]
    tables = {}
    for method in ("robust", "min-length", "largest-bin"):
        results = [
            estimate_rupture(
                catalog, mainshock=known["time"], minutes=MINUTES, method=method, evolution=False
            )
            for known, catalog in zip(references, catalogs, strict=True)
        ]
        values = [
            (r.length_km, r.strike_deg, r.length_interval_km, r.strike_interval_deg)
            for r in results
        ]
        tables[f"`{method}`"] = np.array(list(map(lambda k, v: score(k, *v), references, values)))
        if method == "robust":
            tables["`robust`, cross-validated"] = cross_validated(references, catalogs)
    scaled = [score(k, 10 ** (-2.44 + 0.59 * float(k["mw"])), None, None, None) for k in references]
    tables["Magnitude alone"] = np.array(scaled)

    ordinary = np.array([known["group"] == "unselected" for known in references])
    names = [
        "Length within 30%",
        "Strike within 30°",
        "Length interval covers",
        "Strike interval covers",
    ]

    def shares(column: np.ndarray) -> str:
        return (
            f"{np.nanmean(column):.0%} ({np.nanmean(column[ordinary]):.0%})"
            if np.nansum(column)
            else ""
        )

    print_table(
        [
            {"Method": method, **dict(zip(names, map(shares, t.T), strict=False))}
            for method, t in tables.items()
        ]
    )


if __name__ == "__main__":
    main()
