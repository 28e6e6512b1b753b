"""Fukunaga and Nagamochi's algorithm, for networks and trees, least cost and least load."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from wdviz.algorithms.guarantee import guarantee_of
from wdviz.lp import Optimum
from wdviz.lp.graph import Graph
from wdviz.model.errors import InputError, quoted
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress
from wdviz.model.residual import Residual
from wdviz.model.settings import Choice, Settings
from wdviz.model.trace import Trace
from wdviz.rounding.loop import Decision, degrees, iterate, less_fractional_loads
from wdviz.rounding.min_load import search_uniform_bound


def run_weighted(
    instance: Instance, settings: Settings, progress: Progress, *, record_rounds: bool
) -> Trace:
    """Steps 1 to 6 of Section 3. Cost ≤ α·LP and load ≤ (α + β(1 + θ))·b (Theorem 3.1)."""
    progress("Setting up the LP", None)
    rule, graph = WeightedRule(settings), Graph(instance)
    trace = Trace(instance=instance, settings=settings, status="infeasible", bounds=instance.bounds)
    if settings.objective == "load":
        bound, probes = search_uniform_bound(graph, progress, tree=settings.problem == "tree")
        if bound is None:
            return replace(trace, bounds={}, probes=probes, certificate=probes[-1].duals)
        bounds = dict.fromkeys(instance.ids, bound)
        trace = replace(trace, bounds=bounds, probes=probes, uniform_bound=bound)
    heavy = tuple(graph.too_heavy(trace.bounds).tolist())
    trace = replace(trace, pruned=heavy if settings.prune else ())
    trace = iterate(trace, graph, rule, progress, record_rounds=record_rounds)
    if trace.status == "infeasible":
        return trace
    for index in rule.choices:
        if not 0 <= index < len(trace.iterations):
            raise InputError(
                f"A choice is for iteration {index + 1}, but the run has "
                f"{len(trace.iterations)}. Remove that choice."
            )
    if trace.status == "stuck":
        return trace
    kept_heavy = bool(heavy) and not settings.prune
    return replace(trace, guarantee=guarantee_of(trace, kept_heavy_edges=kept_heavy))


class WeightedRule:
    """Steps 4 and 5.

    At the paper's pace it fixes the edge with the largest x* and drops the bound with the fewest
    edges left; a lazy drop takes a tight bound before a slack one. Ties go to the first listed.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.choices = {choice.iteration: choice for choice in settings.choices}
        for index, count in Counter(choice.iteration for choice in settings.choices).items():
            if count > 1:
                raise InputError(f"Iteration {index + 1} has {count} choices. Keep one.")

    def finished(self, residual: Residual) -> bool:
        return not residual.live

    def decide(self, index: int, residual: Residual, optimum: Optimum) -> Decision:
        choice = self.choices.get(index, Choice(index))
        fixed = self._to_fix(choice, optimum)
        left = degrees(residual.instance, optimum.x.keys() - fixed)
        dropped = self._to_drop(choice, residual, optimum, left, may=not fixed)
        return Decision(fixed, dropped, less_fractional_loads(residual, optimum, fixed))

    def _to_fix(self, choice: Choice, optimum: Optimum) -> tuple[int, ...]:
        x, enough = optimum.x, self.settings.fix_at
        if choice.fix is not None and x.get(choice.fix, 0) < enough:
            found = (
                f"has x* = {x[choice.fix]}" if choice.fix in x else "is not in the support of x*"
            )
            raise InputError(
                f"In iteration {choice.iteration + 1}, edge {choice.fix} {found}. "
                f"Choose an edge with x* ≥ {enough}."
            )
        if self.settings.pace == "batch":
            return tuple(position for position, value in x.items() if value >= enough)
        if choice.fix is not None:
            return (choice.fix,)
        best = next((position for position, value in x.items() if value == 1), None)
        if best is None:
            best = max(x, key=x.__getitem__, default=None)
        return (best,) if best is not None and x[best] >= enough else ()

    def _to_drop(
        self, choice: Choice, residual: Residual, optimum: Optimum, left: Counter[str], *, may: bool
    ) -> tuple[str, ...]:
        lazy, few = self.settings.drop == "lazy", self.settings.drop_at
        if choice.drop is not None:
            place = f"In iteration {choice.iteration + 1}, vertex {quoted(choice.drop)}"
            if choice.drop not in residual.bounds:
                raise InputError(f"{place} has no bound to drop. Choose a vertex that has one.")
            if left[choice.drop] > few:
                raise InputError(
                    f"{place} has {left[choice.drop]} edges left. Choose one with at most {few}."
                )
            if lazy and not may:
                raise InputError(
                    f"{place} keeps its bound: an edge has x* ≥ {self.settings.fix_at}, and lazy "
                    "drops wait until none has. Use eager drops."
                )
        if lazy and not may:
            return ()
        ready = [name for name in residual.bounds if left.get(name, 0) <= few]
        if self.settings.pace == "batch" or not ready:
            return tuple(ready)
        if choice.drop is not None:
            return (choice.drop,)
        first = set(optimum.tight) if lazy else set()
        return (min(ready, key=lambda name: (name not in first, left.get(name, 0))),)
