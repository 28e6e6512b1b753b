"""What two points of a run differ in, and a point with the sets that stay as they were shrunk."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from itertools import compress, filterfalse
from operator import is_not
from typing import NamedTuple, TypeAlias, TypeVar

from wdviz.lp.arithmetic import in_common_unit
from wdviz.lp.flow import Capacities, capacities
from wdviz.lp.sets import members, membership
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO

Key = TypeVar("Key")
Point: TypeAlias = Mapping[int, Fraction]  # by edge, with the fixed ones at 1
Ends: TypeAlias = Callable[[int], tuple[int, int]]


def ends_in(instance: Instance) -> Ends:
    """Looked up when asked for, as a dense graph has far more edges than any point."""
    edges, index = instance.edges, instance.index
    return cache(lambda position: (index[edges[position].u], index[edges[position].v]))


def changed_keys(before: Mapping[Key, object], after: Mapping[Key, object]) -> list[Key]:
    """Those that came, went, or have another object for their value."""
    moved = compress(after, map(is_not, after.values(), map(before.get, after)))
    return [*moved, *filterfalse(after.__contains__, before)]


class Change(NamedTuple):
    """From one point to another."""

    rises: list[tuple[int, int]]  # each changed edge's ends as a mask, and its rise in some unit
    touched: int  # the ends of all those
    lowered: int  # the ends of those that fall

    @staticmethod
    def between(before: Point, after: Point, ends: Ends) -> Change:
        edges = changed_keys(before, after)
        values = [point.get(edge, ZERO) for point in (before, after) for edge in edges]
        whole = in_common_unit(values)[0].tolist()
        rises, touched, lowered = list[tuple[int, int]](), 0, 0
        for (u, v), old, new in zip(map(ends, edges), whole, whole[len(edges) :], strict=False):
            if new != old:
                rises.append((both := 1 << u | 1 << v, new - old))
                touched |= both
                lowered |= both if new < old else 0
        return Change(rises, touched, lowered)


def outermost(sets: Iterable[int], within: int) -> list[int]:
    """Each set that fits beside those before it, and the vertices left: a partition of `within`."""
    parts = []
    for mask in sets:
        if mask & within == mask:
            parts.append(mask)
            within ^= mask
    return [1 << vertex for vertex in members(within)] + parts[::-1]


def shrunk(point: Point, parts: list[int], size: int, ends: Ends) -> tuple[Capacities, int]:
    """The point between the parts, and the capacity that stands for 1. Other vertices go."""
    outside = len(parts)
    node_of = membership([*parts, (1 << size) - 1], size).argmax(axis=0).tolist()
    edges = [
        (a, b, x)
        for (u, v), x in zip(map(ends, point), point.values(), strict=True)
        if (a := node_of[u]) != (b := node_of[v]) and a != outside != b
    ]
    unit, *values = in_common_unit([ONE, *[x for _, _, x in edges]])[0].tolist()
    valued = [(a, b, value) for (a, b, _), value in zip(edges, values, strict=True)]
    return capacities(len(parts), valued), unit
