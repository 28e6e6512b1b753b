"""The violated and the tight rows of the spanning tree polytope."""

from __future__ import annotations

from collections.abc import Iterator

from wdviz.lp.arithmetic import Flags
from wdviz.lp.flow import Capacities, Flow, copied, depth_first, merge, only
from wdviz.lp.sets import EVERY, is_large, is_middling, union


class TreeSeparation:
    """x(E(U)) ≤ |U| − 1. The row x(E) = |V| − 1 is the LP's own."""

    sign = -1

    def rhs(self, mask: int) -> int:
        return mask.bit_count() - 1

    def in_row(self, has_u: Flags, has_v: Flags) -> Flags:
        return has_u & has_v

    def first_sets(self) -> list[int]:
        return []

    def violated(self, graph: Capacities, unit: int, tolerance: int = 0) -> list[int]:
        parts = [1 << node for node in range(len(graph))]
        if is_large(len(graph)):
            return violated_after_shrinking(copied(graph), parts, unit, tolerance)[0]
        if is_middling(len(graph)):  # only to see quickly that there is none
            found, _ = violated_after_shrinking(copied(graph), parts[:], unit, tolerance)
            if not found:
                return []
        return list(dict.fromkeys(_overfull(graph, parts, unit, tolerance)))

    def violated_between(
        self, graph: Capacities, unit: int, parts: list[int], split: int
    ) -> tuple[list[int], list[int]]:
        """Violated unions of the parts, which are tight, and the sets shrunk.

        The graph is used up.
        """
        return violated_after_shrinking(graph, parts, unit, 0)

    def tight(
        self, graph: Capacities, unit: int, parts: list[int], split: int = EVERY
    ) -> Iterator[list[int]]:
        for flow, node, _, _ in _orient(graph, unit):
            yield from flow.grown(node)


def violated_after_shrinking(
    graph: Capacities, parts: list[int], unit: int, tolerance: int
) -> tuple[list[int], list[int]]:
    """Violated sets, and all that were shrunk on the way. The graph and the parts are used up.

    A violated set stays so when it takes in a node with 1 towards it, or lets go of one with at
    most 1 in all.
    """
    found, shrunk = [], []
    waiting, whole = list(range(len(graph))), unit - tolerance
    for node in waiting:
        around = graph[node]
        for other, between in around.items():
            if between >= whole:
                small, large = (node, other) if len(around) < len(graph[other]) else (other, node)
                merge(graph, small, large)
                parts[large] |= parts[small]
                waiting.append(large)
                shrunk.append(parts[large])
                if between > unit + tolerance:
                    found.append(parts[large])
                break
        else:
            if around and sum(around.values()) <= unit:
                for other in around:
                    del graph[other][node]
                waiting += around
                graph[node] = {}
    left = only([node for node, around in enumerate(graph) if around], graph, parts)
    return list(dict.fromkeys(found + _overfull(*left, unit, tolerance))), shrunk


def _overfull(graph: Capacities, parts: list[int], unit: int, tolerance: int) -> list[int]:
    return [union(parts, stuck) for _, _, over, stuck in _orient(graph, unit) if over > tolerance]


def _orient(graph: Capacities, unit: int) -> Iterator[tuple[Flow, int, int, list[int]]]:
    """Padberg and Wolsey's flows, with the nodes added one at a time.

    Each edge's value is shared out between its ends, and a node takes at most `unit`. The newest
    node must be able to pass on all that it has; where it cannot, the nodes that it reaches hold
    more than |U| − 1. The surplus is then forgotten, which only hides further violations.
    """
    flow = Flow([{} for _ in graph])
    added = [False] * len(graph)
    for node in depth_first(graph):
        held = flow.residual[node]
        for other, capacity in graph[node].items():
            if added[other]:
                held[other], flow.residual[other][node] = capacity, 0
        yield flow, node, *flow.push(node, sum(held.values()))
        flow.residual[node] = dict.fromkeys(held, 0)
        flow.room[node], added[node] = unit, True
