"""The edges of a large graph, in a tuple that passes between processes at little cost.

Pickled one by one, half a million edges take seconds each way. Here they are packed once, by
column, and a process that holds them already goes on using its own.
"""

from __future__ import annotations

import pickle
import zlib
from fractions import Fraction
from hashlib import sha256
from operator import attrgetter
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from wdviz.model.columns import from_columns

MANY = 2_000
_AT_ONCE = 20_000  # other threads get their turn in between


class ManyEdges(tuple[Any, ...]):
    checked_with: tuple[str, ...] | None = None  # vertex ids that include the ends of all
    _parcel: _Parcel | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        if self._parcel is None:
            _Parcel(self, _packed(self))
        assert self._parcel
        return _unpacked, (self._parcel.data,), {"checked_with": self.checked_with}


class _Parcel:
    """A tuple cannot be referred to weakly, so this stands for it."""

    def __init__(self, edges: ManyEdges, data: bytes) -> None:
        self.edges, self.data = edges, data
        edges._parcel = _held[sha256(data).digest()] = self


_held: WeakValueDictionary[bytes, _Parcel] = WeakValueDictionary()


def _packed(edges: ManyEdges) -> bytes:
    kind = type(edges[0])
    columns = {name: _pooled(list(map(attrgetter(name), edges))) for name in kind.__match_args__}
    return zlib.compress(pickle.dumps((kind, len(edges), columns)), 1)


def _pooled(column: list[Any]) -> tuple[list[Any], np.ndarray]:
    """The distinct values, and each edge's place among them. A fraction is slow to hash."""
    identities = np.fromiter(map(id, column), np.uint64, len(column))
    _, firsts, objects = np.unique(identities, return_index=True, return_inverse=True)
    pool: dict[Any, int] = {}
    values: list[Any] = []
    places = np.zeros(len(firsts), np.int32)
    for turn in np.argsort(firsts).tolist():
        value = column[firsts[turn]]
        key = value.as_integer_ratio() if isinstance(value, Fraction) else value
        if key not in pool:
            pool[key] = len(values)
            values.append(value)
        places[turn] = pool[key]
    return values, places[objects]


def _unpacked(data: bytes) -> ManyEdges:
    if parcel := _held.get(sha256(data).digest()):
        return parcel.edges
    kind, size, columns = pickle.loads(zlib.decompress(data))
    edges: list[Any] = []
    for start in range(0, size, _AT_ONCE):
        part = {
            name: map(values.__getitem__, places[start : start + _AT_ONCE].tolist())
            for name, (values, places) in columns.items()
        }
        edges += from_columns(kind, min(_AT_ONCE, size - start), **part)
    return _Parcel(ManyEdges(edges), data).edges
