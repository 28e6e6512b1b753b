"""Set x by hand: switch edges off until a cut fails, or build a solution within a cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from wdviz.algorithms.narrator import Mark
from wdviz.course.example import Example, value_look
from wdviz.course.tasks import BoundRow, CutRow, SetValues, Verdict
from wdviz.explain.answer import Picture
from wdviz.explain.looks import EdgeLook
from wdviz.model.errors import InputError
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.wording import count, number

_MOST_POINTS = 60_000


def breaking(example: Example) -> SetValues:
    task = _task(example, (ONE, ZERO), {})
    weakest = min(task.cuts, key=lambda row: len(row.edges) - row.need)
    if len(weakest.edges) < weakest.need:
        raise InputError(f"Too few edges leave {weakest.name} before any is switched off.")
    off = weakest.edges[weakest.need - 1 :]
    solution = tuple(int(i in off) for i in range(len(task.start)))
    worked = Verdict(True, f"Switch off {example.names.edges(off, 8)}.")
    return replace(task, goal="break", bounds=(), solution=solution, worked=worked)


def building(
    example: Example,
    values: Sequence[Fraction],
    start: Mapping[int, Fraction],
    limit: Fraction | None = None,
    *,
    strict: bool = False,
) -> SetValues:
    """Any feasible point within the limit will do, but for the one that it starts from."""
    task = replace(_task(example, values, start), limit=limit, strict=strict)
    # An edge that is for sale must show its weights.
    looks = (EdgeLook("plain") if look.style == "unused" else look for look in task.looks)
    task = replace(task, looks=tuple(looks))
    if (amount := len(values) ** len(task.start)) > _MOST_POINTS:
        raise InputError(
            f"The edges can be set in {amount:,} ways, and each has to be tried; the limit is "
            f"{_MOST_POINTS:,}. Use fewer edges or values."
        )

    def cost(point: Sequence[int]) -> Fraction:
        return sum((c * values[at] for c, at in zip(task.costs, point, strict=True)), ZERO)

    points = sorted(product(range(len(values)), repeat=len(task.start)), key=cost)
    best = next((p for p in points if p != task.start and _is_feasible(task, p)), None)
    if best and (limit is None or cost(best) < limit or (cost(best) == limit and not strict)):
        return replace(task, solution=best, worked=Verdict(True, "Here is one way."))
    if best:
        why = f"The least possible cost is {number(cost(best))}."
    else:
        fault = "leaves some set short" + " or exceeds a bound" * bool(task.bounds)
        why = f"Each of the {count(amount, 'way')} to set the edges {fault}."
    return replace(task, worked=Verdict(True, f"It cannot be done. {why}"))


def _is_feasible(task: SetValues, point: Sequence[int]) -> bool:
    x = [task.values[at] for at in point]
    return all(sum(x[i] for i in row.edges) >= row.need for row in task.cuts) and all(
        sum(weight * x[i] for i, weight in row.weights) <= row.bound for row in task.bounds
    )


def _task(example: Example, values: Sequence[Fraction], start: Mapping[int, Fraction]) -> SetValues:
    edges = example.instance.edges
    if example.settings.polytope.spanning or any(edge.mu is not None for edge in edges):
        raise InputError("This question needs a network without shared edges.")
    if len(set(values)) < max(2, len(values)) or not all(0 <= value <= 1 for value in values):
        raise InputError("Give two or more different values between 0 and 1.")
    if strange := set(start.values()) - set(values):
        raise InputError(f"x starts with {min(strange)}, which is not one of the values.")
    if not (cuts := tuple(_cuts(example))):
        raise InputError("The graph requires nothing. Give it k=… or a pair requirement.")
    whole = set(values) == {0, 1}
    return SetValues(
        worked=Verdict(True, ""),
        goal="build",
        values=tuple(values),
        looks=tuple(value_look(value, whole=whole) for value in values),
        start=tuple(values.index(start.get(i, values[0])) for i in range(len(edges))),
        solution=None,
        cuts=cuts,
        bounds=tuple(_bounds(example)),
        costs=tuple(edge.cost for edge in edges),
    )


def _cuts(example: Example) -> Iterator[CutRow]:
    for side in example.row_sets:
        if need := example.instance.requirement(side):
            edges = tuple(i for i, edge in enumerate(example.instance.edges) if edge.crosses(side))
            picture = Picture(marks=[Mark("U", side, edges, "", "tight")])
            yield CutRow(example.names.side(side), edges, need, picture)


def _bounds(example: Example) -> Iterator[BoundRow]:
    for v, bound in example.trace.bounds.items():
        weights = tuple(
            (i, edge.wu if edge.u == v else edge.wv)
            for i, edge in enumerate(example.instance.edges)
            if v in (edge.u, edge.v)
        )
        yield BoundRow(example.names.vertex(v), example.instance.index[v], weights, bound)
