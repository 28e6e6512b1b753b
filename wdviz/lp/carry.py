"""When the next LP needs no solving."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import filterfalse

from wdviz.lp.results import Optimum
from wdviz.model.residual import Residual


def carried_over(optimum: Optimum, before: Residual, after: Residual) -> Optimum | None:
    """What is left of x*, if it is sure to be an optimal extreme point of the next LP.

    Fixing edges at 1 and charging their loads cuts the polytope through x*, which stays a vertex
    with the same duals. So does dropping a bound, unless its row helps to determine x*: even at
    the price 0, x* could then lie inside a face.
    """
    edges, fixed = after.instance.edges, after.fixed[len(before.fixed) :]
    if after.copies or any(optimum.x.get(position) != 1 for position in fixed):
        return None
    x, y = dict(optimum.x), dict(optimum.y)
    taken = [(edges[position], x.pop(position), y.pop(position, None)) for position in fixed]
    dropped, duals = set(filterfalse(after.bounds.__contains__, before.bounds)), optimum.duals
    if released := dropped & optimum.binding:
        if any(edge.u in released or edge.v in released for edge in map(edges.__getitem__, x)):
            return None
        prices = {name: price for name, price in duals.bounds.items() if name not in released}
        duals = replace(duals, bounds=prices)
    expected: dict[str, Fraction] = dict(before.bounds)
    for edge, value, split in taken:
        for end, load in zip((edge.u, edge.v), edge.loads(value, split), strict=True):
            if end in after.bounds:
                expected[end] -= load
    for name in dropped:
        del expected[name]
    if expected != after.bounds or tuple(sorted(x)) != after.live:
        return None
    return Optimum(
        x=x if fixed else optimum.x,
        y=y if len(y) < len(optimum.y) else optimum.y,
        value=optimum.value - sum(edges[position].cost for position in fixed),
        duals=duals,
        tight=tuple(filterfalse(dropped.__contains__, optimum.tight)),
        binding=optimum.binding - dropped,
        rounds=None if optimum.rounds is None else (),
    )
