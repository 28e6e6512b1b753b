"""An instance as arrays of whole numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from wdviz.lp.arithmetic import Indices, in_common_unit, indices
from wdviz.lp.sets import picked
from wdviz.model.instance import Instance
from wdviz.model.polytope import NETWORK, ROOTED, Polytope


def cycle_in(instance: Instance, edges: Iterable[int]) -> list[int]:
    """The edges of one cycle among these, or none if they are a forest."""
    if not (edges := list(edges)):
        return []
    import networkx as nx  # slow to load, and most runs force no edge

    every = instance.edges
    graph: nx.MultiGraph[str] = nx.MultiGraph((every[i].u, every[i].v, i, {}) for i in edges)
    try:
        return [int(edge[-1]) for edge in nx.find_cycle(graph)]
    except nx.NetworkXNoCycle:
        return []


class Graph:
    """Costs are in `cost_unit` and weights in `weight_unit`; a shared edge has μ at both ends.

    The units absorb any common factor, so nothing downstream depends on the instance's scale.
    """

    def __init__(self, instance: Instance, polytope: Polytope = NETWORK) -> None:
        edges, index = instance.edges, instance.index
        self.instance = instance
        self.size = len(instance.vertices)
        self.u = indices([index[edge.u] for edge in edges])
        self.v = indices([index[edge.v] for edge in edges])
        self.shared = np.array([edge.mu is not None for edge in edges], dtype=np.bool_)
        self.cost, self.cost_unit = in_common_unit([edge.cost for edge in edges])
        weights, self.weight_unit = in_common_unit(
            [edge.wu if edge.mu is None else edge.mu for edge in edges]
            + [edge.wv if edge.mu is None else edge.mu for edge in edges]
        )
        self.wu, self.wv = weights[: len(edges)], weights[len(edges) :]
        if polytope is ROOTED:
            self.wv = self.wv * 0
        self._names: dict[int, frozenset[str]] = {}

    def ends(self, edges: Indices) -> list[tuple[int, int]]:
        return list(zip(self.u[edges].tolist(), self.v[edges].tolist(), strict=True))

    def names(self, mask: int) -> frozenset[str]:
        """The set's vertex ids. Equal sets share one object."""
        if mask not in self._names:
            self._names[mask] = frozenset(picked(self.instance.ids, mask))
        return self._names[mask]

    def too_heavy(self, bounds: Mapping[str, Fraction]) -> Indices:
        """The edges that Step 1 deletes, since they alone would break a bound.

        It leaves pinned edges alone. A forced one that is too heavy makes the LP infeasible.
        """
        limits = np.full(self.size, np.inf, dtype=object)
        for name, bound in bounds.items():
            limits[self.instance.index[name]] = bound // self.weight_unit
        heavy = (self.wu > limits[self.u]) | (self.wv > limits[self.v])
        for position in np.flatnonzero(heavy & self.shared):
            edge = self.instance.edges[position]
            bounded = edge.u in bounds and edge.v in bounds
            heavy[position] = bounded and 2 * edge.threshold > bounds[edge.u] + bounds[edge.v]
        heavy[list(self.instance.pinned)] = False
        return np.flatnonzero(heavy)
