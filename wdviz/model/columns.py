"""Many vertices or edges at once, several times faster than by their constructor."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from itertools import repeat
from typing import TypeVar

Record = TypeVar("Record")


def from_columns(kind: type[Record], size: int, **columns: Iterable[object]) -> list[Record]:
    """A column for each field. The caller answers for the checks of the constructor."""
    records: list[Record] = list(map(object.__new__, repeat(kind, size)))
    for name, column in columns.items():
        deque(map(getattr(kind, name).__set__, records, column), maxlen=0)
    return records
