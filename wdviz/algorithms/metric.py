"""An instance as a metric algorithm sees it: one cost for each pair of vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations

import numpy as np

from wdviz.lp.arithmetic import in_common_unit
from wdviz.model.instance import Instance


class Metric:
    """Since an edge can be copied, only the cheapest between two vertices matters."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._whole_costs = costs = in_common_unit([edge.cost for edge in instance.edges])[0]
        self._cheapest: dict[tuple[str, str], int] = {}
        for i, edge in enumerate(instance.edges):
            pair = _pair(edge.u, edge.v)
            if costs[i] < costs[self._cheapest.setdefault(pair, i)]:
                self._cheapest[pair] = i

    def edge(self, u: str, v: str) -> int:
        return self._cheapest[_pair(u, v)]

    def cost(self, u: str, v: str) -> Fraction:
        return self.instance.edges[self.edge(u, v)].cost

    def whole_cost(self, u: str, v: str) -> int:
        """The cost in a unit that makes every cost a whole number."""
        return int(self._whole_costs[self.edge(u, v)])

    def missing_pair(self) -> tuple[str, str] | None:
        pairs = combinations(self.instance.ids, 2)
        return next((pair for pair in pairs if _pair(*pair) not in self._cheapest), None)

    def shorter_detour(self) -> tuple[str, str, str] | None:
        """u, w and v with c(uw) + c(wv) < c(uv), in a complete graph with no negative cost."""
        ids, index = self.instance.ids, self.instance.index
        costs = self._whole_costs[list(self._cheapest.values())]
        table = np.zeros((len(ids), len(ids)), np.min_scalar_type(2 * costs.max()))
        first, second = ([index[v] for v in ends] for ends in zip(*self._cheapest, strict=True))
        table[first, second] = table[second, first] = costs
        for middle, row in enumerate(table):
            if (shorter := row[:, None] + row < table).any():
                u, v = np.argwhere(shorter)[0].tolist()
                return ids[u], ids[middle], ids[v]
        return None


def _pair(u: str, v: str) -> tuple[str, str]:
    return (u, v) if u < v else (v, u)
