"""When the next LP needs no solving."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace
from fractions import Fraction
from itertools import filterfalse

from wdviz.lp.results import Optimum
from wdviz.lp.sets import is_large
from wdviz.model.instance import Edge
from wdviz.model.residual import Residual
from wdviz.model.trace import Split


def carried_over(optimum: Optimum, before: Residual, after: Residual) -> Optimum | None:
    """What is left of x*, if it is sure to be an optimal extreme point of the next LP.

    Fixing edges at 1 and charging their loads cuts the polytope through x*, which stays a vertex
    with the same duals. So does dropping a bound, unless its row helps to determine x*: even at
    the price 0, x* could then lie inside a face. A row of edges at 1 says no more than x ≤ 1 does,
    and its price passes to those rows.
    """
    edges, fixed = after.instance.edges, after.fixed[len(before.fixed) :]
    if after.copies or any(optimum.x.get(position) != 1 for position in fixed):
        return None
    x, y = dict(optimum.x), dict(optimum.y)
    taken = [(edges[position], x.pop(position), y.pop(position, None)) for position in fixed]
    dropped, duals = set(filterfalse(after.bounds.__contains__, before.bounds)), optimum.duals
    if released := dropped & optimum.binding:
        large = is_large(len(after.instance.ids))
        left = (i for i in x if edges[i].u in released or edges[i].v in released)
        if not all(large and _cannot_rise(edges[i], x[i], y.get(i), released) for i in left):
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


def _cannot_rise(edge: Edge, x: Fraction, y: Split | None, released: Set[str]) -> bool:
    """Whether these vertices bear all of the edge that they can, so that no price holds it back."""
    if y is None:
        return x == 1
    return all(
        share == 1 for end, share in zip((edge.u, edge.v), y, strict=True) if end in released
    )
