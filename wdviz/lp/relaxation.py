"""The cutting-plane method. Floats find the rows and the basis; exact arithmetic decides."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from wdviz.lp.arithmetic import (
    ExactArray,
    Indices,
    exact_array,
    indices,
    over_common_denominator,
    to_floats,
)
from wdviz.lp.carry import carried_over
from wdviz.lp.feasibility import Feasibility
from wdviz.lp.flow import Capacities
from wdviz.lp.formulation import NO_EDGE, Formulation, Row
from wdviz.lp.graph import Graph
from wdviz.lp.guesses import (
    can_guess_cuts,
    first_cuts,
    guessed_cuts,
    guessed_tree_sets,
    priced_blocks,
    uncrossed,
)
from wdviz.lp.highs_model import Estimate
from wdviz.lp.nested import NestedFormulation
from wdviz.lp.pricing import Prices, Reserve, first_edges
from wdviz.lp.readout import Readout
from wdviz.lp.results import Infeasible, Optimum
from wdviz.lp.separation import point_of
from wdviz.lp.sets import is_large, is_large_for_pairs
from wdviz.lp.simplex import Solution
from wdviz.model.polytope import TREE
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import Residual, with_fixed
from wdviz.model.trace import Round

UNIT = 720720 * 256  # floats are rounded to multiples of 1/UNIT, which keeps thirds exact
TOLERANCE = UNIT // 100_000
FEW_SETS = 25
LOOSE = 0.2  # a cut with this much slack is seldom needed again
SHEDDING_ROUNDS = range(3, 31, 3)  # after these every row stays, so that the rounds come to an end


class Relaxation:
    """The LP of one run. Each `solve` is for the first residual or one that follows the last.

    With `nest`, the `model` of a large tree is a `NestedFormulation`. It starts with `sets` too.
    """

    def __init__(
        self,
        graph: Graph,
        residual: Residual,
        *,
        min_factor: bool = False,
        record: bool = False,
        nest: bool = False,
        sets: Sequence[int] = (),
    ) -> None:
        self.graph, self.record = graph, record
        nest = nest and residual.polytope is TREE and is_large(graph.size) and bool(residual.live)
        model = (NestedFormulation if nest else Formulation)(graph, residual, min_factor=min_factor)
        self._start(model, [*model.separation.first_sets(), *sets])
        self._readout = Readout()
        self._feasibility = Feasibility(residual, model.separation)
        self._last: tuple[Residual, Optimum, Solution] | None = None

    def _start(self, model: Formulation, sets: list[int]) -> None:
        self.model, graph = model, self.graph
        live, cost_scale = model.live, model.program.cost_scale
        if model.min_factor:
            appeal = to_floats(graph.wu[live] + graph.wv[live], model.heaviest.max(initial=1))
        else:
            appeal = to_floats(graph.cost[live], cost_scale)
        first = first_edges(graph, live, appeal) if model.is_plain else live
        taken = np.zeros(len(graph.u), np.bool_)
        taken[first] = taken[list(model.residual.forced)] = True
        model.add_edges(np.flatnonzero(taken))
        self._sheds = (
            is_large_for_pairs(graph.size) and can_guess_cuts(model) and not model.min_factor
        )
        model.add_sets(list(dict.fromkeys(sets + first_cuts(model))) if self._sheds else sets)
        self.reserve = Reserve(model, live[~taken[live]])

    def solve(self, residual: Residual, progress: Progress = silent) -> Optimum | Infeasible:
        if self._last:
            before, optimum, solution = self._last
            if self.model.is_plain and (kept := carried_over(optimum, before, residual)):
                self._last = residual, kept, solution
                return kept
            if isinstance(self.model, NestedFormulation) and self.model.is_outgrown(residual):
                estimate = self.model.program.last_estimate
                sets = priced_blocks(self.model, estimate, residual) if estimate else []
                self._start(NestedFormulation(self.graph, residual), sets)
            else:
                self.reserve.keep(self.model.move_to(residual, solution.basis))
        return self._cut(progress)

    def _cut(self, progress: Progress) -> Optimum | Infeasible:
        model = self.model
        rounds: list[Round] = []
        number, scarce = 1, False
        sheds = self._sheds and not self._last

        def report() -> None:
            progress(f"Solving the LP, cutting round {number}", None)

        while True:
            report()
            estimate = model.program.estimate()
            if estimate and self._enter(self._estimated_edges(estimate)):
                continue
            vertex = model.program.vertex() if self._feasibility.is_quick else None
            if estimate and vertex:
                sets = self._exact_sets(vertex)
                more = guessed_tree_sets(model, estimate, sets) if sets else []
                if sets and not more and isinstance(model, NestedFormulation):
                    more = uncrossed(model, estimate, sets, model.binding_sets(vertex))
                sets += more
            else:
                # After the first LP, the rows at hand are usually enough.
                guided = number > 1 or not self._last
                sets = self._estimated_sets(estimate, scarce=scarce) if estimate and guided else []
            if sets and self.record:
                rounds.append(self._round(model.program.certify(report, adopt=False), sets))
            if sets and sheds and number in SHEDDING_ROUNDS:
                model.delete((model.kinds == Row.SET) & (model.program.slack() > LOOSE))
            if not sets:
                solution = model.program.certify(report)
                if self._enter(self._exact_edges(solution)):
                    continue
                if solution.x is None:
                    return Infeasible(Readout.certificate(model, solution.y))
                sets = [] if vertex and vertex.x is solution.x else self._exact_sets(solution)
                if self.record:
                    rounds.append(self._round(solution, sets))
                if not sets:
                    break
            model.add_sets(sets)
            number, scarce = number + 1, len(sets) < FEW_SETS
        optimum = self._readout.optimum(model, solution)
        if self.record:
            rounds = self._lasting(rounds) if sheds else rounds
            real = [each for each in rounds[:-1] if each.violated]
            optimum = replace(optimum, rounds=(*real, rounds[-1]))
        self._last = model.residual, optimum, solution
        return optimum

    def _enter(self, edges: Indices | None) -> bool:
        if edges is None or not len(edges):
            return False
        self.model.add_edges(edges)
        return True

    def _estimated_edges(self, estimate: Estimate) -> Indices | None:
        if not self.reserve or self.model.program.refined:
            return None
        return self.reserve.take_estimated(self._prices(estimate.y, 1), self.model.heaviest)

    def _exact_edges(self, solution: Solution) -> Indices | None:
        return self.reserve.take_exact(self._exact_prices(solution)) if self.reserve else None

    def reserve_costs(self) -> tuple[Indices, ExactArray, Fraction]:
        """The edges left out of the LP just solved, their reduced costs, and the unit of those."""
        assert self._last
        prices = self._exact_prices(self._last[2])
        return *self.reserve.reduced_costs(prices), self.model.unit / prices.cost_factor

    def _exact_prices(self, solution: Solution) -> Prices:
        numerators, denominator = over_common_denominator(solution.y.tolist())
        return self._prices(exact_array(numerators), 0 if solution.x is None else denominator)

    def _prices(self, y: ExactArray, cost_factor: int) -> Prices:
        model, y = self.model, self.model.plain_prices(y)
        sets = np.flatnonzero((model.kinds == Row.SET) & (y > 0))
        loads = model.rows_of(Row.LOAD)
        on_vertices = np.zeros(self.graph.size, y.dtype)
        on_vertices[model.keys[loads].tolist()] = y[loads]
        total = y[model.rows_of(Row.TOTAL)].sum()
        return Prices(model.keys[sets].tolist(), y[sets], on_vertices, total, cost_factor)

    def _point(self, edges: Indices, values: list[int], unit: int) -> Capacities:
        """The graph of x, with the fixed edges at 1."""
        fixed = indices(self.model.residual.fixed)
        edges = np.concatenate([edges, fixed])
        ends = self.graph.u[edges].tolist(), self.graph.v[edges].tolist()
        valued = zip(*ends, values + [unit] * len(fixed), strict=True)
        return point_of(self.model.residual.polytope, self.graph.size, valued)

    def _estimated_sets(self, estimate: Estimate, *, scarce: bool) -> list[int]:
        """Guesses come first, until they grow `scarce`: then flows show them where to look."""
        model = self.model
        known, guessing = set(model.keys[model.rows_of(Row.SET)]), can_guess_cuts(model)
        if guessing and not scarce and (guessed := guessed_cuts(model, estimate, [])):
            return [s for s in guessed if s not in known]
        values = np.rint(estimate.x * UNIT)
        used = (values > 0) & (model.edges != NO_EDGE)
        point = self._point(model.edges[used], values[used].astype(np.int64).tolist(), UNIT)
        sets = model.separation.violated(point, UNIT, TOLERANCE)
        if sets:
            sets += (guessed_cuts if guessing else guessed_tree_sets)(model, estimate, sets)
        return [s for s in dict.fromkeys(sets) if s not in known]

    def _exact_sets(self, solution: Solution) -> list[int]:
        x, _ = self._readout.point(self.model, solution)
        whole = with_fixed(x, self.model.residual.fixed)
        return self._feasibility.violated(whole, lambda: self.model.tight_sets(solution))

    def _round(self, solution: Solution, sets: list[int]) -> Round:
        """The exact form of a round, with those of the new sets that it really violates."""
        if solution.x is None:
            return Round(x={}, y={}, value=Fraction(0), violated=())
        point = self._readout.optimum(self.model, solution)
        sides = map(self.graph.names, sets)
        violated = tuple(side for side in sides if self._violates(point.x, side))
        return Round(x=point.x, y=point.y, value=point.value, violated=violated)

    def _violates(self, x: Mapping[int, Fraction], side: frozenset[str]) -> bool:
        lp = self.model.residual
        return self.model.separation.sign * (lp.rhs(side) - sum(lp.terms(side, x).values())) > 0

    def _lasting(self, rounds: list[Round]) -> list[Round]:
        """A cut that was shed and then violated again is told only where it came to stay."""
        told, later = [], list[Mapping[int, Fraction]]()
        for each in reversed(rounds):
            violated = (s for s in each.violated if not any(self._violates(x, s) for x in later))
            told.append(replace(each, violated=tuple(violated)))
            later.append(each.x)
        return told[::-1]
