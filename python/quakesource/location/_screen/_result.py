"""What `screen_event` takes and returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from quakesource._base import BadValue, Section, as_lists, integer, key, number
from quakesource.location._screen._motions import FirstMotion
from quakesource.location._screen._quadrants import Quadrants

if TYPE_CHECKING:
    import pandas as pd

Answer = Literal["met", "not met", "unknown"]

SCOPE = (
    "These are the test-ban criteria of 1960. They can only mark an event as natural: one that "
    "meets none is not thereby an explosion."
)
FLAGS = {
    "depth_unresolved": "The picks do not resolve the depth, so the rays start from a usual one.",
    "clarity_assumed": "First motions not tested on a record count as clear, unless emergent.",
    "distances_unknown": "Some first motions have no distance, so no exclusion could apply.",
    "passes_by_chance": "Shuffled polarities often pass too, so the pattern itself says little.",
}


def _fact(value: Any) -> bool:
    if value not in (True, False):
        raise BadValue("", f"must be True, False or None, got {value!r}")
    return bool(value)


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    magnitude: float | None = key(number(-5, 10), None)
    depth_error_km: float | None = key(number(0, 800), None)
    deep_ocean: bool | None = key(_fact, None)
    hydroacoustic: bool | None = key(_fact, None)
    catalog_error_km: float = key(number(0, 1000, above=True))
    shuffles: int = key(integer(0, 10_000))
    seed: int = key(integer(0, 2**63 - 1))


@dataclass(frozen=True)
class Criterion:
    """One of "depth", "ocean", "foreshock" and "first_motions", with the evidence in words."""

    name: str
    answer: Answer
    evidence: str


@dataclass(frozen=True, kw_only=True)
class ScreenResult:
    """One event under the four criteria. It is `natural` if any is met, else unidentified.

    `quadrants` is None without a usable first motion. `magnitude` is the one given, or else mb.
    """

    id: str
    time: str | None
    latitude: float | None
    longitude: float | None
    depth_km: float | None
    magnitude: float | None
    natural: bool
    criteria: tuple[Criterion, ...]
    quadrants: Quadrants | None
    flags: tuple[str, ...]
    first_motions: tuple[FirstMotion, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = as_lists(self)
        return document

    def to_frame(self) -> pd.DataFrame:
        """A row for each criterion."""
        import pandas as pd

        return pd.DataFrame(as_lists(self.criteria))
