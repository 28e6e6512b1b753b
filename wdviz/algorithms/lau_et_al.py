"""Lau, Naor, Salavatipour and Singh (2007): a network of cost ≤ 2·LP and degree ≤ 2b + 3."""

from __future__ import annotations

from wdviz.algorithms.base import Algorithm, lowered_by, promise
from wdviz.algorithms.narrator import SOLVE, UNTIL_MET, Narrator, Pseudocode
from wdviz.algorithms.needs import no_negative_costs, unit_weights
from wdviz.model.numbers import HALF
from wdviz.model.residual import Residual
from wdviz.rounding.rule import Decision, State


def rule(state: State) -> Decision:
    drop = [v for v in state.bounds if len(state.edges_at(v)) <= 4]
    fix = [edge for edge, x in state.x.items() if x >= HALF]
    return Decision(fix, drop, bounds=lowered_by(HALF, state, fix, drop))


class Words(Narrator):
    def pseudocode(self) -> Pseudocode:
        return (
            *SOLVE,
            ("drop", "Drop each bound with ≤ 4 edges"),
            ("fix", "Fix each edge with x* ≥ 1/2, lowering b by 1/2"),
            UNTIL_MET,
        )

    def drop(self, index: int, state: Residual) -> str:
        return self.dropped_at_most(index, state, 4, over_b=False)

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        if not iteration.lowered:
            return self.picked(iteration) + self.below_half(iteration)
        changes = self.changes(iteration.lowered, state)
        return f"{self.picked(iteration)} Each takes only 1/2 off a bound at its ends: {changes}."


ALGORITHM = Algorithm(
    title="Lau et al.",
    narrator=Words,
    needs=(unit_weights, no_negative_costs),
    problem="network",
    forerunner=True,
    rule=rule,
    guarantee=lambda trace: promise(trace, 2, "2·b + 3", lambda b: 2 * b + 3),
)
