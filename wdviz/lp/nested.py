"""The tree LP of a large graph, with short rows.

The row x(E(U)) ≤ |U| − 1 has an entry for every edge in U, and the sets that matter are large and
lie in one another. So each set gets a column for its slack, and its row is written as an equation
less those of some disjoint sets inside it. That leaves the few edges that join these parts.
"""

from __future__ import annotations

from bisect import bisect, insort
from collections.abc import Iterable, Sequence

import numpy as np

from wdviz.lp.arithmetic import ExactArray, Flags, Indices, exact_array, indices
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.graph import Graph
from wdviz.lp.highs_model import Entries
from wdviz.lp.sets import membership
from wdviz.lp.simplex import Solution
from wdviz.model.residual import Residual

OUTGROWN = 0.6  # the share of its edges that is left when the LP is written anew


class NestedFormulation(Formulation):
    """Its sets are numbered as they come, and none is ever deleted.

    V is the last of the first sets, and the row of x(E) says that its slack is 0. So a set's price
    here does not hang on the price of x(E), and a change of the duals stays local.
    """

    plain_total = False

    def __init__(self, graph: Graph, residual: Residual, *, min_factor: bool = False) -> None:
        super().__init__(graph, residual, min_factor=min_factor)
        self._everything = (1 << graph.size) - 1
        self._numbers: dict[int, int] = {}
        self._by_size: list[int] = []
        self._outer, self._inner = indices([]), indices([])  # each set with each of its parts
        # For each set and vertex: a vertex that stands for its part, or −1 outside the set.
        self._parts = np.zeros((0, graph.size), np.int16)

    def in_set_rows(self, edges: Indices) -> Flags:
        return self._joining(self._parts, edges)

    def _joining(self, parts: np.typing.NDArray[np.int16], edges: Indices) -> Flags:
        at_u, at_v = (parts.take(end[edges], axis=1) for end in (self.graph.u, self.graph.v))
        joining: Flags = (at_u != at_v) & (at_u >= 0) & (at_v >= 0) & (edges != NO_EDGE)
        return joining

    def add_sets(self, sets: Sequence[int]) -> None:
        if self._numbers:
            self._add(sets)
            return
        self._add(dict.fromkeys([*sets, self._everything]))
        held = Entries(indices([0]), self._slack_columns()[-1:], exact_array([1]))
        self.program.add_rows(held, exact_array([0]), equal=True)
        self._name_rows(Row.TOTAL, [0])

    def _add(self, sets: Iterable[int]) -> None:
        sets, first = sorted(sets, key=int.bit_count), len(self._numbers)
        pairs, inner_sets, rests, room = [], list[int](), [], []
        for row, mask in enumerate(sets):
            inside, rest = self._split(mask)
            pairs += [(first + row, self._numbers[part]) for part in inside]
            inner_sets += inside
            rests.append(rest)
            room.append(len(inside) + rest.bit_count() - 1)
            self._numbers[mask] = first + row
            insort(self._by_size, mask, key=int.bit_count)
        outer, inner = np.array(pairs, np.int64).reshape(-1, 2).T
        self._outer, self._inner = np.append(self._outer, outer), np.append(self._inner, inner)
        size = self.graph.size
        parts = np.where(membership(rests, size), np.arange(size, dtype=np.int16), np.int16(-1))
        pair, vertex = np.divmod(np.flatnonzero(membership(inner_sets, size)), size)
        parts[outer[pair] - first, vertex] = (indices(map(int.bit_length, inner_sets)) - 1)[pair]
        self._parts = np.concatenate([self._parts, parts])

        rows, columns = np.divmod(np.flatnonzero(self._joining(parts, self.edges)), len(self.edges))
        self._add_slacks(len(sets))
        slack = self._slack_columns()
        each = np.arange(len(sets))
        entries = Entries.joined(
            [
                Entries(rows, columns, np.full(len(rows), -1, object)),
                Entries(each, slack[first + each], np.full(len(sets), -1, object)),
                Entries(outer - first, slack[inner], np.ones(len(inner), object)),
            ]
        )
        used = self._joining(parts, indices(self.residual.fixed)).sum(axis=1)
        self.program.add_rows(entries, (used - indices(room)).astype(object), equal=True)
        self._name_rows(Row.SET, sets)

    def _add_slacks(self, count: int) -> None:
        nothing = Entries(indices([]), indices([]), exact_array([]))
        self.program.add_columns(nothing, np.zeros(count, object), np.inf)
        self.edges = np.concatenate([self.edges, np.full(count, NO_EDGE)])
        self.at_v = np.concatenate([self.at_v, np.zeros(count, np.bool_)])

    def _split(self, mask: int) -> tuple[list[int], int]:
        """Disjoint known sets inside this one, large ones first, and the vertices left over."""
        known, inside = self._by_size, []
        for part in reversed(known[: bisect(known, mask.bit_count(), key=int.bit_count)]):
            if part & mask == part:
                inside.append(part)
                mask ^= part
                if not mask & (mask - 1):
                    break
        return inside, mask

    def _slack_columns(self) -> Indices:
        return np.flatnonzero(self.edges == NO_EDGE)[1 if self.min_factor else 0 :]

    def plain_prices(self, y: ExactArray) -> ExactArray:
        rows, prices = self.rows_of(Row.SET), y.copy()
        outer = y[rows[self._outer]]
        priced = outer.astype(bool)
        np.subtract.at(prices, rows[self._inner[priced]], outer[priced])
        whole = rows[self._numbers[self._everything]]
        prices[self.rows_of(Row.TOTAL)], prices[whole] = -prices[whole], 0
        return prices

    def tight_sets(self, solution: Solution) -> list[int]:
        assert solution.x is not None
        slack = solution.x[self._slack_columns()].astype(bool)
        return list(self.keys[self.rows_of(Row.SET)[~slack]].tolist())

    def binding_sets(self, solution: Solution) -> list[int]:
        """The tight sets that determine x*."""
        rows = self.rows_of(Row.SET)[~solution.basis.basic[self._slack_columns()]]
        return list(self.keys[rows].tolist())

    def is_outgrown(self, residual: Residual) -> bool:
        return 0 < len(residual.live) < OUTGROWN * len(self.live)
