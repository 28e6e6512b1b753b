"""Exact separation for one point after another, at a cost that follows what changed.

A tight set of a feasible point can be shrunk in any later point that changes no edge at it: by
uncrossing, if a row is violated, then so is one that does not split the set. Likewise a change
that lies inside a tight set can be judged there.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import compress
from operator import not_

from wdviz.lp.arithmetic import in_common_unit
from wdviz.lp.cut_separation import CutSeparation
from wdviz.lp.points import Change, Point, ends_in, outermost, shrunk
from wdviz.lp.separation import Separation, point_of
from wdviz.lp.sets import is_large
from wdviz.lp.tree_separation import TreeSeparation
from wdviz.model.numbers import ONE
from wdviz.model.residual import Residual


class Feasibility:
    def __init__(self, residual: Residual, separation: Separation) -> None:
        self.polytope, self.separation = residual.polytope, separation
        self.size, self._ends = len(residual.instance.ids), ends_in(residual.instance)
        self._feasible: Point | None = None
        self._shrinkable: list[int] = []  # in that point, the largest first
        self._local: CutSeparation | TreeSeparation | None = None
        if is_large(self.size) and (
            isinstance(separation, TreeSeparation)
            or (isinstance(separation, CutSeparation) and separation.is_uniform)
        ):
            self._local = separation

    @property
    def is_quick(self) -> bool:
        """Whether a point now costs less to judge exactly than its estimate does in full."""
        return self._local is not None and self._feasible is not None

    def violated(self, point: Point, tight: Callable[[], list[int]]) -> list[int]:
        """Sets whose rows the point violates: one at least, if any. `tight` gives tight sets."""
        if self._feasible is None:
            found, shrinkable = self._anywhere(point), list[int]()
        elif not (change := Change.between(self._feasible, point, self._ends)).lowered:
            return []  # No cut is violated above a feasible point; for a tree, x(E) allows no rise.
        elif self._local:
            found, shrinkable = self._near(self._local, point, change)
        else:
            found, shrinkable = self._anywhere(point), []
        if not found and (self.polytope.covering or self.polytope.spanning):
            self._feasible = point
            if self._local:
                shrinkable += [mask for mask in tight() if mask & (mask - 1)]
                self._shrinkable = sorted(set(shrinkable), key=int.bit_count, reverse=True)
        return found

    def _anywhere(self, point: Point) -> list[int]:
        unit, *values = in_common_unit([ONE, *point.values()])[0].tolist()
        valued = ((*self._ends(edge), value) for edge, value in zip(point, values, strict=True))
        return self.separation.violated(point_of(self.polytope, self.size, valued), unit)

    def _near(
        self, separation: CutSeparation | TreeSeparation, point: Point, change: Change
    ) -> tuple[list[int], list[int]]:
        """The violated sets, and those that can be shrunk from now on if there is none."""
        touched, within = change.touched, (1 << self.size) - 1
        met = list(map(touched.__and__, self._shrinkable))
        if self.polytope.spanning and touched in met:
            within = self._shrinkable[-1 - met[::-1].index(touched)]
        kept = list(compress(self._shrinkable, map(not_, met)))
        parts = outermost(kept, within)
        graph, unit = shrunk(point, parts, self.size, self._ends)
        found, merged = separation.violated_between(graph, unit, parts, change.lowered)
        return found, kept + merged
