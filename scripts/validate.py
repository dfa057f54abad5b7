"""Mw against every independent value in the reference data, with and without cross-validation.

    python scripts/validate.py [DATA]

The constants of `source/_calibration.py` are fitted to the references, once to all of them and
once more without each event, which is then measured with constants that it had no part in. The
script prints the figures and the best constants that it finds, and draws docs/magnitudes.svg.
"""

import csv
import sys
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from quakesource._base import Floats
from quakesource._page import drawing as fig
from quakesource._page import legend
from quakesource._records import Archive
from quakesource.source import SourceResult, estimate_sources
from quakesource.source._calibration import CALIBRATION, Calibration
from quakesource.source._estimate import estimate_event
from quakesource.source._settings import Settings

ROOT = Path(__file__).parents[1]
# What is expected of each constant before any reference is seen, and its standard deviation.
PRIORS = {
    "long_period_h_over_v": (0.3, 0.25),
    "stress_excess": (0.0, 0.2),
    "stress_per_depth": (0.25, 0.25),
    "parting_per_magnitude": (0.15, 0.07),
    "surface_waves": (0.1, 0.1),
    "shared_sigma": (0.25, 0.05),
}
CENTRES, SPREADS = np.array(list(PRIORS.values())).T
# The error expected of an event with three stations or more, and of one with fewer.
SIGMAS = (0.17, 0.23)
SCALES = np.arange(0.55, 1.01, 0.05)


@dataclass(frozen=True)
class Case:
    name: str
    reference: float
    inputs: tuple[Any, ...]

    def measure(self, calibration: Calibration) -> SourceResult:
        return estimate_event(*self.inputs, calibration)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def cases_in(folder: Path) -> list[Case]:
    cases = []
    for row in filter(lambda row: row["reference_mw"], rows_of(folder / "index.csv")):
        stations, event, picks = (
            next((folder / row["name"]).glob(f"{name}*"), None)
            for name in ("stations", "event", "picks")
        )
        settings = Settings(picks=picks, units=row["units"] or None)
        archive = Archive(folder / row["name"] / "waveforms", stations, event, settings)
        (share,) = archive.shares([0])
        inputs = (share.read(), archive.metadata, share.event, settings)
        cases.append(Case(row["name"], float(row["reference_mw"]), inputs))
    return cases


def calibration_at(steps: Floats) -> Calibration:
    """`steps` count the priors' standard deviations from their centres."""
    values = (CENTRES + SPREADS * steps).tolist()
    return replace(CALIBRATION, **dict(zip(PRIORS, values, strict=True)))


def fit(cases: list[Case]) -> tuple[Floats, list[Floats]]:
    """The best constants for all events, and for all but each, by Gauss-Newton steps."""

    def magnitudes(steps: Floats) -> Floats:
        return np.array([case.measure(calibration_at(steps)).mw for case in cases])

    def best(kept: Any) -> Floats:
        weighed = slopes[kept].T * weights[kept]
        return np.linalg.solve(weighed @ slopes[kept] + np.eye(len(PRIORS)), weighed @ aims[kept])

    few = [len(case.measure(CALIBRATION).stations) < 3 for case in cases]
    weights, steps = np.where(few, *SIGMAS[::-1]) ** -2.0, np.zeros(len(PRIORS))
    # A window that is cut anew makes Mw jump a little, so the slopes are taken over wide steps.
    for _ in range(3):
        moves = np.eye(steps.size) / 2
        slopes = np.array([magnitudes(steps + e) - magnitudes(steps - e) for e in moves]).T
        aims = np.array([case.reference for case in cases]) - magnitudes(steps) + slopes @ steps
        steps = best(slice(None))
    return steps, [best(np.arange(len(cases)) != out) for out in range(len(cases))]


def cross_validated(cases: list[Case], folds: list[Floats]) -> tuple[list[SourceResult], float]:
    """Each event with the others' constants and error scale, and the scale that suits all."""
    trials = [
        [case.measure(replace(calibration_at(steps), error_scale=scale)) for scale in SCALES]
        for case, steps in zip(cases, folds, strict=True)
    ]
    errors = np.array(
        [[row[0].mw - case.reference] for row, case in zip(trials, cases, strict=True)]
    )
    sigmas = np.array([[result.mw_sigma for result in row] for row in trials])
    # Minus the Gaussian log-likelihood.
    costs = (errors / sigmas) ** 2 / 2 + np.log(sigmas)
    chosen = (costs.sum(axis=0) - costs).argmin(axis=1)
    best = float(SCALES[costs.sum(axis=0).argmin()])
    return [row[place] for row, place in zip(trials, chosen, strict=True)], best


def figures_of(results: list[SourceResult], references: Floats, first: int) -> dict[str, str]:
    errors = np.array([each.mw for each in results]) - references
    several = np.array([len(each.stations) >= 3 for each in results])
    held = [r.mw_low <= mw <= r.mw_high for r, mw in zip(results, references, strict=True)]

    middling = (references >= 4) & (references <= 6.5)

    def rms(chosen: Any) -> str:
        return f"{np.sqrt(np.mean(errors[chosen] ** 2)):.3f}"

    return {
        f"Rms error, all {errors.size} sets": rms(slice(None)),
        f"Rms error, the {several.sum()} with three stations or more": rms(several),
        f"Rms error, the first {first} of the test data": rms(slice(first)),
        "Mean error below M 4": f"{errors[references < 4].mean():+.2f}",
        "Mean error from M 4 to 6.5": f"{errors[middling].mean():+.2f}",
        "Mean error above M 6.5": f"{errors[references > 6.5].mean():+.2f}",
        "Largest error": f"{np.abs(errors).max():.2f}",
        "References inside the 90% interval": f"{sum(held)} ({np.mean(held):.0%})",
        "Median `mw_sigma`": f"{np.median([each.mw_sigma for each in results]):.3f}",
    }


def ridgecrest(folder: Path) -> None:
    """These events had no part in the constants of Mw; they do in the error that sites cause."""
    inputs = (folder / name for name in ("waveforms", "stations", "event.csv"))
    found = {each.id: each for each in estimate_sources(*inputs, picks=folder / "picks.csv")}
    for column in ("moment_tensor_mw", "consensus_mw"):
        pairs = [
            (found[r["id"]], float(r[column]))
            for r in rows_of(folder / "reference.csv")
            if r[column]
        ]
        errors = np.array([result.mw - mw for result, mw in pairs])
        held = sum(result.mw_low <= mw <= result.mw_high for result, mw in pairs)
        print(
            f"Ridgecrest, {column}: {errors.mean():+.2f} +/- {errors.std():.2f}, "
            f"{held} of {errors.size} inside the interval"
        )


@fig.styled
def draw(results: list[SourceResult], references: Floats, path: Path) -> None:
    axes = fig.panel("Independent Mw", "Mw from quakesource", height_in=4.6)
    mw, low, high = np.array([(each.mw, each.mw_low, each.mw_high) for each in results]).T
    several = np.array([len(each.stations) >= 3 for each in results])
    axes.plot([1.7, 9.6], [1.7, 9.6], "--", color=fig.GREY)
    axes.vlines(references, low, high, color=fig.SKY, label="90% interval")
    axes.plot(references[several], mw[several], "o", color=fig.BLUE, label="Three stations or more")
    axes.plot(references[~several], mw[~several], "o", color=fig.RED, mfc="white", label="Fewer")
    legend(axes)
    axes.figure.savefig(path, metadata={"Date": None})


def main(data: Path) -> None:
    first = cases_in(data / "waveforms")
    cases = first + cases_in(data / "corpus")
    references = np.array([case.reference for case in cases])
    shipped = [case.measure(CALIBRATION) for case in cases]
    steps, folds = fit(cases)
    left_out, scale = cross_validated(cases, folds)
    for case, one, other in sorted(
        zip(cases, shipped, left_out, strict=True), key=lambda row: row[0].reference
    ):
        print(
            f"{case.name:22}{case.reference:5.2f}{one.mw - case.reference:+7.2f}"
            f"{other.mw - case.reference:+7.2f} +/- {one.mw_sigma:.2f}{len(one.stations):4}  "
            + " ".join(flag for flag in one.flags if "unresolved" not in flag)
        )
    columns = [figures_of(each, references, len(first)) for each in (shipped, left_out)]
    print("\n| | As shipped | Each event left out |\n|---|---|---|")
    for name in columns[0]:
        print(f"| {name} | {columns[0][name]} | {columns[1][name]} |")
    best = replace(calibration_at(steps), error_scale=scale)
    print("\nBest constants:", ", ".join(f"{k} {v:.2f}" for k, v in vars(best).items()))
    ridgecrest(data / "stress_drop" / "ridgecrest_56")
    draw(left_out, references, ROOT / "docs" / "magnitudes.svg")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared" / "data")
