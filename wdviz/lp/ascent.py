"""Prices on a tree's bounds, by the subgradient method, and the proof that they are right."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

import numpy as np

from wdviz.lp.arithmetic import LARGEST_FLOAT, ExactArray, Floats, indices, multiple_of, to_floats
from wdviz.lp.graph import Graph
from wdviz.lp.results import Optimum
from wdviz.lp.sets import Partition, joined_sets
from wdviz.model.numbers import ONE
from wdviz.model.residual import Residual
from wdviz.model.trace import Multipliers

FIRST_STEP = 0.5  # against the cost of a tree's typical edge
LAST_STEP = 0.12  # against the first; each is shorter than the one before by the same factor
LIFTED_STEP = 0.25  # the first, where the prices are lifted together
MOMENTUM = 0.5
TREES_KEPT = 2


class Ascent:
    """Its edges are numbered among the live ones. A tree lists them in Kruskal's order."""

    def __init__(self, graph: Graph, residual: Residual) -> None:
        self.graph, self.residual = graph, residual
        self.live = live = indices(residual.live)
        self.u, self.v = graph.u[live], graph.v[live]
        self.ends, self.fixed = graph.ends(live), graph.ends(indices(residual.fixed))
        self._forest, self._heads = Partition(graph.size), list(range(graph.size))
        if self.fixed:
            for ends in self.fixed:
                self._forest.join(*ends)
            self._heads = list(map(self._forest.find, self._heads))
        self.cost = to_floats(graph.cost[live], 1)
        self.bounds = self._bounds()
        self.trees: list[list[int]] = []
        self.prices = np.zeros(graph.size)  # whole numbers, which gave the last tree

    def _bounds(self) -> Floats:
        bounds, index = [math.inf] * self.graph.size, self.graph.instance.index
        above, below = self.graph.weight_unit.as_integer_ratio()
        for name, bound in self.residual.bounds.items():
            whole, scale = bound.as_integer_ratio()
            whole, scale = whole * below, scale * above
            fits = abs(whole) < scale * LARGEST_FLOAT
            bounds[index[name]] = whole / scale if fits else LARGEST_FLOAT * (whole // abs(whole))
        return np.array(bounds)

    def optimum(self, steps: int) -> Optimum | None:
        graph, live, size = self.graph, self.live, self.graph.size
        ends = np.array([self.u, self.v])
        weights = loads = to_floats(np.array([graph.wu[live], graph.wv[live]]), 1)
        shared = graph.shared[live].nonzero()[0]
        price, heading, step = np.zeros(size), np.zeros(size), 0.0
        unpriced = None if len(shared) else self._most_unpriced(weights)
        for _ in range(steps):
            self.prices = price.round()
            at_ends = self.prices.take(ends)
            if len(shared):  # each goes to its cheaper end
                loads = weights.copy()
                loads[(at_ends[0, shared] <= at_ends[1, shared]).astype(np.int64), shared] = 0
            at_ends *= loads
            priced = self.cost + at_ends[0] + at_ends[1]
            if not (tree := self._kruskal(priced.argsort(kind="stable").tolist())):
                return None
            self.trees.append(tree)
            at = indices(tree)
            carried = np.bincount(ends.take(at, 1).ravel(), loads.take(at, 1).ravel(), size)
            over = carried - self.bounds
            if over[over.argmax()] <= 0 and not over[self.prices > 0].any():
                return None if len(shared) else self._proved()
            if not step:
                weight = max(weights.take(at, 1).sum() / (2 * len(at)), 1)
                step = max(np.abs(self.cost[at]).sum() / len(at), 1) / weight**2
                step *= FIRST_STEP if unpriced is None else LIFTED_STEP
            heading = MOMENTUM * heading + over
            price, step = price + step * heading, step * LAST_STEP ** (1 / steps)
            if unpriced is not None:
                price -= min(sorted(price.tolist())[unpriced], 0)
            price = np.maximum(price, 0)
        return None

    def _most_unpriced(self, weights: Floats) -> int | None:
        """With plain degrees and close bounds, about how many vertices can be below their bound.

        All others are tight. To lift every price alike changes no tree, and saves many steps.
        """
        spare = sum(self.bounds.tolist()) - 2 * (self.graph.size - 1 - len(self.fixed))
        is_close = 0 <= spare < self.graph.size / 4 - 1
        return int(spare) + 1 if is_close and (weights == 1).all() else None

    def _kruskal(self, order: Iterable[int]) -> list[int]:
        """The edges that it takes; none if they do not make a tree with the fixed ones."""
        head, ends, tree = self._heads[:], self.ends, []
        missing = len(head) - 1 - len(self.fixed)
        for edge in order:
            u, v = ends[edge]
            if (u := head[u]) == (v := head[v]):
                continue
            while (above := head[u]) != u:
                head[u] = u = head[above]
            while (above := head[v]) != v:
                head[v] = v = head[above]
            if u != v:
                head[u] = v
                tree.append(edge)
                if len(tree) == missing:
                    return tree
        return []

    def components(self, order: Iterable[int]) -> list[int]:
        """Those that form as these edges join the fixed ones."""
        edges = [*self.fixed, *map(self.ends.__getitem__, order)]
        return joined_sets(self.graph.size, edges)[len(self.fixed) :]

    def sets(self) -> list[int]:
        """Those that the last trees have formed."""
        found = (mask for tree in self.trees[-TREES_KEPT:] for mask in self.components(tree))
        return [mask for mask in dict.fromkeys(found) if 2 < mask.bit_count() < self.graph.size]

    def _proved(self) -> Optimum | None:
        """In whole numbers. With two cheapest trees, the choice is left to the simplex method."""
        graph, live, index = self.graph, self.live, self.graph.instance.index
        price: ExactArray = np.array([*map(int, self.prices.tolist())], object)
        wu, wv = graph.wu[live], graph.wv[live]
        cost = (graph.cost[live] + price[self.u] * wu + price[self.v] * wv).tolist()
        order = sorted(range(len(cost)), key=cost.__getitem__)
        tree = self._kruskal(order)
        ties_reversed = sorted(range(len(cost) - 1, -1, -1), key=cost.__getitem__)
        if set(tree) != set(self._kruskal(ties_reversed)):
            return None
        loads, at = np.zeros(graph.size, object), indices(tree)
        np.add.at(loads, self.u[at], wu[at])
        np.add.at(loads, self.v[at], wv[at])
        above, below = graph.weight_unit.as_integer_ratio()
        tight, prices = [], {}
        for name, bound in self.residual.bounds.items():
            paid = price[index[name]]
            room = bound.numerator * below - loads[index[name]] * above * bound.denominator
            if room < 0 or (room and paid):
                return None
            tight += [name] * (not room)
            if paid:
                prices[name] = multiple_of(graph.cost_unit / graph.weight_unit, paid)
        return Optimum(
            x=dict.fromkeys(np.sort(live[at]).tolist(), ONE),
            y={},
            value=multiple_of(graph.cost_unit, graph.cost[live[at]].sum()),
            duals=Multipliers(
                sets=self._set_prices(tree, cost, cost[order[0]]),
                bounds=prices,
                total=multiple_of(graph.cost_unit, cost[tree[-1]]),
            ),
            tight=tuple(graph.instance.in_order(tight)),
            binding=frozenset(prices),
        )

    def _set_prices(
        self, tree: list[int], cost: list[int], least: int
    ) -> dict[frozenset[str], Fraction]:
        """A set's price is how much dearer the edge that ends it is than the one that formed it."""
        graph, forest, prices = self.graph, self._forest, {}
        formed = dict.fromkeys(map(self._heads.__getitem__, chain(*self.fixed)), least)
        for edge in tree:
            heads, level = [*map(forest.find, self.ends[edge])], cost[edge]
            for head in heads:
                if rise := level - formed.get(head, level):
                    prices[graph.names(forest.masks[head])] = multiple_of(graph.cost_unit, rise)
            forest.join(*heads)
            formed[heads[0]] = level
        return prices
