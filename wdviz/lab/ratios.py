"""What a result reached: its cost against the LP, and its loads against the bounds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from wdviz.model.numbers import ZERO
from wdviz.model.trace import Trace
from wdviz.model.wording import number

Ratio: TypeAlias = Fraction | float  # the only float is infinity: a load on a bound of 0


def bounds_to_meet(trace: Trace) -> Mapping[str, Fraction]:
    """R for the load objective; else the instance's bounds, even if the algorithm ignores them."""
    return trace.bounds if trace.settings.objective == "load" else trace.instance.bounds


def lower_to_meet(trace: Trace) -> Mapping[str, Fraction]:
    """A lower bound counts edges, so it says nothing of a load that has other weights in it."""
    instance, polytope = trace.instance, trace.settings.polytope
    weighted = {
        end
        for edge in (instance.edges if instance.lower else ())
        for end, weight in zip(polytope.ends(edge), (edge.wu, edge.wv), strict=False)
        if weight != 1 or edge.mu is not None
    }
    return {key: least for key, least in instance.lower.items() if key not in weighted}


def ratio(load: Fraction, bound: Fraction) -> Ratio:
    if not bound:
        return math.inf if load else ZERO
    return load / bound


def worst_ratio(
    loads: Mapping[str, Fraction], bounds: Mapping[str, Fraction]
) -> tuple[Ratio, str] | tuple[None, None]:
    """The largest load / bound and its first vertex, or Nones if no vertex has a bound."""
    ratios = ((ratio(loads[v], bound), v) for v, bound in bounds.items())
    return max(ratios, key=lambda pair: pair[0], default=(None, None))


def ratio_text(value: Ratio | None) -> str:
    return number(value) if isinstance(value, Fraction) else "∞"


class Standing(NamedTuple):
    """What the result puts on a vertex or a group, and the bounds that it is held against."""

    key: str
    total: Fraction
    bound: Fraction | None
    lower: Fraction | None

    @property
    def over(self) -> bool:
        bound = self.bound  # small whole numbers are one object, and Fraction is slow to compare
        return bound is not None and self.total is not bound and self.total > bound

    @property
    def missed(self) -> bool:
        return self.over or (self.lower is not None and self.total < self.lower)


def standings(trace: Trace, bounds: Mapping[str, Fraction] | None = None) -> list[Standing]:
    """Of every vertex and group, the worst first. `bounds` stand in for `bounds_to_meet`."""
    bounds = {**(bounds_to_meet(trace) if bounds is None else bounds)}
    bounds |= trace.instance.group_bounds
    lower = lower_to_meet(trace)

    # Equal figures are usual, and mostly one object. One strain for them sorts without arithmetic.
    known: dict[tuple[int, int, int], tuple[bool, Ratio]] = {}

    def strain(each: Standing) -> tuple[bool, Ratio]:
        if (key := (id(each.total), id(each.bound), id(each.lower))) not in known:
            known[key] = each.missed, ZERO if each.bound is None else ratio(each.total, each.bound)
        return known[key]

    found = (Standing(k, total, bounds.get(k), lower.get(k)) for k, total in trace.totals.items())
    return sorted(found, key=strain, reverse=True)


@dataclass(frozen=True, slots=True, kw_only=True)
class Figures:
    cost_ratio: Fraction | None  # cost / LP, if the LP is positive
    worst_load: Fraction
    worst_ratio: Ratio | None  # load / bound; None if no vertex has a bound
    worst_vertex: str | None  # where that ratio is reached


def figures_of(trace: Trace) -> Figures:
    """Of a solved run."""
    lp, bounds = trace.lp_value or ZERO, bounds_to_meet(trace)
    worst, vertex = worst_ratio(trace.loads, bounds)
    return Figures(
        cost_ratio=trace.cost / lp if lp > 0 else None,
        worst_load=max(trace.loads.values(), default=ZERO),
        worst_ratio=worst,
        worst_vertex=vertex,
    )
