"""Lau and Singh (2008): a network of cost ≤ 2·LP and degree ≤ b + 6·r_max + 3.

With every r ≤ 1, the forest form has degree ≤ b + 3.
"""

from __future__ import annotations

from fractions import Fraction

from wdviz.algorithms.base import Algorithm, lowered_by, promise
from wdviz.algorithms.narrator import SOLVE, UNTIL_MET, Narrator, Pseudocode
from wdviz.algorithms.needs import no_negative_costs, pair_requirements, unit_weights
from wdviz.model.numbers import HALF
from wdviz.model.residual import Residual, degrees, fractional_loads
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import number
from wdviz.rounding.rule import Decision, State


def rule(state: State) -> Decision:
    return _forest(state) if state.instance.connectivity.largest <= 1 else _network(state)


def _forest(state: State) -> Decision:
    drop = [v for v, bound in state.bounds.items() if len(state.edges_at(v)) <= bound + 3]
    waiting = {edge for v in state.bounds.keys() - drop for edge in state.edges_at(v)}
    fix = [edge for edge, x in state.x.items() if x == 1 or (x >= HALF and edge not in waiting)]
    return Decision(fix, drop, bounds=lowered_by(1, state, fix, drop))


def _network(state: State) -> Decision:
    drop = [v for v in state.bounds if len(state.edges_at(v)) <= 4]
    enforced, cap = state.bounds.keys() - drop, Fraction(6 * state.instance.connectivity.largest)
    high = [v for v in enforced if sum(state.x[edge] for edge in state.edges_at(v)) >= cap]
    waiting = {edge for v in high for edge in state.edges_at(v)}
    whole = [edge for edge, x in state.x.items() if x == 1]
    rounded = [edge for edge, x in state.x.items() if HALF <= x < 1 and edge not in waiting]
    bounds = lowered_by(1, state, whole, drop)
    for v, edges in degrees(state.instance, rounded).items():
        if v in enforced:
            bounds[v] = min(bounds.get(v, state.bounds[v]), cap) - HALF * edges
    return Decision(sorted(whole + rounded), drop, bounds)


def guarantee(trace: Trace) -> Guarantee:
    if (largest := trace.instance.connectivity.largest) <= 1:
        return promise(trace, 2, "b + 3", lambda b: b + 3)
    return promise(trace, 2, "b + 6·r_max + 3", lambda b: b + 6 * largest + 3)


class Words(Narrator):
    @property
    def largest(self) -> int:
        return self.trace.instance.connectivity.largest

    def pseudocode(self) -> Pseudocode:
        if self.largest <= 1:
            drop = "Drop bounds with ≤ b + 3 edges"
            fix = "Fix each edge at 1, and each at ≥ 1/2 with no bound at its ends"
        else:
            drop = "Drop each bound with ≤ 4 edges"
            fix = (
                "Fix each edge at 1, and each at ≥ 1/2 unless a bounded end has "
                f"x*(δ(v)) ≥ {6 * self.largest}"
            )
        return (*SOLVE, ("drop", drop), ("fix", fix), UNTIL_MET)

    def drop(self, index: int, state: Residual) -> str:
        forest = self.largest <= 1
        return self.dropped_at_most(index, state, 3 if forest else 4, over_b=forest)

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        fixed = set(iteration.fixed)
        waiting = [i for i, x in iteration.x.items() if x >= HALF and i not in fixed]
        whole = all(iteration.x[i] == 1 for i in fixed)
        told = self.picked(iteration, "x* = 1" if whole else None if waiting else "x* ≥ 1/2")
        if iteration.lowered:
            capped = any(state.bounds[v] > 6 * self.largest for v in iteration.lowered)
            cap = f" (rounding up caps a bound at {6 * self.largest})"
            cap *= capped and self.largest > 1 and not whole
            told += f" That lowers {self.changes(iteration.lowered, state)}{cap}."
        if not waiting:
            return told if iteration.lowered else told + self.below_half(iteration)
        edge, enforced = self.edges[waiting[0]], state.bounds.keys() - iteration.dropped
        loads = fractional_loads(self.trace.instance, iteration.x, {})
        end = max((v for v in (edge.u, edge.v) if v in enforced), key=loads.__getitem__)
        why = "still has a bound"
        if self.largest > 1:
            why = f"is high: x*(δ) = {number(loads[end])} ≥ {6 * self.largest}"
        like = f", like {len(waiting) - 1} more" * (len(waiting) > 1)
        return (
            f"{told} {self.names.edge(waiting[0])} waits at {number(iteration.x[waiting[0]])}"
            f"{like}, as {self.names.vertex(end)} {why}."
        )

    def remark(self) -> str | None:
        if self.largest <= 1:
            return "Every r is at most 1, so this is the forest form."
        return f"r_max = {self.largest} is the largest requirement."


ALGORITHM = Algorithm(
    title="Lau–Singh",
    narrator=Words,
    needs=(unit_weights, no_negative_costs, pair_requirements),
    problem="network",
    rule=rule,
    guarantee=guarantee,
)
