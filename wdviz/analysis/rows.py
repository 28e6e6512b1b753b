"""The rows of one iteration's LP that matter, with their slack and their duals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from wdviz.algorithms import family_of
from wdviz.analysis.wording import edge_name, set_name
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.residual import Residual, fractional_loads, residual_before
from wdviz.model.trace import Iteration, Multipliers, Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """`terms` holds what each edge of the support adds to the left side, which is `value`.

    `dual` is what the LP would save for each unit by which the row is relaxed, so it is never
    negative, except on a tree's equation, where it is τ.
    """

    kind: Literal["set", "total", "bound", "upper"]
    label: str  # the left side, such as "x(δ({a, b}))"
    sense: Literal["≥", "≤", "="]
    rhs: Fraction
    value: Fraction
    terms: Mapping[int, Fraction]
    dual: Fraction
    vertices: frozenset[str] = frozenset()  # the set, or the vertex whose bound it is
    in_family: bool = False

    @property
    def slack(self) -> Fraction:
        return abs(self.value - self.rhs)

    @property
    def tight(self) -> bool:
        return self.value == self.rhs


def lp_rows(trace: Trace, index: int) -> tuple[Row, ...]:
    """The family, the other sets with a dual, every enforced bound, and x ≤ 1 on the support."""
    residual, iteration = residual_before(trace, index), trace.iterations[index]
    return (
        *_set_rows(residual, iteration, family_of(trace, index)),
        *_bound_rows(residual, iteration),
        *_upper_rows(residual, iteration),
    )


def row_label(residual: Residual, side: frozenset[str]) -> str:
    return f"x({row_edges(residual, side)})"


def row_edges(residual: Residual, side: frozenset[str]) -> str:
    """δ(U), or for a tree E(U)."""
    whole = len(side) == len(residual.instance.ids)
    name = "V" if whole else set_name(residual.instance, side)
    return f"{'E' if residual.tree else 'δ'}({name})"


def reduced_cost(residual: Residual, duals: Multipliers, position: int) -> Fraction:
    """Positive for an edge that is too dear to use; negative for one held down by x ≤ 1."""
    edge = residual.instance.edges[position]
    covered = sum((pi for side, pi in duals.sets.items() if residual.in_row(edge, side)), ZERO)
    at_u, at_v = duals.bounds.get(edge.u, ZERO), duals.bounds.get(edge.v, ZERO)
    rent = at_u * edge.wu + at_v * edge.wv if edge.mu is None else edge.mu * min(at_u, at_v)
    return edge.cost + (covered if residual.tree else -covered) - duals.total + rent


def _set_rows(
    residual: Residual, iteration: Iteration, family: tuple[frozenset[str], ...]
) -> Iterator[Row]:
    members, duals = set(family), iteration.duals
    everything = frozenset(residual.instance.ids)
    priced = {side: pi for side, pi in duals.sets.items() if pi}
    if residual.tree:
        yield Row(
            kind="total",
            label="x(E)",
            sense="=",
            rhs=Fraction(residual.rhs(everything)),
            value=sum(iteration.x.values(), ZERO),
            terms=iteration.x,
            dual=duals.total - priced.pop(everything, ZERO),
            vertices=everything,
            in_family=everything in members,
        )
    else:  # A set and its complement are one row.
        for side in [side for side in priced if side not in members]:
            if (other := everything - side) in members:
                priced[other] = priced.get(other, ZERO) + priced.pop(side)
    for side in dict.fromkeys((*family, *priced)):
        if side != everything:
            terms = residual.terms(side, iteration.x)
            yield Row(
                kind="set",
                label=row_label(residual, side),
                sense="≤" if residual.tree else "≥",
                rhs=Fraction(residual.rhs(side)),
                value=sum(terms.values(), ZERO),
                terms=terms,
                dual=priced.get(side, ZERO),
                vertices=side,
                in_family=side in members,
            )


def _bound_rows(residual: Residual, iteration: Iteration) -> Iterator[Row]:
    instance = residual.instance
    loads = fractional_loads(instance, iteration.x, iteration.y)
    terms: dict[str, dict[int, Fraction]] = {v: {} for v in instance.ids}
    for i, value in iteration.x.items():
        edge = instance.edges[i]
        terms[edge.u][i], terms[edge.v][i] = edge.loads(value, iteration.y.get(i))
    for v in instance.ids:
        if v in residual.bounds:
            yield Row(
                kind="bound",
                label=f"load({v})",
                sense="≤",
                rhs=residual.bounds[v],
                value=loads[v],
                terms=terms[v],
                dual=iteration.duals.bounds.get(v, ZERO),
                vertices=frozenset([v]),
            )


def _upper_rows(residual: Residual, iteration: Iteration) -> Iterator[Row]:
    for i, value in () if residual.copies else sorted(iteration.x.items()):
        yield Row(
            kind="upper",
            label=f"x({edge_name(residual.instance, i)})",
            sense="≤",
            rhs=ONE,
            value=value,
            terms={i: value},
            dual=-reduced_cost(residual, iteration.duals, i) if value == 1 else ZERO,
        )
