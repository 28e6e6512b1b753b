"""The true optimum by integer programming, and what it says about the LP."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from wdviz.algorithms import run
from wdviz.lp.integer import integer_optimum
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.progress import Progress, silent
from wdviz.model.settings import Settings
from wdviz.model.trace import Split
from wdviz.model.wording import comma_list, unrounded

DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True, slots=True, kw_only=True)
class TrueOptimum:
    """After a timeout this is the best solution found; `value` is None if there is none."""

    status: Literal["optimal", "infeasible", "timeout"]
    value: Fraction | None  # the cost, or for the load objective the largest load
    edges: tuple[int, ...]
    allocation: Mapping[int, Split]
    loads: Mapping[str, Fraction]
    lines: tuple[str, ...]

    def summary(self) -> dict[str, object]:
        """The "optimum" field of a run file."""
        value = None if self.value is None else str(self.value)
        return {"status": self.status, "value": value, "edges": list(self.edges)}


def optimum(
    instance: Instance,
    settings: Settings,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = silent,
) -> TrueOptimum:
    """The best solution that keeps every bound. It may copy edges where the algorithm may."""
    if settings.copies:
        # More copies of an edge than the largest requirement are never of use.
        copied = replace(instance, edges=instance.edges * instance.connectivity.largest)
        best = optimum(copied, Settings(), time_limit, progress)
        return replace(best, edges=tuple(sorted(i % len(instance.edges) for i in best.edges)))
    found = integer_optimum(
        instance,
        polytope=settings.polytope,
        objective=settings.objective,
        time_limit=time_limit,
        progress=progress,
    )
    loads = dict.fromkeys(instance.ids, ZERO)
    for i in found.edges:
        edge = instance.edges[i]
        at_u, at_v = found.allocation[i] if i in found.allocation else edge.loads(ONE, None)
        loads[edge.u] += at_u
        loads[edge.v] += at_v
    within = " within the bounds" * bool(instance.bounds)
    goal = f"cost{within}" if settings.objective == "cost" else "maximum load"
    lines: tuple[str, ...]
    if found.status == "infeasible":
        lines = _why_none(instance, settings, progress)
    elif found.value is None:
        lines = (f"No solution was found in {time_limit:g} s. One may still exist.",)
    elif found.status == "timeout":
        lines = (f"After {time_limit:g} s, the least {goal} is at most {unrounded(found.value)}.",)
    else:
        lines = (f"The least {goal} is {unrounded(found.value)}.",)
    return TrueOptimum(
        status=found.status,
        value=found.value,
        edges=tuple(sorted(found.edges)),
        allocation=found.allocation,
        loads=loads,
        lines=lines,
    )


def _why_none(instance: Instance, settings: Settings, progress: Progress) -> tuple[str, ...]:
    plain = Settings(problem=settings.problem, objective=settings.objective, prune=settings.prune)
    trace = run(instance, replace(plain, pace="batch"), progress)
    if trace.status == "infeasible":
        return ("There is no solution: even the LP, which may use fractions of edges, has none.",)
    first = trace.iterations[0]
    parts = [f"x({instance.names.edge(i)}) = {x}" for i, x in first.x.items() if x != 1]
    over = [instance.names.vertex(v) for v, bound in trace.bounds.items() if trace.loads[v] > bound]
    return (
        f"No set of whole edges keeps every bound, although the LP is feasible, at "
        f"{unrounded(first.value)}.",
        f"The LP gets by with fractions: {comma_list(parts)}.",
        "Deciding whether whole edges fit is NP-hard, so there need be no short reason: this rests "
        "on a complete branch and bound search.",
        f"So any rounding has to exceed a bound. One of them does so at {comma_list(over)}.",
    )
