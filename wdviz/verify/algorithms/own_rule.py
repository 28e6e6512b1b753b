"""Checks a run of a user's rule, as far as that can be done without the rule."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from wdviz.model.trace import Iteration
from wdviz.verify.algorithms.base import AlgorithmCheck
from wdviz.verify.fault import require
from wdviz.verify.residual_lp import ResidualLp


class Check(AlgorithmCheck):
    decisions = "each fixed edge is in the support, and each dropped bound was enforced"
    stuck = "its last iteration neither fixes nor drops"
    may_lose_its_lp = True

    def check_settings(self) -> None:
        require(not self.settings.choices, "a rule takes no choices")
        require(
            bool(self.trace.reason) == (self.trace.status == "stuck"),
            "just a stuck run has a reason",
        )
        self.skipped += [
            "That the rule makes these decisions, and that its reasons hold: a run has no code.",
            "The new bounds that follow a decision: a rule may set any.",
            "A guarantee: none is claimed for a rule.",
        ]

    def check_decision(
        self, program: ResidualLp, iteration: Iteration, index: int
    ) -> Mapping[str, Fraction]:
        require(len(set(iteration.fixed)) == len(iteration.fixed), "an edge is fixed twice")
        require(len(set(iteration.dropped)) == len(iteration.dropped), "a bound is dropped twice")
        for v in iteration.lowered:
            require(v in program.bounds, f"{v} is given a new bound, but its bound is not enforced")
        return iteration.lowered

    def guarantee(self) -> None:
        return None
