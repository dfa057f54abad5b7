"""A check that the options of `simulate` and `response` share."""

from __future__ import annotations

from typing import Any

from quakesource._base import Check, several


def one_or_several(item: Check, **limits: Any) -> Check:
    """A number, or any sequence or array of them, as a tuple. `limits` are those of `several`."""

    def check(value: Any) -> tuple[Any, ...]:
        import numpy as np

        return several(item, least=1, **limits)(np.atleast_1d(value))

    return check
