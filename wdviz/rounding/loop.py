"""Solve, fix, drop: Steps 2 to 6 of the paper, with Steps 4 and 5 left to a rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import filterfalse
from types import MappingProxyType
from typing import TypeAlias

from wdviz.lp import Infeasible, Optimum
from wdviz.lp.graph import Graph
from wdviz.lp.greedy import GreedyFirst, suits_greedy
from wdviz.lp.relaxation import Relaxation
from wdviz.model.numbers import ONE, total
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual, cost_of, residuals
from wdviz.model.trace import Iteration, Split, Trace
from wdviz.rounding.rule import Decision, HoldingDecision, Rule, State, recounted

# Whether the run is over, given what is left and how many iterations there have been.
Finished: TypeAlias = Callable[[Residual, int], bool]


def iterate(
    start: Trace,
    graph: Graph,
    rule: Rule,
    finished: Finished,
    progress: Progress,
    *,
    record_rounds: bool = False,
) -> Trace:
    """Fill in a trace that so far has only its settings, its bounds and Step 1."""
    residual = next(residuals(start))
    relaxation = (
        GreedyFirst(graph, record=record_rounds)
        if suits_greedy(graph, residual)
        else Relaxation(graph, residual, record=record_rounds, nest=True)
    )
    optimum = relaxation.solve(residual, progress)
    if isinstance(optimum, Infeasible):
        return replace(start, status="infeasible", certificate=optimum.certificate)
    trace, support = replace(start, status="solved", lp_value=optimum.value), len(optimum.x) or 1
    iterations: list[Iteration] = []
    state: State | None = None

    def report(activity: str = "", share: float | None = None) -> None:
        done = max(0.0, 1 - len(residual.live) / support)
        progress(f"Rounding, iteration {len(iterations) + 1}", done)

    while not finished(residual, len(iterations)):  # Step 6
        report()
        if iterations:
            if not (iterations[-1].fixed or iterations[-1].dropped):
                trace = replace(trace, status="stuck")
                break
            if iterations[-1].held:  # the rows of sets have other right sides now
                relaxation = Relaxation(graph, residual, record=record_rounds)
            optimum = relaxation.solve(residual, report)  # Step 2
        if isinstance(optimum, Infeasible):
            trace = replace(trace, status="stuck", certificate=optimum.certificate)
            break
        state = _state(trace, iterations, residual, optimum, state)
        decision = rule(state)  # Steps 4 and 5
        iterations.append(_record(residual, optimum, decision))
        residual = residual.after(iterations[-1])  # Step 3: only the support is left
    return with_result(replace(trace, iterations=tuple(iterations)), residual.fixed)


def _state(
    trace: Trace, history: list[Iteration], residual: Residual, optimum: Optimum, last: State | None
) -> State:
    before, x = history[-1].x if history else {}, optimum.x
    gone = list(filterfalse(x.__contains__, before))
    new = filterfalse(before.__contains__, x) if len(x) + len(gone) > len(before) else ()
    degrees = last._degrees if last else dict.fromkeys(trace.instance.ids, 0)
    return State(
        instance=trace.instance,
        settings=trace.settings,
        iteration=len(history),
        x=MappingProxyType(optimum.x),
        y=MappingProxyType(optimum.y),
        bounds=MappingProxyType(residual.bounds),
        tight=optimum.tight,
        fixed=residual.fixed,
        _lower=residual.lower,
        _degrees=recounted(trace.instance, degrees, gone, new),
        _history=history,
    )


def _record(residual: Residual, optimum: Optimum, decision: Decision) -> Iteration:
    fixed, lowered = tuple(decision.fix), decision.bounds
    return Iteration(
        x=optimum.x,
        y=optimum.y,
        value=optimum.value,
        duals=optimum.duals,
        tight=optimum.tight,
        fixed=fixed,
        dropped=tuple(decision.drop),
        lowered=less_fractional_loads(residual, optimum, fixed) if lowered is None else lowered,
        rounds=optimum.rounds,
        why=decision.why,
        held=decision.hold if isinstance(decision, HoldingDecision) else {},
    )


def less_fractional_loads(
    residual: Residual, point: Optimum | Iteration, fixed: Iterable[int]
) -> dict[str, Fraction]:
    """The bounds at the ends of the fixed edges, less what x* put on them."""
    lowered: dict[str, Fraction] = {}
    for position in fixed:
        edge = residual.instance.edges[position]
        loads = edge.loads(point.x[position], point.y.get(position))
        for end, load in zip(residual.polytope.ends(edge), loads, strict=False):
            if end in residual.bounds:
                lowered[end] = lowered.get(end, residual.bounds[end]) - load
    return lowered


def with_result(trace: Trace, edges: tuple[int, ...]) -> Trace:
    """The trace with these edges as its result. A shared edge is split as it was when fixed."""
    instance = trace.instance
    shares: dict[int, Split] = {
        i: (step.y[i][0] / step.x[i], step.y[i][1] / step.x[i])
        for step in trace.iterations
        for i in step.fixed
        if i in step.y
    }
    parts: dict[str, list[Fraction]] = {name: [] for name in instance.ids}
    allocation: dict[int, Split] = {}
    for position in edges:
        edge = instance.edges[position]
        at_u, at_v = trace.settings.polytope.loads(edge, ONE, shares.get(position))
        parts[edge.u].append(at_u)
        parts[edge.v].append(at_v)
        if edge.mu is not None:
            allocation[position] = at_u, at_v
    cost, loads = cost_of(instance, edges), {name: total(each) for name, each in parts.items()}
    return replace(trace, edges=edges, cost=cost, loads=loads, allocation=allocation)
