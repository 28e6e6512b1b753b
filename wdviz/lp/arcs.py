"""The rows of the two directed polytopes. Each says that k arcs enter a set, in some digraph.

That digraph is held backwards, so that a flow out of a vertex gets stuck in a set short of arcs.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from wdviz.lp.arithmetic import Flags, indices
from wdviz.lp.flow import Capacities, Flow, sweep
from wdviz.lp.sets import EVERY, mask_of, membership
from wdviz.model.instance import Instance
from wdviz.model.polytope import Polytope


def arc_capacities(size: int, arcs: Iterable[tuple[int, int, int]]) -> Capacities:
    """A digraph, with parallel arcs added up. Each arc has a way back, at 0 if need be."""
    graph: Capacities = [{} for _ in range(size)]
    for tail, head, capacity in arcs:
        if tail != head and capacity:
            graph[tail][head] = graph[tail].get(head, 0) + capacity
            graph[head].setdefault(tail, 0)
    return graph


def backwards(graph: Capacities) -> Capacities:
    return [{other: graph[other][node] for other in around} for node, around in enumerate(graph)]


def thin_sets(graph: Capacities, root: int, amount: int) -> Iterator[tuple[Flow, int, list[int]]]:
    """Sets without the root that less than `amount` can leave: at least one, if there is any.

    Each comes with the flow and the node that met it.
    """
    order, seen = [root], {root}
    for node in order:  # breadth first, which keeps the flows short
        order += (fresh := [other for other in graph[node] if other not in seen])
        seen.update(fresh)
    order += [node for node in range(len(graph)) if node not in seen]
    return (
        (flow, node, stuck) for flow, node, short, stuck in sweep(graph, order, amount) if short
    )


def arc_separation(
    instance: Instance, polytope: Polytope, held: Mapping[str, int] | None = None
) -> RootedSeparation:
    rooted = polytope.covering
    return RootedSeparation(instance) if rooted else OrientationSeparation(instance, held or {})


class RootedSeparation:
    """x(in(U)) ≥ k for each U without the root."""

    sign = 1

    def __init__(self, instance: Instance) -> None:
        self.size, self.k = len(instance.ids), instance.connectivity.k
        self.root = instance.index.get(instance.root or "", 0)

    def rhs(self, mask: int) -> int:
        return self.k if mask and not mask >> self.root & 1 else 0

    def in_row(self, has_u: Flags, has_v: Flags) -> Flags | NDArray[np.int8]:
        return has_v & ~has_u

    def first_sets(self) -> list[int]:
        return [1 << vertex for vertex in range(self.size) if self.k and vertex != self.root]

    def sides(self, graph: Capacities, unit: int) -> list[tuple[Capacities, int]]:
        """Digraphs in which k must leave each set S without the root; the row is of S ^ mask."""
        return [(backwards(graph), 0)]

    def violated(self, graph: Capacities, unit: int, tolerance: int = 0) -> list[int]:
        found = (
            mask_of(stuck) ^ flip
            for digraph, flip in self.sides(graph, unit)
            for _, _, stuck in thin_sets(digraph, self.root, self.k * unit - tolerance)
        )
        return list(dict.fromkeys(found))

    def tight(
        self, graph: Capacities, unit: int, parts: list[int], split: int = EVERY
    ) -> Iterator[list[int]]:
        """Of one of `sides`, with the root as node 0: each least tight set round an arc."""
        for flow, node, _ in thin_sets(graph, 0, self.k * unit + 1):
            yield from flow.grown(node)


class OrientationSeparation(RootedSeparation):
    """k arcs enter every set after the reversal. The first vertex serves as the root.

    A vertex whose in-degree is `held` needs that many arcs in, and all its others out.
    """

    def __init__(self, instance: Instance, held: Mapping[str, int]) -> None:
        super().__init__(instance)
        index, self.root = instance.index, 0
        self.everything = (1 << self.size) - 1
        self.tails = indices(index[edge.u] for edge in instance.edges)
        self.heads = indices(index[edge.v] for edge in instance.edges)
        self.needs: dict[int, int] = {}
        for name, entering in held.items():
            v = index[name]
            degree = int(np.count_nonzero((self.tails == v) | (self.heads == v)))
            self.needs |= {1 << v: entering, self.everything ^ 1 << v: degree - entering}

    def rhs(self, mask: int) -> int:
        if not 0 < mask < self.everything:
            return 0
        (inside,) = membership([mask], self.size)
        entering = np.count_nonzero(inside[self.heads] & ~inside[self.tails])
        return self.needs.get(mask, self.k) - int(entering)

    def in_row(self, has_u: Flags, has_v: Flags) -> NDArray[np.int8]:
        return has_u.astype(np.int8) - has_v.astype(np.int8)

    def first_sets(self) -> list[int]:
        """Among them are the rows of the held vertices, which flows would not find."""
        sides = (1 << v ^ flip for v in range(self.size) for flip in (0, self.everything))
        return [mask for mask in dict.fromkeys(sides) if 0 < mask < self.everything]

    def sides(self, graph: Capacities, unit: int) -> list[tuple[Capacities, int]]:
        ends = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        after = arc_capacities(self.size, ((tail, head, unit) for tail, head in ends))
        for tail, around in enumerate(graph):
            for head, turned in around.items():
                after[tail][head] -= turned
                after[head][tail] += turned
        return [(backwards(after), 0), (after, self.everything)] if self.size else []
