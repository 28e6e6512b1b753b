"""The true optimum, by branch and bound with cuts added as solutions violate them."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate
from typing import Literal

import numpy as np

from wdviz.lp.arithmetic import ExactArray, Indices, exact_array, fraction, indices, typical
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.graph import Graph
from wdviz.lp.highs_model import Entries
from wdviz.lp.mip import Goal, branch_and_bound
from wdviz.lp.relaxation import Relaxation
from wdviz.lp.results import Infeasible
from wdviz.lp.separation import point_of
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.polytope import NETWORK, Polytope
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import Residual
from wdviz.model.settings import Objective
from wdviz.model.trace import Split

NOISE = Fraction(1, 10**6)  # how far HiGHS's optimum may be off, in its own scale
LARGE_OFFSET = 100  # times the spread of the costs


@dataclass(frozen=True, slots=True, kw_only=True)
class IntegerOptimum:
    """After a timeout the fields hold the best solution found; `value` is None if there is none."""

    status: Literal["optimal", "infeasible", "timeout"]
    value: Fraction | None = None  # the cost, or the largest load
    edges: tuple[int, ...] = ()
    allocation: Mapping[int, Split] = field(default_factory=dict)  # of μ, on the shared edges


def integer_optimum(
    instance: Instance,
    *,
    polytope: Polytope = NETWORK,
    objective: Objective = "cost",
    time_limit: float = 60.0,
    progress: Progress = silent,
) -> IntegerOptimum:
    """The cheapest solution within all the instance's bounds, or the one of least maximum load.

    The solution and its value are checked exactly. That none is better rests on HiGHS's branch
    and bound, and where its floats cannot tell two values apart, on comparing them exactly.
    """
    search = _Search(instance, objective, time.monotonic() + time_limit, progress, polytope)
    try:
        search.run()
    except _OutOfTime:
        return search.best
    return replace(search.best, status="infeasible" if search.best.value is None else "optimal")


class _OutOfTime(Exception):
    pass


class _Search:
    def __init__(
        self,
        instance: Instance,
        goal: Objective,
        end: float,
        progress: Progress,
        polytope: Polytope,
    ) -> None:
        self.end, self.progress, self.by_load = end, progress, goal == "load"
        self.graph = graph = Graph(instance, polytope)
        bounds = dict.fromkeys(instance.ids, ONE) if self.by_load else instance.bounds
        heavy = indices([]) if self.by_load else graph.too_heavy(bounds)
        live = instance.allowed(without=heavy.tolist())
        self.residual = Residual(
            instance=instance,
            polytope=polytope,
            live=live,
            bounds={**bounds, **instance.group_bounds},
            lower=instance.lower,
        )
        self.relaxation = Relaxation(graph, self.residual, min_factor=self.by_load)
        self.best = IntegerOptimum(status="timeout")
        self.excluded: list[tuple[int, ...]] = []
        # No two solutions have values closer than this: a least maximum load is a sum of weights
        # divided by a number of vertices.
        self.step = graph.weight_unit if self.by_load else graph.cost_unit
        if self.by_load and graph.shared.any():
            self.step /= graph.size**2

    def report(self, activity: str = "", share: float | None = None) -> None:
        found = "" if self.best.value is None else f", best so far {self.best.value}"
        self.progress(f"Searching for the true optimum{found}", None)

    def check_time(self, activity: str = "", share: float | None = None) -> None:
        self.report()
        if time.monotonic() >= self.end:
            raise _OutOfTime

    def run(self) -> None:
        root = self.relaxation.solve(self.residual, self.check_time)
        if isinstance(root, Infeasible):
            return
        if all(value == 1 for value in root.x.values()):
            self.consider(tuple(root.x))
        waiting, reduced, unit = self.relaxation.reserve_costs()
        while not self.settled(root.value):
            self.search_held_edges(root.value)
            if self.best.value is not None:
                useful = reduced <= math.floor((self.best.value - self.step - root.value) / unit)
                waiting, reduced = waiting[useful], reduced[useful]
            if not len(waiting):
                return
            waiting, reduced = self.widen(waiting, reduced)

    def settled(self, lower_bound: Fraction) -> bool:
        return self.best.value is not None and self.best.value - self.step < lower_bound

    def widen(self, waiting: Indices, reduced: ExactArray) -> tuple[Indices, ExactArray]:
        """Double the model with the edges of least reduced cost. Returns the others."""
        model = self.relaxation.model
        now, later = np.split(np.argsort(reduced, kind="stable"), [len(model.edges)])
        model.add_edges(np.sort(waiting[now]))
        return waiting[later], reduced[later]

    def search_held_edges(self, lp_value: Fraction) -> None:
        """Make `best` at least as good as every solution within the model's edges."""
        for least, goal in self.goals(lp_value):
            if not self.settled(least):
                self.search(goal, least)

    def goals(self, lp_value: Fraction) -> list[tuple[Fraction, Goal]]:
        """Searches that cover every solution, each with a lower bound, the least first.

        Floats cannot see the differences between costs that share a large offset. But among
        solutions with equally many edges it can be taken off, so each size is searched alone.
        """
        model = self.relaxation.model
        costs = sorted(model.cost[model.edges[~model.at_v & (model.edges != NO_EDGE)]])
        if not costs or not 0 < (costs[-1] - costs[0]) * LARGE_OFFSET <= abs(costs[0]):
            return [(lp_value, Goal(model.program.cost_scale))]
        scale = typical(exact_array(costs) - costs[0])
        ranges = zip(accumulate(costs, initial=0), accumulate(costs[::-1], initial=0), strict=True)
        goals = [
            (max(lp_value, least * model.unit), Goal(scale, costs[0], size))
            for size, (least, most) in enumerate(ranges)
            if most * model.unit >= lp_value
            and (size == self.graph.size - 1 or not self.residual.polytope.spanning)
        ]
        return sorted(goals, key=lambda each: (each[0], costs[0] * (each[1].size or 0)))

    def search(self, goal: Goal, least: Fraction) -> None:
        model = self.relaxation.model
        while True:
            self.check_time()
            seconds = max(self.end - time.monotonic(), 0.0)
            found = branch_and_bound(model, goal, self.excluded, seconds, self.report)
            cuts = [self.consider(edges) for edges in found.candidates]
            if found.bound is None:
                raise _OutOfTime
            if math.isinf(found.bound):
                return
            bound = Fraction(found.bound)
            sure = (bound - NOISE * (1 + abs(bound) / 100)) * goal.scale
            if self.settled(max(least, (sure + goal.offset * (goal.size or 0)) * model.unit)):
                return
            known = set(model.keys[model.rows_of(Row.SET)])
            new = [s for s in dict.fromkeys(s for sets in cuts for s in sets) if s not in known]
            model.add_sets(new)
            if known.issuperset(cuts[-1]):
                self.excluded.append(found.candidates[-1])

    def consider(self, edges: tuple[int, ...]) -> list[int]:
        """Keep the edges if they are the best solution so far. Returns the sets they violate."""
        graph, chosen = self.graph, indices(edges)
        ends = graph.ends(chosen)
        point = point_of(self.residual.polytope, graph.size, ((u, v, 1) for u, v in ends))
        if violated := self.relaxation.model.separation.violated(point, 1):
            return violated
        if self.residual.polytope.spanning and len(edges) != max(graph.size - 1, 0):
            return []
        factor, allocation = _least_factor(
            graph, replace(self.residual, polytope=NETWORK, live=edges)
        )
        if factor is not None and (self.by_load or factor <= 1):
            cost = sum((graph.instance.edges[position].cost for position in edges), ZERO)
            value = factor if self.by_load else cost
            if self.best.value is None or value < self.best.value:
                self.best = replace(self.best, value=value, edges=edges, allocation=allocation)
        return []


def _least_factor(graph: Graph, residual: Residual) -> tuple[Fraction | None, dict[int, Split]]:
    """The least λ for which all the live edges fit within λ·b, and how they then split μ."""
    model = Formulation(graph, residual, min_factor=True)
    model.add_edges(model.live)
    columns = np.flatnonzero(model.edges != NO_EDGE)
    rows = np.searchsorted(model.live, model.edges[columns])
    whole = Entries(rows, columns, np.ones(len(columns), object))
    model.program.add_rows(whole, np.ones(len(model.live), object))
    model.program.estimate()
    x = model.program.certify(lambda: None).x
    if x is None:
        return None, {}
    allocation = {}
    for column in np.flatnonzero(model.at_v).tolist():
        position = int(model.edges[column])
        at_v = fraction(x[column])
        allocation[position] = graph.instance.edges[position].loads(ONE, (1 - at_v, at_v))
    return fraction(x[0] * model.program.data.cost[0]) * model.unit, allocation
