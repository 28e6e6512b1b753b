"""The connectivity requirement f."""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass, field

import numpy as np

from wdviz.model.errors import InputError, quoted
from wdviz.model.limits import MAX_REQUIREMENT, MAX_TABLE_VERTICES
from wdviz.model.numbers import whole


@dataclass(frozen=True, slots=True)
class Pair:
    """u and v need r edge-disjoint paths."""

    u: str
    v: str
    r: int

    def __post_init__(self) -> None:
        place = f"The requirement between {quoted(self.u)} and {quoted(self.v)}"
        object.__setattr__(self, "r", _requirement(self.r, place))
        if self.u == self.v:
            raise InputError(f"{place} names one vertex twice. Pick two different vertices.")


@dataclass(frozen=True)
class Connectivity:
    """f(U) is the largest of k, the r of each pair that U separates, and U's table entry.

    A set and its complement have one cut, so a table entry holds for both.
    """

    k: int = 0
    pairs: tuple[Pair, ...] = ()
    table: tuple[tuple[frozenset[str], int], ...] = ()
    _lookup: dict[frozenset[str], int] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "k", _requirement(self.k, "The requirement k"))
        object.__setattr__(self, "pairs", tuple(self.pairs))
        table = tuple(
            (frozenset(side), _requirement(value, f"f of {quoted(', '.join(sorted(side)))}"))
            for side, value in self.table
        )
        object.__setattr__(self, "table", table)
        object.__setattr__(self, "_lookup", dict(sorted(table, key=lambda entry: entry[1])))

    def of(self, side: Set[str], everything: frozenset[str]) -> int:
        """f(side), where `everything` is V. It is 0 for the empty set and for V."""
        if not 0 < len(side) < len(everything):
            return 0
        need = max([self.k, *(p.r for p in self.pairs if (p.u in side) != (p.v in side))])
        if self.table:
            key = frozenset(side)
            need = max(need, self._lookup.get(key, 0), self._lookup.get(everything - key, 0))
        return need

    @property
    def largest(self) -> int:
        return max([self.k, *(p.r for p in self.pairs), *(value for _, value in self.table)])

    def check(self, ids: Sequence[str]) -> None:
        """Refuse unknown vertices, and a table that is not skew supermodular."""
        everything = frozenset(ids)
        named = [end for pair in self.pairs for end in (pair.u, pair.v)]
        for name in [*named, *(name for side, _ in self.table for name in sorted(side))]:
            if name not in everything:
                raise InputError(
                    f"A requirement names {quoted(name)}, which is not a vertex. "
                    "Add the vertex or remove the requirement."
                )
        if any(value and not 0 < len(side) < len(ids) for side, value in self.table):
            raise InputError(
                "The table for f gives a value to the empty set or to all of V, "
                "which no edge leaves. Remove that entry."
            )
        if self.table:
            self._check_skew_supermodular(ids)

    def _check_skew_supermodular(self, ids: Sequence[str]) -> None:
        sets, everything = subsets(ids), frozenset(ids)
        f = np.array([self.of(side, everything) for side in sets])
        others = np.arange(len(sets))
        for x in np.flatnonzero(f):
            best = np.maximum(f[x & others] + f[x | others], f[x & ~others] + f[others & ~x])
            for y in np.flatnonzero(f[x] + f > best)[:1]:
                first, second = (", ".join(v for v in ids if v in sets[i]) for i in (x, y))
                raise InputError(
                    f"f is not skew supermodular: for X = {{{first}}} and Y = {{{second}}}, "
                    f"f(X) + f(Y) = {f[x] + f[y]} exceeds both f(X ∩ Y) + f(X ∪ Y) = "
                    f"{f[x & y] + f[x | y]} and f(X − Y) + f(Y − X) = {f[x & ~y] + f[y & ~x]}."
                )


def subsets(ids: Sequence[str]) -> list[frozenset[str]]:
    """Every subset, at the position of its bit mask. Only a table for f calls for this."""
    if len(ids) > MAX_TABLE_VERTICES:
        raise InputError(
            f"A general f is limited to {MAX_TABLE_VERTICES} vertices, and this graph has "
            f"{len(ids)}. Use k or pair requirements instead."
        )
    return [
        frozenset(name for bit, name in enumerate(ids) if mask >> bit & 1)
        for mask in range(1 << len(ids))
    ]


def _requirement(value: object, place: str) -> int:
    need = whole(value, place)
    if need > MAX_REQUIREMENT:
        raise InputError(f"{place} is {quoted(value)}. The most allowed is {MAX_REQUIREMENT:,}.")
    return need
