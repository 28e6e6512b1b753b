"""A family of tight sets of a directed polytope that is independent and spans all tight sets.

By uncrossing, a maximal family does, if its sets are laminar once each is turned to be without the
root. Least tight sets are contracted until none is left. For an orientation the sets themselves are
then cross-free: of any two, one holds the other, or they are disjoint, or they cover V.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from wdviz.lp.arcs import RootedSeparation, arc_capacities, arc_separation
from wdviz.lp.arithmetic import in_common_unit
from wdviz.lp.factor import Vector
from wdviz.lp.flow import Capacities
from wdviz.lp.independence import Echelon
from wdviz.lp.sets import members, smaller_side, union
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE
from wdviz.model.polytope import Polytope
from wdviz.model.trace import Family


def arc_family(
    instance: Instance, polytope: Polytope, x: Mapping[int, Fraction], fixed: Sequence[int]
) -> Family:
    """The plainest sets come first: those with few vertices on the side that is drawn."""
    index, size = instance.index, len(instance.ids)
    rooted = polytope.covering
    separation = arc_separation(instance, polytope)
    (unit, *values), _ = in_common_unit([ONE, *x.values()])
    ends = {i: (index[instance.edges[i].u], index[instance.edges[i].v]) for i in (*x, *fixed)}
    valued = zip(ends.values(), values + [unit] * len(fixed), strict=True)
    point = arc_capacities(size, ((u, v, value) for (u, v), value in valued))

    def plainness(mask: int) -> tuple[int, int, int]:
        drawn = mask if rooted else smaller_side(mask, size)
        return drawn.bit_count(), drawn, mask != drawn

    family, echelon = [], Echelon()
    for mask in sorted(_maximal(separation, point, unit), key=plainness):
        side = frozenset(instance.ids[vertex] for vertex in members(mask))
        signs = ((i, polytope.coefficient(instance.edges[i], side)) for i in x)
        row: Vector = {i: sign for i, sign in signs if sign}
        if echelon.add(row) >= 0:
            family.append(side)
    return tuple(family)


def _maximal(separation: RootedSeparation, point: Capacities, unit: int) -> Iterator[int]:
    sides = separation.sides(point, unit)
    graphs, flips = [graph for graph, _ in sides], [flip for _, flip in sides]
    parts = [1 << vertex for vertex in range(len(point))]
    chosen = [[node] for node in range(len(point)) if node != separation.root]
    root, tight = separation.root, separation.k * unit
    while chosen:
        rest = set(range(len(parts))).difference([root], *chosen)
        groups = [[root], *chosen, *([node] for node in sorted(rest))]
        parts, root = [union(parts, nodes) for nodes in groups], 0
        graphs = [_contracted(graph, groups) for graph in graphs]
        for graph, flip in zip(graphs, flips, strict=True):
            new = range(1, len(chosen) + 1)
            yield from (parts[node] ^ flip for node in new if sum(graph[node].values()) == tight)
        found = [pair for graph in graphs for pair in _tight_pairs(graph, tight)]
        found = found or [nodes for g in graphs for nodes in separation.tight(g, unit, parts)]
        chosen, taken = [], set[int]()
        for nodes in sorted(found, key=lambda nodes: union(parts, nodes).bit_count()):
            if taken.isdisjoint(nodes):
                taken.update(nodes)
                chosen.append(nodes)


def _tight_pairs(graph: Capacities, tight: int) -> Iterator[list[int]]:
    """Most sets are of this kind, and need no flow."""
    leaving = [sum(around.values()) for around in graph]
    for node, around in enumerate(graph):
        for other, between in around.items():
            cut = leaving[node] + leaving[other] - between - graph[other][node]
            if 0 < other < node and cut == tight:
                yield [other, node]


def _contracted(graph: Capacities, groups: list[list[int]]) -> Capacities:
    group_of = {node: group for group, nodes in enumerate(groups) for node in nodes}
    arcs = (
        (group_of[node], group_of[other], capacity)
        for node, around in enumerate(graph)
        for other, capacity in around.items()
    )
    return arc_capacities(len(groups), arcs)
