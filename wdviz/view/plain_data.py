"""Dataclasses as the dicts that JSON takes."""

from __future__ import annotations

from typing import Any

SCALARS = frozenset((int, float, bool, str, type(None)))


def as_data(value: Any) -> Any:
    """Like `asdict`, but it copies no row of numbers or words, and so is several times faster."""
    if isinstance(value, tuple | list):
        return value if SCALARS.issuperset(map(type, value)) else tuple(map(as_data, value))
    if isinstance(value, dict):
        return {key: as_data(item) for key, item in value.items()}
    if not (names := getattr(value, "__dataclass_fields__", None)):
        return value
    return {
        name: item if type(item := getattr(value, name)) in SCALARS else as_data(item)
        for name in names
    }
