"""Jain's algorithm (2001): a network of cost ≤ 2·LP. It knows no bounds."""

from __future__ import annotations

from fractions import Fraction

from wdviz.algorithms.base import Algorithm, rounding_promise
from wdviz.algorithms.narrator import SOLVE, UNTIL_MET, Narrator, Pseudocode
from wdviz.model.numbers import HALF
from wdviz.model.residual import Residual
from wdviz.rounding.rule import Decision, State


def rule(state: State) -> Decision:
    return Decision(fix=[edge for edge, x in state.x.items() if x >= HALF])


class Words(Narrator):
    def pseudocode(self) -> Pseudocode:
        return *SOLVE, ("fix", "Fix each edge with x* ≥ 1/2"), UNTIL_MET

    def opening(self) -> str | None:
        if not self.bounds:
            return None
        return "Jain's algorithm knows no bounds, so its LP has only the rows x(δ(U)) ≥ f(U)."

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        return self.picked(iteration) + self.below_half(iteration)

    def remark(self) -> str | None:
        if not self.bounds:
            return None
        return "Jain's algorithm ignores the bounds, and promises nothing about the loads."


ALGORITHM = Algorithm(
    title="Jain",
    narrator=Words,
    problem="network",
    bounds="ignored",
    counts_edges=False,
    rule=rule,
    guarantee=lambda trace: rounding_promise(trace, Fraction(2)),
)
