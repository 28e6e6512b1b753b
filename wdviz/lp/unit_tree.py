"""The tree LP with plain degrees, on a graph small enough to hold it as one table.

Its vertices have small denominators. So the floats of a plain simplex method are rounded to
fractions, which are checked in machine integers. That spares HiGHS and the exact model, which
cost more to set up than the solve itself.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import compress, filterfalse

import numpy as np
from flint import fmpz_mat

from wdviz.lp.arithmetic import Flags, Floats, Indices, indices, multiple_of
from wdviz.lp.ascent import Ascent
from wdviz.lp.dense_simplex import DenseSimplex
from wdviz.lp.flow import capacities
from wdviz.lp.graph import Graph
from wdviz.lp.results import Optimum
from wdviz.lp.sets import is_large, membership
from wdviz.lp.tree_separation import violated_after_shrinking
from wdviz.model.numbers import ONE
from wdviz.model.residual import Residual
from wdviz.model.trace import Multipliers

UNIT = 720720  # a multiple of every denominator up to 16
DEAREST = 10**8  # of costs and prices, so that their sums in units stay within 64 bits
ROUNDS = 12


def suits_table(graph: Graph, residual: Residual) -> bool:
    return (
        not (is_large(graph.size) or residual.fixed or graph.shared.any())
        and {*graph.wu.tolist(), *graph.wv.tolist(), graph.weight_unit} == {1}
        and max(map(abs, graph.cost.tolist()), default=0) < DEAREST
        and all(bound.denominator == 1 for bound in residual.bounds.values())
    )


class UnitTree:
    """The rows read ≤, and are those of the vertices, then that of V, then those of sets."""

    def __init__(self, ascent: Ascent) -> None:
        """Start from the ascent's last prices and tree."""
        self.ascent, self.graph, size = ascent, ascent.graph, ascent.graph.size
        self.u, self.v, self.cost = ascent.u, ascent.v, ascent.cost.astype(np.int64)
        prices, tree = ascent.prices, indices(ascent.trees[-1])

        # The rows of the sets that have a price in Kruskal's algorithm, with V first.
        formed = ascent.components(ascent.trees[-1])
        edges, room = self._rows_of(formed)
        level = self._priced(prices)[tree]
        holds = edges.take(tree, 1)
        np.fill_diagonal(holds, False)  # so the first set to hold an edge is the one above its own
        rise = level[holds.argmax(axis=0)] - level
        used = (rise > 0) & (edges.sum(axis=1) > 1)  # the row of one edge is its x ≤ 1
        used[-1], rise[-1] = True, -level[-1]
        order = used.nonzero()[0][::-1]
        self.sets = [*map(formed.__getitem__, order.tolist())]
        at_vertices, each = np.zeros((size, len(self.u)), np.bool_), np.arange(len(self.u))
        at_vertices[self.u, each] = at_vertices[self.v, each] = True
        self.table = np.concatenate([at_vertices, edges[order]])
        self.rhs = np.concatenate([np.minimum(ascent.bounds, size).astype(np.int64), room[order]])

        start = np.concatenate([prices, rise[order]])
        self.simplex = DenseSimplex(self.table, self.rhs, self.cost, start, tree, equation=size)
        # In Kruskal's basis, the edge that formed a set has the set's value less that of its parts.
        inverse, parts = np.eye(len(order)), np.arange(1, len(order))
        above = len(order) - 1 - holds[order[::-1]].take(order[1:], 1).argmax(axis=0)
        inverse[above, parts] = -1
        self.simplex.take_in(tree[order], inverse)

    def _reduced(self, y: Indices) -> Indices:
        size = self.graph.size
        reduced: Indices = self.cost * UNIT + y[self.u] + y[self.v] + y[size:] @ self.table[size:]
        return reduced

    def _priced(self, prices: Floats) -> Floats:
        priced: Floats = self.cost + prices[self.u] + prices[self.v]
        return priced

    def _rows_of(self, sets: list[int]) -> tuple[Flags, Indices]:
        inside = membership(sets, self.graph.size)
        room = indices(map(int.bit_count, sets)) - 1
        return inside.take(self.u, 1) & inside.take(self.v, 1), room

    def optimum(self) -> Optimum | None:
        """None if the floats lead to nothing that can be proved."""
        for _ in range(ROUNDS):
            if not (found := self.simplex.solved()):
                return None
            x, prices = _in_units(found[0], 0, 1), found[1]
            if not (sets := self._violated(x)):
                y = _in_units(prices, -DEAREST, DEAREST)
                return self._proved(x, y, self._reduced(y))
            if not set(sets).isdisjoint(self.sets):
                return None  # x was no multiple of the unit
            self._add_sets(sets, x, prices)
        return None

    def _violated(self, x: Indices) -> list[int]:
        used, size = x.nonzero()[0], self.graph.size
        if len(used) == len(self.ascent.components(used.tolist())):
            return []  # a forest
        edges = zip(self.u[used].tolist(), self.v[used].tolist(), x[used].tolist(), strict=True)
        parts = [1 << vertex for vertex in range(size)]
        return violated_after_shrinking(capacities(size, edges), parts, UNIT, 0)[0]

    def _add_sets(self, sets: list[int], x: Indices, prices: Floats) -> None:
        """And the violated ones that Kruskal's algorithm meets at these prices."""
        met = self.ascent.components(self._priced(prices).argsort().tolist())
        sets = list(filterfalse(set(self.sets).__contains__, dict.fromkeys(sets + met)))
        edges, room = self._rows_of(sets)
        over = edges @ x > room * UNIT
        edges, room = edges[over], room[over]
        self.sets += compress(sets, over.tolist())
        self.table, self.rhs = np.concatenate([self.table, edges]), np.concatenate([self.rhs, room])
        self.simplex.add_rows(edges, room)

    def _proved(self, x: Indices, y: Indices, reduced: Indices) -> Optimum | None:
        """x violates no set. It must be feasible, complementary to y, and alone on its face."""
        graph, size, ids = self.graph, self.graph.size, self.graph.instance.ids
        used = x.nonzero()[0]
        slack = self.rhs * UNIT - self.table[:, used] @ x[used]
        inner = self.table[:, (x > 0) & (x < UNIT)].astype(np.int64)
        on_tight, total, y[size] = inner[slack == 0], int(y[size]), 0
        if (
            min(slack.min(), y.min()) < 0
            or slack[size]
            or y[slack > 0].any()
            or x[reduced > 0].any()
            or (x[reduced < 0] < UNIT).any()
            or (inner.size and not fmpz_mat((on_tight.T @ on_tight).tolist()).det())
        ):
            return None
        unit, prices, tight = graph.cost_unit / UNIT, y.tolist(), slack[:size] == 0
        values = (ONE if value == UNIT else Fraction(value, UNIT) for value in x[used].tolist())
        binding = tight & (inner.any(axis=1) | (y > 0))[:size]
        return Optimum(
            x=dict(zip(self.ascent.live[used].tolist(), values, strict=True)),
            y={},
            value=multiple_of(unit, int(self.cost @ x)),
            duals=Multipliers(
                sets={
                    graph.names(mask): multiple_of(unit, price)
                    for mask, price in zip(self.sets, prices[size:], strict=True)
                    if price
                },
                bounds={v: multiple_of(unit, p) for v, p in zip(ids, prices, strict=False) if p},
                total=multiple_of(unit, -total),
            ),
            tight=tuple(compress(ids, tight.tolist())),
            binding=frozenset(compress(ids, binding.tolist())),
        )


def _in_units(values: Floats, least: int, most: int) -> Indices:
    within: Floats = np.maximum(np.minimum(values, most), least)
    return (within * UNIT).round().astype(np.int64)
