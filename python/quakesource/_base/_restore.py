"""Dataclasses rebuilt from the JSON that they were written as."""

from __future__ import annotations

import dataclasses
import math
import types
import typing
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

import numpy as np

from quakesource._base._arrays import Floats

T = TypeVar("T")


def restored(kind: type[T], stored: Mapping[str, Any], **given: Any) -> T:
    """A dataclass whose fields come from `given`, else from `stored`, else from their defaults.

    Stored keys that it does not know are passed over.
    """
    hints = _hints(typing.cast(Any, kind))
    found = {n: _value(hints[n], v) for n, v in stored.items() if n in hints and n not in given}
    return kind(**found, **given)


@cache
def _hints(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


def _value(hint: Any, value: Any) -> Any:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return None if value is None else _value(parts[0], value)
    if hint is float:
        # JSON writes what is not finite as null.
        return math.nan if value is None else float(value)
    if origin is np.ndarray:
        return np.array(value, dtype=np.float64 if hint == Floats else None)
    if origin is tuple:
        kinds = [parts[0]] * len(value) if parts[-1] is Ellipsis else parts
        return tuple(_value(kind, item) for kind, item in zip(kinds, value, strict=True))
    if origin is list:
        return [_value(parts[0], item) for item in value]
    if origin in (dict, Mapping):
        return {key: _value(parts[1], item) for key, item in value.items()}
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return restored(hint, value)
    return value
