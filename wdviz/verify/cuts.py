"""Whether whole edges meet the requirement, and a cut that shows it if they do not."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence, Set

from networkx.utils import UnionFind

from wdviz.model.connectivity import Connectivity, Pair, subsets
from wdviz.model.instance import Edge, Instance
from wdviz.verify.flows import Flow


def strongest_pairs(wanted: Connectivity) -> Iterator[Pair]:
    """A maximum spanning forest of the pairs above k: every cut's largest r is on one of these."""
    forest: UnionFind[str] = UnionFind()
    for pair in sorted(wanted.pairs, key=lambda pair: -pair.r):
        if pair.r > wanted.k and forest[pair.u] != forest[pair.v]:
            forest.union(pair.u, pair.v)
            yield pair


class Cuts:
    """The requirement on the cuts of an instance, or another in its place."""

    def __init__(self, instance: Instance, wanted: Connectivity | None = None) -> None:
        self.ids, self._everything = instance.ids, frozenset(instance.ids)
        self.wanted = wanted or instance.connectivity
        self._pairs = tuple(strongest_pairs(self.wanted))
        sides = subsets(self.ids[1:]) if self.wanted.table else []
        self._table = [(side, need) for side in sides if (need := self.need(side))]

    def need(self, side: Set[str]) -> int:
        return self.wanted.of(side, self._everything)

    def thin_cut(
        self, edges: Collection[Edge], lost: Sequence[Edge] | None = None
    ) -> frozenset[str] | None:
        """The smaller side of a cut with too few of the edges, if there is one.

        `lost` makes it quicker: it says that the edges would do, together with those.
        """
        for side in self._thin_cuts(edges, lost):
            return min(side, self._everything - side, key=len)
        return None

    def _thin_cuts(
        self, edges: Collection[Edge], lost: Sequence[Edge] | None
    ) -> Iterator[frozenset[str]]:
        for side, need in self._table:
            if sum(edge.crosses(side) for edge in edges) < need:
                yield side
        if self.wanted.table:
            return
        k = self.wanted.k
        demands = [(pair.u, pair.v, pair.r) for pair in self._pairs]
        if k and lost is None:
            demands += [(v, self.ids[0], k) for v in self.ids[1:]]
        elif k and lost:
            demands += [(edge.u, edge.v, k) for edge in lost]
        flow = Flow((edge.u, edge.v, 1) for edge in edges)
        for source, sink, need in demands:
            if not flow.send(source, need, {sink: need}):
                yield flow.reach(source)
            flow.clear()
