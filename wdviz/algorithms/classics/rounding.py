"""The earlier algorithms that round iteratively, each as a rule for the one loop.

A rule first drops bounds and then picks edges, so it counts edges before any is picked.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from wdviz.algorithms.classics.common import HALF, Requirement, promised, whole_bounds
from wdviz.algorithms.guarantee import guarantee_of
from wdviz.lp import Optimum
from wdviz.lp.graph import Graph
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual, fractional_loads
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace
from wdviz.rounding.loop import Decision, degrees, iterate

FEW_EDGES = 4


def run_rounding(
    instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
) -> Trace:
    forest = instance.connectivity.largest <= 1
    rules: dict[str, type[Jain | SinghLau]] = {
        "jain": Jain,
        "lau-et-al": LauEtAl,
        "lau-singh": LauSinghForest if forest else LauSinghNetwork,
        "singh-lau": SinghLau,
    }
    rule = rules[settings.algorithm](instance)
    bounds = {} if settings.algorithm == "jain" else whole_bounds(instance)
    start = Trace(instance=instance, settings=settings, status="infeasible", bounds=bounds)
    trace = iterate(start, Graph(instance), rule, progress, record_rounds=record_rounds)
    return rule.with_guarantee(trace) if trace.status == "solved" else trace


class Jain:
    """Pick every edge with x* ≥ 1/2. Cost ≤ 2·LP (Jain, 2001)."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.requirement = Requirement(instance)

    def finished(self, residual: Residual) -> bool:
        # The LP counts on each edge of negative cost, needed or not.
        gain = any(self.instance.edges[i].cost.numerator < 0 for i in residual.live)
        return not gain and self.requirement.met_by(residual.fixed)

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        return Decision(tuple(i for i, x in optimum.x.items() if x >= HALF))

    def with_guarantee(self, trace: Trace) -> Trace:
        # Without bounds this is the paper's algorithm, and so is what negative costs do to it.
        paper = guarantee_of(trace, kept_heavy_edges=False)
        caveats = tuple(caveat for caveat in paper.caveats if "negative" in caveat)
        guarantee = replace(paper, load_rule="none", theta=None, caveats=caveats)
        return replace(trace, guarantee=guarantee)

    def ends(self, position: int) -> set[str]:
        edge = self.instance.edges[position]
        return {edge.u, edge.v}

    def sparse(self, residual: Residual, optimum: Optimum) -> tuple[str, ...]:
        support = degrees(self.instance, optimum.x)
        return tuple(v for v in residual.bounds if support[v] <= FEW_EDGES)

    def lowered(
        self, residual: Residual, dropped: Iterable[str], edges: Iterable[int], step: Fraction | int
    ) -> dict[str, Fraction]:
        """The bounds that stay enforced at the ends of the edges, less `step` for each edge."""
        picked = degrees(self.instance, edges)
        for v in dropped:
            del picked[v]
        return {v: bound - step * picked[v] for v, bound in residual.bounds.items() if picked[v]}


class LauEtAl(Jain):
    """Cost ≤ 2·LP and degree ≤ 2b + 3 (Lau, Naor, Salavatipour and Singh, 2007)."""

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        dropped = self.sparse(residual, optimum)
        fixed = super().decide(index, residual, optimum).fixed
        return Decision(fixed, dropped, self.lowered(residual, dropped, fixed, HALF))

    def with_guarantee(self, trace: Trace) -> Trace:
        limits = {v: 2 * bound + 3 for v, bound in trace.bounds.items()}
        return promised(trace, 2, "2·LP", limits, "2·b + 3")


class LauSinghForest(Jain):
    """With every r ≤ 1: cost ≤ 2·LP and degree ≤ b + 3 (Lau and Singh, 2008)."""

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        dropped = _within(residual, degrees(self.instance, optimum.x), 3)
        enforced = residual.bounds.keys() - dropped
        fixed = tuple(
            i for i, x in optimum.x.items() if x == 1 or (x >= HALF and not self.ends(i) & enforced)
        )
        return Decision(fixed, dropped, self.lowered(residual, dropped, fixed, 1))

    def with_guarantee(self, trace: Trace) -> Trace:
        limits = {v: bound + 3 for v, bound in trace.bounds.items()}
        return promised(trace, 2, "2·LP", limits, "b + 3")


class LauSinghNetwork(Jain):
    """Cost ≤ 2·LP and degree ≤ b + 6·r_max + 3 (Lau and Singh, 2008)."""

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        dropped = self.sparse(residual, optimum)
        cap = Fraction(6 * self.instance.connectivity.largest)
        enforced = residual.bounds.keys() - dropped
        loads = fractional_loads(self.instance, optimum.x, {})
        high = {v for v in enforced if loads[v] >= cap}
        whole = [i for i, x in optimum.x.items() if x == 1]
        rounded = [i for i, x in optimum.x.items() if HALF <= x < 1 and not self.ends(i) & high]
        lowered = self.lowered(residual, dropped, whole, 1)
        for v, count in degrees(self.instance, rounded).items():
            if v in enforced:
                lowered[v] = min(lowered.get(v, residual.bounds[v]), cap) - HALF * count
        return Decision(tuple(sorted(whole + rounded)), dropped, lowered)

    def with_guarantee(self, trace: Trace) -> Trace:
        excess = 6 * self.instance.connectivity.largest + 3
        limits = {v: bound + excess for v, bound in trace.bounds.items()}
        return promised(trace, 2, "2·LP", limits, "b + 6·r_max + 3")


class SinghLau:
    """Drop bounds until x* is a tree. Cost ≤ LP and degree ≤ b + 1 (Singh and Lau, 2007)."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def finished(self, residual: Residual) -> bool:
        return not residual.live

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        if any(x != 1 for x in optimum.x.values()):
            return Decision(dropped=_within(residual, degrees(self.instance, optimum.x), 1))
        return Decision(fixed=tuple(optimum.x))

    def with_guarantee(self, trace: Trace) -> Trace:
        limits = {v: bound + 1 for v, bound in trace.bounds.items()}
        return promised(trace, 1, "LP", limits, "b + 1")


def _within(residual: Residual, support: Counter[str], excess: int) -> tuple[str, ...]:
    """The vertices at which even all their edges would pass the bound by at most `excess`."""
    return tuple(v for v, bound in residual.bounds.items() if support[v] <= bound + excess)
