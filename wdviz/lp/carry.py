"""When the next LP needs no solving."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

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
    expected: dict[str, Fraction] = dict(before.bounds)
    for position in fixed:
        edge = edges[position]
        loads = edge.loads(x.pop(position), y.pop(position, None))
        for end, load in zip((edge.u, edge.v), loads, strict=True):
            if end in after.bounds:
                expected[end] -= load
    dropped = before.bounds.keys() - after.bounds.keys()
    for name in dropped:
        del expected[name]
    if expected != after.bounds or x.keys() != set(after.live):
        return None
    duals = optimum.duals
    if released := dropped & optimum.binding:
        if any(edges[i].u in released or edges[i].v in released for i in x):
            return None
        prices = {name: price for name, price in duals.bounds.items() if name not in released}
        duals = replace(duals, bounds=prices)
    return Optimum(
        x=x if fixed else optimum.x,
        y=y if len(y) < len(optimum.y) else optimum.y,
        value=optimum.value - sum(edges[position].cost for position in fixed),
        duals=duals,
        tight=tuple(name for name in optimum.tight if name not in dropped),
        binding=optimum.binding - dropped,
        rounds=None if optimum.rounds is None else (),
    )
