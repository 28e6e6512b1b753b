"""Nutov (2008): k arc-disjoint paths from the root to every vertex, with weighted out-degrees.

It is the paper's loop on arcs: cost ≤ α·LP and load ≤ (α + β)·b, with α = 2, and β = 3 for k = 1
or else 5. That it never stalls is not proved here.
"""

from __future__ import annotations

from dataclasses import replace

from wdviz.algorithms.base import Algorithm, rounding_promise
from wdviz.algorithms.narrator import SOLVE_ARCS, UNTIL_REACHED, ArcNarrator, Pseudocode
from wdviz.algorithms.needs import no_negative_costs
from wdviz.model.instance import Instance
from wdviz.model.polytope import ROOTED
from wdviz.model.residual import Residual, row_sizes
from wdviz.model.settings import Settings
from wdviz.model.trace import Guarantee, Trace
from wdviz.model.wording import count, number, times
from wdviz.rounding.rule import Decision, State


def beta_of(instance: Instance, settings: Settings) -> int:
    if settings.beta is not None:
        return settings.beta
    return 3 if instance.connectivity.k == 1 or 3 * settings.fix_at <= 1 else 5


def rule(state: State) -> Decision:
    fix = [arc for arc, x in state.x.items() if x >= state.settings.fix_at]
    sizes = row_sizes(state.instance, ROOTED, state.x.keys() - fix)
    beta = beta_of(state.instance, state.settings)
    return Decision(fix, [v for v in state.bounds if sizes[v] <= beta])


def guarantee(trace: Trace) -> Guarantee:
    """With unit weights, fewer than α·b arcs are fixed at a vertex that still has one undecided."""
    alpha, beta = 1 / trace.settings.fix_at, beta_of(trace.instance, trace.settings)
    whole = all(each.denominator == 1 for each in (alpha, *trace.bounds.values()))
    if beta and whole and all(arc.wu == 1 for arc in trace.instance.edges):
        limits = {v: alpha * bound + beta - 1 for v, bound in trace.bounds.items()}
        formula = times(alpha, "b") + f" + {beta - 1}" * (beta > 1)
    else:
        limits = {v: (alpha + beta) * bound for v, bound in trace.bounds.items()}
        formula = times(alpha + beta, "b")
    return replace(rounding_promise(trace, alpha), load_limits=limits, load_rule=formula)


class Words(ArcNarrator):
    @property
    def beta(self) -> int:
        return beta_of(self.trace.instance, self.settings)

    def pseudocode(self) -> Pseudocode:
        return (
            ("prune", "Delete arcs too heavy for their tail"),
            *SOLVE_ARCS,
            ("fix", f"Fix each arc with {self.threshold}"),
            ("drop", f"Drop each bound with ≤ {self.beta} arcs out"),
            UNTIL_REACHED,
        )

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        told, changes = (
            self.picked(iteration, self.threshold),
            self.changes(iteration.lowered, state),
        )
        return (
            f"{told} The load under x* comes off the tail's bound: {changes}." if changes else told
        )

    def drop(self, index: int, state: Residual) -> str:
        iteration, sizes = self.trace.iterations[index], self.edges_left(index)
        opening = "" if iteration.fixed else f"{self.nothing_to_fix(iteration)}. "
        dropped, names = iteration.dropped, self.names.vertices(iteration.dropped)
        if len(dropped) > 1:
            told = (
                f"{names} each have at most β = {self.beta} undecided arcs out, so their bounds "
                "are dropped: only those few can still load them."
            )
        elif arcs := sizes[dropped[0]]:
            told = (
                f"{names} has {count(arcs, 'undecided arc')} out, at most β = {self.beta}, so its "
                "bound is dropped: only those can still load it."
            )
        else:
            told = f"{names} has no undecided arc out, so its bound is dropped at no risk."
        return opening + told

    def stuck(self, state: Residual) -> str:
        bounds = f"every bounded vertex has more than β = {self.beta} arcs out"
        nothing = self.nothing_to_fix(self.trace.iterations[-1])
        return (
            f"{nothing}, and {bounds if state.bounds else 'no bound is left'}. "
            f"The run is stuck: α = {number(1 / self.settings.fix_at)} and β = {self.beta} do not "
            "suffice for this extreme point."
        )


ALGORITHM = Algorithm(
    title="Nutov",
    narrator=Words,
    needs=(no_negative_costs,),
    problem="network",
    options=("alpha", "beta"),
    always_prunes=True,
    beta=beta_of,
    counts_edges=False,
    drops_first=False,
    rule=rule,
    guarantee=guarantee,
)
