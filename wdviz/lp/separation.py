"""The connectivity rows of the polytopes, and how to find the violated and the tight ones.

A point is a graph with whole-number capacities, in which `unit` stands for x = 1. Fixed edges
count `unit`. Node i of the graph stands for the vertex set `parts[i]`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

from wdviz.lp.arcs import arc_capacities, arc_separation
from wdviz.lp.arithmetic import Flags, in_common_unit
from wdviz.lp.cut_separation import CutSeparation
from wdviz.lp.flow import Capacities, capacities
from wdviz.lp.sets import (
    EVERY,
    joined_sets,
    members,
)
from wdviz.lp.tree_separation import TreeSeparation
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE
from wdviz.model.polytope import TREE, Polytope
from wdviz.model.residual import Residual
from wdviz.model.trace import Family

Coefficients: TypeAlias = NDArray[Any]  # flags, or 1, 0 and −1


class Separation(Protocol):
    sign: int  # +1 if a set's row reads ≥, −1 if it reads ≤

    def rhs(self, mask: int) -> int:
        """The right-hand side of the set's row, before any edge is fixed."""

    def in_row(self, has_u: Flags, has_v: Flags) -> Coefficients:
        """The edges' coefficients in a set's row, given which of their ends the set holds."""

    def first_sets(self) -> list[int]:
        """The rows that the LP starts with."""

    def violated(self, graph: Capacities, unit: int, tolerance: int = 0) -> list[int]:
        """Violated sets. With no tolerance, there is one unless the point is feasible."""

    def tight(
        self, graph: Capacities, unit: int, parts: list[int], split: int = EVERY
    ) -> Iterator[list[int]]:
        """Tight sets of nodes of a feasible point.

        If any tight set says more than single nodes and the whole graph do, one such is given.
        Cuts that leave the vertices `split` on one side may be passed over.
        """


def point_of(polytope: Polytope, size: int, edges: Iterable[tuple[int, int, int]]) -> Capacities:
    """The point with these values between these ends, as the polytope's separation takes it."""
    return (arc_capacities if polytope.directed else capacities)(size, edges)


def separation_for(
    instance: Instance, polytope: Polytope, held: Mapping[str, int] | None = None
) -> Separation:
    if polytope.directed:
        return arc_separation(instance, polytope, held)
    return TreeSeparation() if polytope.spanning else CutSeparation(instance)


def violated_by(instance: Instance, polytope: Polytope, edges: Iterable[int]) -> Family:
    """Sets whose rows these whole edges violate. There is one unless they meet them all."""
    index, every = instance.index, instance.edges
    ends = [(index[every[i].u], index[every[i].v]) for i in edges]
    if polytope is TREE and len(joined_sets(len(index), ends)) == len(ends):
        return ()
    point = point_of(polytope, len(index), ((u, v, 1) for u, v in ends))
    masks = separation_for(instance, polytope).violated(point, 1)
    return tuple(frozenset(instance.ids[v] for v in members(mask)) for mask in masks)


def violated_at(lp: Residual, x: Mapping[int, Fraction]) -> Family:
    """Sets whose rows x ≥ 0 violates in a first LP, the worst first. There is one if any is.

    For a tree, V is among them unless x(E) = |V| − 1.
    """
    instance, index = lp.instance, lp.instance.index
    (unit, *values), _ = in_common_unit([ONE, *x.values()])
    edges = zip(map(instance.edges.__getitem__, x), values, strict=True)
    valued = ((index[e.u], index[e.v], value) for e, value in edges)
    point = point_of(lp.polytope, len(index), valued)
    masks = separation_for(instance, lp.polytope).violated(point, unit)
    if lp.polytope.spanning and sum(x.values()) != max(len(index) - 1, 0):
        masks.append((1 << len(index)) - 1)
    sides = [frozenset(instance.ids[v] for v in members(mask)) for mask in dict.fromkeys(masks)]
    return tuple(
        sorted(sides, key=lambda s: (-abs(sum(lp.terms(s, x).values()) - lp.rhs(s)), len(s)))
    )
