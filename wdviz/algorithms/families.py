"""The laminar family of each iteration, worked out from the trace alone."""

from __future__ import annotations

from dataclasses import replace

from wdviz.lp.laminar import TightSets
from wdviz.model.progress import Progress, silent
from wdviz.model.trace import Family, Iteration, Trace


def family_of(trace: Trace, index: int) -> Family:
    """Tight sets that are laminar, independent on the support and span all tight sets.

    Smaller sets come first. The family is the one that `with_families` gives this iteration.
    """
    steps = trace.iterations
    if (known := steps[index].laminar) is not None:
        return known
    first = range(len(steps))[index]
    while first and _same_point(steps[first - 1], steps[first]):
        first -= 1
    finder = TightSets(trace.instance, tree=trace.settings.problem == "tree")
    sets = finder.maximal(steps[first].x, [i for step in steps[:first] for i in step.fixed])
    return finder.named(finder.independent(sets, steps[index].x))


def with_families(trace: Trace, progress: Progress = silent) -> Trace:
    """The trace with the family of every iteration."""
    if all(step.laminar is not None for step in trace.iterations):
        return trace
    done: list[Iteration] = []

    def report(activity: str = "", share: float | None = None) -> None:
        progress("Finding the laminar families", len(done) / len(trace.iterations))

    finder = TightSets(trace.instance, tree=trace.settings.problem == "tree", progress=report)
    fixed: list[int] = []
    sets: list[int] = []
    for step in trace.iterations:
        report()
        if not done or not _same_point(done[-1], step):
            sets = finder.independent(finder.maximal(step.x, fixed), step.x)
        elif done[-1].fixed:
            sets = finder.independent(sets, step.x)
        done.append(replace(step, laminar=finder.named(sets)) if step.laminar is None else step)
        fixed += step.fixed
    return replace(trace, iterations=tuple(done))


def _same_point(before: Iteration, after: Iteration) -> bool:
    """Whether x*, with the fixed edges at 1, is unchanged. The same sets are then tight."""
    fixed = dict.fromkeys(before.fixed, 1)
    return len(before.x) == len(after.x) + len(before.fixed) and before.x == {**after.x, **fixed}
