"""The options of `attenuation`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from quakesource._base import (
    BadValue,
    Options,
    StrPath,
    date_order_option,
    integer,
    is_path,
    number,
    one_of,
    option,
    several,
    text,
)
from quakesource.model import model_option

if TYPE_CHECKING:
    from quakesource.model import RegionalModel

FORMS = ("linear", "bilinear", "trilinear")
FAR_SPREADING = 0.5
# Fewer draws have no 5% tails.
_LEAST_DRAWS = 20


def _items(value: Any) -> list[Any]:
    """One value stands for a list of one."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, Iterable) and not is_path(value) else [value]


def _hinges(value: Any) -> tuple[float, ...] | None:
    return several(number(1, 20_000), rising=True)(_items(value)) or None


def _free_or_fixed(value: Any) -> float | None:
    return None if value is None or value == "free" else number(-3, 4)(value)


def _exponents(value: Any) -> tuple[float | None, ...]:
    return several(_free_or_fixed, least=1)(_items(value))


def _typed_exponents(typed: str) -> list[float | None] | None:
    words = filter(None, map(str.strip, typed.lower().split(",")))
    try:
        return [None if word == "free" else float(word) for word in words] or None
    except ValueError:
        raise ValueError(f"{typed!r} is not a list of numbers such as 1,free,0.5") from None


def _codes(value: Any) -> tuple[str, ...]:
    return several(text)(_items(value))


def _path(value: Any) -> StrPath:
    if not is_path(value):
        raise BadValue("", f"must be the path of a file, got {type(value).__name__}")
    return value


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    form: str | None = option(
        one_of(*FORMS),
        None,
        "Segments of the geometric spreading.",
        otherwise="those that the hinges imply, or as many as the distances allow",
    )
    hinges_km: tuple[float, ...] | None = option(
        _hinges, None, "Distances in km at which the spreading changes.", otherwise="searched"
    )
    spreading: tuple[float | None, ...] | None = option(
        _exponents,
        None,
        "Each segment's exponent, or 'free' to fit it.",
        metavar="LIST",
        otherwise="the last of several is 0.5",
        parse=_typed_exponents,
    )
    frequency_dependent: bool = option(
        bool, False, "Also fit the exponents at each frequency alone."
    )
    soil: tuple[str, ...] = option(_codes, (), "Stations that are not on rock.", metavar="CODES")
    reference: tuple[str, ...] = option(
        _codes, (), "Stations whose terms average zero.", metavar="CODES", otherwise="all on rock"
    )
    model: RegionalModel | None = model_option(
        "Supplies the constants of the source and the reference site. By default generic, or "
        "atkinson1993 for vertical spectra.",
        None,
    )
    velocity_km_s: float | None = option(
        number(0.1, 8), None, "Shear velocity in km/s.", otherwise="the model's"
    )
    min_records: int = option(
        integer(2, 10**6), 3, "Records that an event or a station needs at a frequency."
    )
    bootstrap: int = option(integer(0, 10_000), 200, "Draws of the events, for the intervals.")
    monte_carlo: int = option(
        integer(0, 10_000), 0, "Trials of the test against the next simpler form."
    )
    seed: int = option(integer(0, 2**63 - 1), 0, "Seed of the draws and trials.")
    units: str | None = option(
        text,
        None,
        "Unit of Fourier acceleration, if the file does not say: mm/s, cm/s, m/s or g s.",
        metavar="UNIT",
    )
    amplitude_scale: str | None = option(
        one_of("log", "linear"), None, "Whether amplitudes are log10, if the file does not say."
    )
    component: str | None = option(
        one_of("vertical", "horizontal"),
        None,
        "The component, if the file does not say or holds both.",
    )
    events: StrPath | None = option(
        _path,
        None,
        "QuakeML or a table, with each event's time, depth, Mw or region.",
        flag="--event",
    )
    stations: tuple[StrPath, ...] = option(
        lambda value: several(_path)([] if value is None else _items(value)),
        (),
        "A table with each station's site (rock or soil) or region.",
        repeats=True,
    )
    date_order: str | None = date_order_option()

    def _check_together(self) -> None:
        if 0 < self.bootstrap < _LEAST_DRAWS:
            raise BadValue(
                "bootstrap", f"must be 0, or {_LEAST_DRAWS} or more, got {self.bootstrap}"
            )
        if self.soil and self.reference:
            raise BadValue("soil", "cannot be given together with reference stations")
        for name, count in self._segments_implied().items():
            if count > len(FORMS):
                raise BadValue(name, f"makes {count} segments, and the most is {len(FORMS)}")
            if count != self.segments:
                raise BadValue(name, f"makes {count} segments, but the form has {self.segments}")

    def _segments_implied(self) -> dict[str, int]:
        counts = {
            "form": self.form and FORMS.index(self.form) + 1,
            "hinges_km": self.hinges_km and len(self.hinges_km) + 1,
            "spreading": self.spreading and len(self.spreading),
        }
        return {name: int(count) for name, count in counts.items() if count}

    @property
    def segments(self) -> int | None:
        """None leaves the form to the data."""
        return next(iter(self._segments_implied().values()), None)

    def fixed(self, segments: int) -> tuple[float | None, ...]:
        """Each segment's exponent, or None where it is free."""
        if self.spreading and len(self.spreading) == segments:
            return self.spreading
        return (None,) if segments == 1 else (*[None] * (segments - 1), FAR_SPREADING)
