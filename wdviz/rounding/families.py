"""The laminar family of each iteration, worked out from the trace alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, compress, filterfalse, pairwise

from wdviz.lp.arc_families import arc_family
from wdviz.lp.independence import Independence, independent
from wdviz.lp.laminar import TightSets
from wdviz.lp.sets import is_large
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE
from wdviz.model.polytope import Polytope
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import with_fixed
from wdviz.model.trace import Family, Iteration, Trace

CARRIED_POINTS = 32


def family_of(trace: Trace, index: int) -> Family:
    """Tight sets that are laminar, independent on the support and span all tight sets.

    Smaller sets come first. The family is the one that `with_families` gives this iteration.
    """
    steps = trace.iterations
    if (known := steps[index].laminar) is not None:
        return known
    return family_after(trace.instance, trace.settings.polytope, steps[:index], steps[index].x)


def family_after(
    instance: Instance, polytope: Polytope, earlier: Sequence[Iteration], x: Mapping[int, Fraction]
) -> Family:
    """The family of the point x that follows these iterations."""
    if polytope.directed:
        return arc_family(instance, polytope, x, [i for step in earlier for i in step.fixed])
    stretches = _stretches(earlier)
    starts = [stretch[0].x for stretch in stretches]
    if not earlier or not _same_point(earlier[-1], x):
        starts.append(x)
    finder = TightSets(instance, polytope)
    first = len(starts) - 1 - (len(starts) - 1) % _period(instance)
    *_, sets = _maximal_families(finder, stretches, starts, first)
    return finder.named(independent(finder, sets, x))


def _period(instance: Instance) -> int:
    """On a large graph each family is grown from the one before, but every so often afresh.

    That keeps the sets plain, and lets one iteration's family be found without all the others.
    """
    return CARRIED_POINTS if is_large(len(instance.vertices)) else 1


def _maximal_families(
    finder: TightSets,
    stretches: list[list[Iteration]],
    starts: list[Mapping[int, Fraction]],
    first: int = 0,
) -> Iterator[list[int]]:
    """For each stretch from the `first` on, given the x* that it starts with."""
    before = None
    fixed = [[edge for step in stretch for edge in step.fixed] for stretch in stretches]
    for number in range(first, len(starts)):
        point = with_fixed(starts[number], chain.from_iterable(fixed[:number]))
        sets = finder.maximal(point, before if number % _period(finder.instance) else None)
        before = point, sets
        yield sets


def with_families(trace: Trace, progress: Progress = silent) -> Trace:
    """The trace with the family of every iteration."""
    if all(step.laminar is not None for step in trace.iterations):
        return trace
    done: list[Iteration] = []

    def report(activity: str = "", share: float | None = None) -> None:
        progress("Finding the laminar families", len(done) / len(trace.iterations))

    if trace.settings.polytope.directed:
        for index, step in enumerate(trace.iterations):
            report()
            done.append(replace(step, laminar=family_of(trace, index)))
        return replace(trace, iterations=tuple(done))
    finder = TightSets(trace.instance, trace.settings.polytope, report)
    stretches = _stretches(trace.iterations)
    maximal = _maximal_families(finder, stretches, [stretch[0].x for stretch in stretches])
    for shrinking in _shrinking(stretches):
        leaving = _leaving([step.x for stretch in shrinking for step in stretch])
        independence = Independence(finder, leaving)
        for stretch in shrinking:
            kept = independence.of(next(maximal), gone=len(leaving) - len(stretch[0].x))
            names, edges = finder.named(kept), kept.values()
            for step in stretch:
                report()
                family = tuple(compress(names, map(step.x.__contains__, edges)))
                done.append(replace(step, laminar=family) if step.laminar is None else step)
    return replace(trace, iterations=tuple(done))


def _shrinking(stretches: list[list[Iteration]]) -> list[list[list[Iteration]]]:
    """The stretches, in runs in which no edge joins the support. Only a copy ever does."""
    runs: list[list[list[Iteration]]] = []
    for stretch in stretches:
        if not runs or not stretch[0].x.keys() <= runs[-1][-1][-1].x.keys():
            runs.append([])
        runs[-1].append(stretch)
    return runs


def _leaving(supports: list[Mapping[int, Fraction]]) -> list[int]:
    """The edges of shrinking supports, in the order in which they leave."""
    gone = (filterfalse(after.__contains__, x) for x, after in pairwise([*supports, {}]))
    return list(chain.from_iterable(gone))


def _stretches(steps: Sequence[Iteration]) -> list[list[Iteration]]:
    """The iterations, in runs that share one point."""
    stretches: list[list[Iteration]] = []
    for step in steps:
        if not stretches or not _same_point(stretches[-1][-1], step.x):
            stretches.append([])
        stretches[-1].append(step)
    return stretches


def _same_point(before: Iteration, after: Mapping[int, Fraction]) -> bool:
    """Whether x*, with the fixed edges at 1, is unchanged. The same sets are then tight."""
    fixed = dict.fromkeys(before.fixed, ONE)
    return len(before.x) == len(after) + len(before.fixed) and before.x == {**after, **fixed}
