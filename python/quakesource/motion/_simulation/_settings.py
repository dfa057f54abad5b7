"""The options of a simulation, checked."""

from __future__ import annotations

from dataclasses import dataclass

from quakesource._base import Section, integer, key, number, one_of, several, text
from quakesource.kernels import RVT_METHODS, WINDOWS

PERIODS_S = (0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0)


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    periods_s: tuple[float, ...] = key(several(number(1e-4, 100), least=1), PERIODS_S)
    damping: float = key(number(0.001, 0.99), 0.05)
    method: str = key(one_of("rvt", "time"), "rvt")
    rvt_method: str = key(one_of(*RVT_METHODS), "bj84")
    trials: int = key(integer(1, 10**7), 100)
    seed: int = key(integer(0, 2**63 - 1), 0)
    window: str = key(one_of(*WINDOWS), "saragoni-hart")
    dt_s: float | None = key(number(1e-5, 1), None)
    station: str | None = key(text, None)
