"""Singh and Lau (2007): a spanning tree of cost ≤ LP and degree ≤ b + 1. Nothing is rounded."""

from __future__ import annotations

from wdviz.algorithms.base import Algorithm, promise
from wdviz.algorithms.narrator import SOLVE, Narrator, Pseudocode
from wdviz.algorithms.needs import unit_weights
from wdviz.model.residual import Residual
from wdviz.model.wording import number
from wdviz.rounding.rule import Decision, State, degrees_without


def rule(state: State) -> Decision:
    if all(x == 1 for x in state.x.values()):
        return Decision(fix=state.x, bounds={})
    edges = degrees_without(state, ())
    return Decision(drop=[v for v, b in state.bounds.items() if edges[v] - 1 <= b])


class Words(Narrator):
    def pseudocode(self) -> Pseudocode:
        return (
            *SOLVE,
            ("drop", "If x* is fractional, drop each bound with ≤ b + 1 edges, and repeat"),
            ("fix", "Else x* is a tree: fix it"),
        )

    def drop(self, index: int, state: Residual) -> str:
        return self.dropped_at_most(index, state, 1, over_b=True)

    def fix(self, index: int, state: Residual) -> str:
        first, value = self.trace.iterations[0].value, self.trace.iterations[index].value
        cheaper = f" Dropping bounds has brought the LP down from {number(first)}."
        return (
            f"x* is whole, so it is a spanning tree, of cost {number(value)}. Nothing "
            f"was rounded.{cheaper * (value < first)}"
        )


ALGORITHM = Algorithm(
    title="Singh–Lau tree",
    narrator=Words,
    needs=(unit_weights,),
    problem="tree",
    forerunner=True,
    rule=rule,
    guarantee=lambda trace: promise(trace, 1, "b + 1", lambda b: b + 1),
)
