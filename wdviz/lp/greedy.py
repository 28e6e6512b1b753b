"""The tree LP by Kruskal's algorithm, with prices on the bounds in place of their rows.

If the cheapest tree at some prices meets every bound, and the priced ones exactly, it is x*, and no
LP need be solved. If not, the sets that Kruskal meets at good prices are most of the LP's rows.
"""

from __future__ import annotations

from dataclasses import replace

from wdviz.lp.ascent import Ascent
from wdviz.lp.carry import carried_over
from wdviz.lp.graph import Graph
from wdviz.lp.pricing import is_sparse
from wdviz.lp.relaxation import Relaxation
from wdviz.lp.results import Infeasible, Optimum
from wdviz.lp.sets import is_large, is_middling
from wdviz.lp.unit_tree import UnitTree, suits_table
from wdviz.model.polytope import TREE
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import Residual
from wdviz.model.trace import Round

VARIED = 100  # different costs, or one for each vertex
FEW_BOUNDS = 4  # a later LP with more is left to the warm simplex method
STEPS, FEWER_STEPS = 30, 14  # of the ascent; the second where a quick LP follows


def suits_greedy(graph: Graph, residual: Residual) -> bool:
    """Equal costs and shared edges make ties. Only a large graph may settle many in another way."""
    return (
        residual.polytope is TREE
        and is_middling(graph.size)
        and (is_large(graph.size) or not graph.shared.any())
        and is_sparse(graph.size, len(residual.live))
        and len(set(graph.cost.tolist())) >= min(graph.size, VARIED)
        and graph.instance.is_plain
        and not (residual.copies or residual.forced)
    )


class GreedyFirst:
    """A `Relaxation` that is only set up, and only asked, where Kruskal's algorithm fails."""

    def __init__(self, graph: Graph, *, record: bool) -> None:
        self.graph, self.record = graph, record
        self._relaxation: Relaxation | None = None
        self._last: tuple[Optimum, Residual] | None = None

    def solve(self, residual: Residual, progress: Progress = silent) -> Optimum | Infeasible:
        found = self._solve(residual, progress)
        self._last = (found, residual) if isinstance(found, Optimum) else None
        return found

    def _solve(self, residual: Residual, progress: Progress) -> Optimum | Infeasible:
        if self._relaxation and len(residual.bounds) > FEW_BOUNDS:
            return self._relaxation.solve(residual, progress)
        if self._last and (kept := carried_over(*self._last, residual)):
            return kept
        ascent = Ascent(self.graph, residual)
        tabled = suits_table(self.graph, residual)
        found = ascent.optimum(FEWER_STEPS if tabled else STEPS)
        if not found and tabled and ascent.trees:
            found = UnitTree(ascent).optimum()
        if found:
            only = Round(x=found.x, y=found.y, value=found.value, violated=())
            return replace(found, rounds=(only,)) if self.record else found
        self._relaxation = self._relaxation or Relaxation(
            self.graph, residual, record=self.record, nest=True, sets=ascent.sets()
        )
        return self._relaxation.solve(residual, progress)
