"""The vertices and edges of the usual instance file, read by column with each value read once.

No message is worded here. Whatever is unusual or wrong gives nothing, and is read one by one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import repeat
from typing import Any

from wdviz.formats.text.numerals import coordinate
from wdviz.model.columns import from_columns
from wdviz.model.errors import InputError
from wdviz.model.instance import USES, Edge, Vertex
from wdviz.model.numbers import ONE, exact, non_negative

_OPTIONAL = {int, Decimal, str, type(None)}


class _Unusual(Exception):
    pass


class _Columns:
    def __init__(self, items: Sequence[Any], allowed: Iterable[str]) -> None:
        if set(map(type, items)) != {dict}:
            raise _Unusual
        self._items, self.keys = items, set[str]().union(*items)
        if not self.keys.issubset(allowed):
            raise _Unusual

    def given(self, key: str, kinds: set[type]) -> list[Any]:
        column = list(map(dict.get, self._items, repeat(key)))
        if not kinds.issuperset(map(type, column)):
            raise _Unusual
        return column

    def read(
        self, key: str, reader: Callable[[Any, str], object], absent: object = None
    ) -> list[Any]:
        if key not in self.keys:
            return [absent] * len(self._items)
        column = self.given(key, _OPTIONAL)
        known = {each: absent if each is None else reader(each, "") for each in set(column)}
        return list(map(known.__getitem__, column))


def plain_vertices(items: Sequence[Any]) -> tuple[Vertex, ...]:
    try:
        columns = _Columns(items, ("id", "bound", "x", "y"))
        ids, bounds = columns.given("id", {str}), columns.read("bound", non_negative)
        x, y = columns.read("x", coordinate), columns.read("y", coordinate)
    except (InputError, _Unusual):
        return ()
    if "" in ids or list(map(type, x)) != list(map(type, y)):
        return ()
    none = repeat(None)
    vertices = from_columns(
        Vertex, len(ids), id=ids, bound=bounds, x=x, y=y, label=none, lower=none
    )
    return tuple(vertices)


def plain_edges(items: Sequence[Any]) -> tuple[Edge, ...]:
    try:
        columns = _Columns(items, Edge.__match_args__)
        edges = from_columns(
            Edge,
            len(items),
            u=columns.given("u", {str}),
            v=columns.given("v", {str}),
            cost=columns.read("cost", exact, ONE),
            wu=columns.read("wu", non_negative, ONE),
            wv=columns.read("wv", non_negative, ONE),
            mu=columns.read("mu", non_negative),
            use=columns.read("use", _use),
        )
    except (InputError, _Unusual):
        return ()
    return tuple(edges)


def _use(given: object, place: str) -> object:
    if given not in USES:
        raise _Unusual
    return given
