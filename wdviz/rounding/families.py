"""The laminar family of each iteration, worked out from the trace alone."""

from __future__ import annotations

from collections.abc import Sequence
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
    return finder.named(finder.independent(sets, list(steps[index].x)))


def with_families(trace: Trace, progress: Progress = silent) -> Trace:
    """The trace with the family of every iteration."""
    if all(step.laminar is not None for step in trace.iterations):
        return trace
    done: list[Iteration] = []

    def report(activity: str = "", share: float | None = None) -> None:
        progress("Finding the laminar families", len(done) / len(trace.iterations))

    finder = TightSets(trace.instance, tree=trace.settings.problem == "tree", progress=report)
    for stretch in _stretches(trace.iterations):
        sets = finder.maximal(stretch[0].x, [i for step in done for i in step.fixed])
        leaving = [i for step in stretch[:-1] for i in step.fixed] + list(stretch[-1].x)
        kept = finder.independent(sets, leaving)
        for step in stretch:
            report()
            family = finder.named(mask for mask, edge in kept.items() if edge in step.x)
            done.append(replace(step, laminar=family) if step.laminar is None else step)
    return replace(trace, iterations=tuple(done))


def _stretches(steps: Sequence[Iteration]) -> list[list[Iteration]]:
    """The iterations, in runs that share one point."""
    stretches: list[list[Iteration]] = []
    for step in steps:
        if not stretches or not _same_point(stretches[-1][-1], step):
            stretches.append([])
        stretches[-1].append(step)
    return stretches


def _same_point(before: Iteration, after: Iteration) -> bool:
    """Whether x*, with the fixed edges at 1, is unchanged. The same sets are then tight."""
    fixed = dict.fromkeys(before.fixed, 1)
    return len(before.x) == len(after.x) + len(before.fixed) and before.x == {**after.x, **fixed}
