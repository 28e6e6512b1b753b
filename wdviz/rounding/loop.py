"""Solve, fix, drop: the loop that every rounding algorithm plugs a rule into."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Protocol

from wdviz.lp import Infeasible, Optimum
from wdviz.lp.graph import Graph
from wdviz.lp.relaxation import Relaxation
from wdviz.model.errors import SolverError
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual, residuals
from wdviz.model.trace import Iteration, Split, Status, Trace


@dataclass(frozen=True, slots=True)
class Decision:
    """What one iteration does with x*. `lowered` holds the new residual bounds."""

    fixed: tuple[int, ...] = ()
    dropped: tuple[str, ...] = ()
    lowered: Mapping[str, Fraction] = field(default_factory=dict)


class Rule(Protocol):
    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        """What to fix and to drop in iteration `index`. Nothing at all ends the run."""

    def finished(self, residual: Residual) -> bool:
        """Whether the fixed edges are the result."""


def iterate(
    start: Trace, graph: Graph, rule: Rule, progress: Progress, *, record_rounds: bool = False
) -> Trace:
    """Fill in a trace that so far has only its settings, its bounds and Step 1.

    The guarantee is left to the caller.
    """
    residual = next(residuals(start))
    relaxation = Relaxation(graph, residual, record=record_rounds)
    optimum = relaxation.solve(residual, progress)
    if isinstance(optimum, Infeasible):
        return replace(start, status="infeasible", certificate=optimum.certificate)
    lp_value, support = optimum.value, max(len(optimum.x), 1)
    iterations: list[Iteration] = []
    status: Status = "solved"

    def report(activity: str = "", share: float | None = None) -> None:
        done = max(0.0, 1 - len(residual.live) / support)
        progress(f"Rounding, iteration {len(iterations) + 1}", done)

    while not rule.finished(residual):
        report()
        if iterations:
            optimum = relaxation.solve(residual, report)
        if isinstance(optimum, Infeasible):
            raise SolverError(f"The LP of iteration {len(iterations) + 1} lost its solution.")
        decision = rule.decide(len(iterations), residual, optimum)
        iterations.append(_record(optimum, decision))
        residual = residual.after(iterations[-1])
        if not (decision.fixed or decision.dropped or rule.finished(residual)):
            status = "stuck"
            break
    trace = replace(start, status=status, lp_value=lp_value, iterations=tuple(iterations))
    return with_result(trace, residual.fixed)


def _record(optimum: Optimum, decision: Decision) -> Iteration:
    return Iteration(
        x=optimum.x,
        y=optimum.y,
        value=optimum.value,
        duals=optimum.duals,
        tight=optimum.tight,
        fixed=decision.fixed,
        dropped=decision.dropped,
        lowered=decision.lowered,
        rounds=optimum.rounds,
    )


def with_result(trace: Trace, edges: tuple[int, ...]) -> Trace:
    """The trace with these edges as its result. A shared edge is split as it was when fixed."""
    instance = trace.instance
    shares: dict[int, Split] = {
        i: (step.y[i][0] / step.x[i], step.y[i][1] / step.x[i])
        for step in trace.iterations
        for i in step.fixed
        if i in step.y
    }
    loads = dict.fromkeys(instance.ids, ZERO)
    allocation: dict[int, Split] = {}
    for position in edges:
        edge = instance.edges[position]
        at_u, at_v = edge.loads(ONE, shares.get(position))
        loads[edge.u] += at_u
        loads[edge.v] += at_v
        if edge.mu is not None:
            allocation[position] = at_u, at_v
    cost = sum((instance.edges[position].cost for position in edges), ZERO)
    return replace(trace, edges=edges, cost=cost, loads=loads, allocation=allocation)


def degrees(instance: Instance, edges: Iterable[int]) -> Counter[str]:
    """How many of the edges are at each vertex."""
    chosen = [instance.edges[position] for position in edges]
    return Counter([edge.u for edge in chosen] + [edge.v for edge in chosen])


def less_fractional_loads(
    residual: Residual, optimum: Optimum, fixed: Iterable[int]
) -> dict[str, Fraction]:
    """The bounds at the ends of the fixed edges, less what x* put on them."""
    lowered: dict[str, Fraction] = {}
    for position in fixed:
        edge = residual.instance.edges[position]
        loads = edge.loads(optimum.x[position], optimum.y.get(position))
        for end, load in zip((edge.u, edge.v), loads, strict=True):
            if end in residual.bounds:
                lowered[end] = lowered.get(end, residual.bounds[end]) - load
    return lowered
