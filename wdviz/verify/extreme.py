"""The linear algebra of one iteration: x* is extreme, and the family is what it claims."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from wdviz.model.instance import Instance
from wdviz.model.trace import Family, Split
from wdviz.model.wording import count
from wdviz.verify.connectivity import Connected
from wdviz.verify.fault import Fault, set_name
from wdviz.verify.span import Span, in_whole_numbers


def check_extreme(
    connected: Connected, x: Mapping[int, Fraction], y: Mapping[int, Split], tight: Sequence[str]
) -> None:
    """The tight rows must leave no direction in which (x, y) can move both ways.

    Column e is x(e) unless that is held at 1. Column ~e is y(e, u) if both ends have a share.
    """
    program = connected.program
    free = {i for i, value in x.items() if program.copies or value != 1}
    split = {i for i, shares in y.items() if all(shares)}
    span, needed = Span(), len(free) + len(split)
    for step in sorted(connected.steps, key=len):
        if span.rank == len(free):
            break
        span.add({i: entry for i, entry in step if i in free})
    rows: dict[str, dict[int, Fraction]] = {v: {} for v in tight}
    for i in free | split:
        edge = program.instance.edges[i]
        if edge.mu is None:
            at_u, at_v = {i: edge.wu}, {i: edge.wv}
        elif i in split:
            at_u, at_v = {~i: edge.mu}, {i: edge.mu, ~i: -edge.mu}
        else:
            at_u, at_v = ({i: edge.mu}, {}) if y[i][0] else ({}, {i: edge.mu})
        for end, entries in ((edge.u, at_u), (edge.v, at_v)):
            if end in rows:
                rows[end].update((c, entry) for c, entry in entries.items() if c < 0 or c in free)
    for row in rows.values():
        span.add(in_whole_numbers(row))
    if span.rank < needed:
        freedom = count(needed - span.rank, "degree")
        raise Fault(f"x* is not an extreme point: its tight rows leave {freedom} of freedom")


def check_family(connected: Connected, x: Mapping[int, Fraction], family: Family) -> None:
    instance = connected.program.instance
    span = Span()
    for side in sorted(family, key=len):
        edges, slack = connected.row(side)
        if slack:
            raise Fault(f"the set {set_name(instance, side)} of the family is not tight")
        if not span.add({i: 1 for i in edges if i in x}):
            raise Fault(f"the row of {set_name(instance, side)} depends on the rest of the family")
    _check_laminar(instance, family)
    if span.rank < len(x):
        for step, side in connected.steps.items():
            if span.reduce({i: entry for i, entry in step if i in x}):
                raise Fault(f"the family does not span the tight set {set_name(instance, side)}")


def _check_laminar(instance: Instance, family: Family) -> None:
    """Taken largest first, each set must lie inside one innermost earlier set."""
    innermost = dict.fromkeys(instance.ids, frozenset(instance.ids))
    for side in sorted(family, key=len, reverse=True):
        for other in {innermost[v] for v in side}:
            if not side <= other:
                raise Fault(
                    f"the family is not laminar: {set_name(instance, side)} crosses "
                    f"{set_name(instance, other)}"
                )
        innermost.update(dict.fromkeys(side, side))
