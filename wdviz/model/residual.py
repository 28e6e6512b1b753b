"""What is left of the instance at each point of a run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import filterfalse, islice

from wdviz.model.instance import Edge, Instance
from wdviz.model.numbers import ONE, ZERO, total
from wdviz.model.polytope import NETWORK, Polytope
from wdviz.model.trace import Iteration, Split, Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Residual:
    """The data of one iteration's LP."""

    instance: Instance
    polytope: Polytope
    live: tuple[int, ...]  # the undecided edges, in order
    fixed: tuple[int, ...] = ()
    bounds: Mapping[str, Fraction]  # the set A, with what is left of each bound
    copies: bool = False  # an edge may be fixed again and again, and x has no upper bound
    lower: Mapping[str, Fraction] = field(default_factory=dict)  # what is left of each
    held: Mapping[str, int] = field(default_factory=dict)  # in-degrees after the reversal

    @property
    def enforced(self) -> list[str]:
        """The vertices and groups with a bound of either kind."""
        return self.instance.in_order(self.bounds.keys() | self.lower.keys())

    @property
    def forced(self) -> tuple[int, ...]:
        """The undecided edges that have x = 1."""
        forced = set(self.instance.forced)
        return tuple(i for i in self.live if i in forced) if forced else ()

    def in_row(self, edge: Edge, side: Set[str]) -> bool:
        return self.polytope.in_row(edge, side)

    def full_rhs(self, side: Set[str]) -> int:
        rhs = self.polytope.rhs(self.instance, side)
        return rhs + self._raised(side) if self.held else rhs

    def _raised(self, side: Set[str]) -> int:
        """To hold v's in-degree is to ask for just that many arcs into v, and the rest out."""
        instance = self.instance
        needs = [self.held[v] for v in side if len(side) == 1 and v in self.held]
        if len(side) == len(instance.ids) - 1:
            for v in self.held.keys() - side:
                needs.append(sum(v in (e.u, e.v) for e in instance.edges) - self.held[v])
        return max(needs) - instance.connectivity.k if needs else 0

    def is_raised(self, side: Set[str]) -> bool:
        """Whether a held in-degree asks more of the set than k does."""
        return bool(self.held and self._raised(side))

    @property
    def held_sets(self) -> list[frozenset[str]]:
        """The sets whose rows hold the in-degrees: each such vertex, and all the others."""
        everything = frozenset(self.instance.ids)
        alone = (frozenset([v]) for v in self.instance.in_order(self.held))
        return [each for side in alone for each in (side, everything - side)]

    def rhs_text(self, side: Set[str], name: str) -> str:
        text = self.polytope.rhs_text(name)
        if self.is_raised(side):
            return text.replace("k", str(self.instance.connectivity.k + self._raised(side)), 1)
        return text

    def weights(self, position: int) -> dict[str, Fraction]:
        """An edge's coefficient in the bounds of each vertex and group. It is not a shared one."""
        edge = self.instance.edges[position]
        at_ends = dict(zip(self.polytope.ends(edge), (edge.wu, edge.wv), strict=False))
        return at_ends | dict.fromkeys(self.instance.groups_of.get(position, ()), ONE)

    def totals(self, x: Mapping[int, Fraction], y: Mapping[int, Split]) -> dict[str, Fraction]:
        """What the point puts on each vertex, and then on each group."""
        groups = self.instance.group.items()
        counts = {key: sum((x.get(i, ZERO) for i in group.edges), ZERO) for key, group in groups}
        return fractional_loads(self.instance, x, y, self.polytope) | counts

    def rhs(self, side: Set[str]) -> int:
        """The right-hand side of the set's row, less the fixed edges in it."""
        edges, coefficient = self.instance.edges, self.polytope.coefficient
        return self.full_rhs(side) - sum(coefficient(edges[i], side) for i in self.fixed)

    def terms(self, side: Set[str], x: Mapping[int, Fraction]) -> dict[int, Fraction]:
        """The part of x that lies in the set's row, with the signs that it has there."""
        edges, coefficient = self.instance.edges, self.polytope.coefficient
        signs = ((i, coefficient(edges[i], side)) for i in x)
        return {i: x[i] if sign > 0 else -x[i] for i, sign in signs if sign}

    def after(self, iteration: Iteration) -> Residual:
        bounds = {**self.bounds, **iteration.lowered}
        fixed, dropped = set(iteration.fixed), set(iteration.dropped)
        for key in dropped:
            bounds.pop(key, None)
        taken: Mapping[str, int] = (
            row_sizes(self.instance, self.polytope, fixed) if self.lower else {}
        )
        return Residual(
            instance=self.instance,
            polytope=self.polytope,
            live=self.live
            if self.copies
            else tuple(sorted(filterfalse(fixed.__contains__, iteration.x))),
            fixed=self.fixed + iteration.fixed,
            bounds=bounds,
            copies=self.copies,
            lower={
                v: least - taken.get(v, 0) for v, least in self.lower.items() if v not in dropped
            },
            held={**self.held, **iteration.held},
        )


def residuals(trace: Trace) -> Iterator[Residual]:
    """The LP data before each iteration, and then what is left after the last."""
    state = Residual(
        instance=trace.instance,
        polytope=trace.settings.polytope,
        live=trace.instance.allowed(without=trace.pruned),
        bounds=trace.bounds,
        copies=trace.settings.copies,
        lower=trace.lower,
    )
    yield state
    for iteration in trace.iterations:
        state = state.after(iteration)
        yield state


def residual_before(trace: Trace, index: int) -> Residual:
    return next(islice(residuals(trace), index, None))


def with_fixed(x: Mapping[int, Fraction], fixed: Iterable[int]) -> dict[int, Fraction]:
    """x, with 1 more for each time that an edge was fixed."""
    whole = dict(x)
    for edge in fixed:
        whole[edge] = whole[edge] + 1 if edge in whole else ONE
    return whole


def fractional_loads(
    instance: Instance,
    x: Mapping[int, Fraction],
    y: Mapping[int, Split],
    polytope: Polytope = NETWORK,
) -> dict[str, Fraction]:
    """The weighted degree of every vertex under (x, y)."""
    loads = dict.fromkeys(instance.ids, ZERO)
    for i, value in x.items():
        edge = instance.edges[i]
        at_u, at_v = polytope.loads(edge, value, y.get(i))
        loads[edge.u] += at_u
        loads[edge.v] += at_v
    return loads


def degrees(instance: Instance, edges: Iterable[int]) -> Counter[str]:
    """How many of the edges are at each vertex."""
    chosen = [instance.edges[position] for position in edges]
    return Counter([edge.u for edge in chosen] + [edge.v for edge in chosen])


def rows_of(instance: Instance, polytope: Polytope, edge: int) -> tuple[str, ...]:
    """The vertices and groups whose bounds count the edge."""
    return polytope.ends(instance.edges[edge]) + instance.groups_of.get(edge, ())


def row_sizes(instance: Instance, polytope: Polytope, edges: Iterable[int]) -> Counter[str]:
    """How many of the edges the bounds of each vertex and group count."""
    return Counter([key for i in edges for key in rows_of(instance, polytope, i)])


def cost_of(instance: Instance, edges: Iterable[int]) -> Fraction:
    return total([instance.edges[position].cost for position in edges])
