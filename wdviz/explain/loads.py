"""Each vertex's load as a sum that can be checked against the labels on its edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from wdviz.explain.looks import VertexLook, gauge
from wdviz.model.instance import Instance
from wdviz.model.numbers import ONE, ZERO
from wdviz.model.trace import Split
from wdviz.model.wording import count, in_full, number, shown

_MOST_TERMS = 10
_MOST_LETTERS = 200


class _Term(NamedTuple):
    text: str
    value: Fraction


class Loads:
    """What some edges put on their ends."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.totals = dict.fromkeys(instance.ids, ZERO)
        self.terms: dict[str, dict[int, _Term]] = {v: {} for v in instance.ids}

    @classmethod
    def of_point(
        cls, instance: Instance, x: Mapping[int, Fraction], y: Mapping[int, Split]
    ) -> Loads:
        loads = cls(instance)
        for edge, value in x.items():
            loads.set(edge, value, y.get(edge))
        return loads

    @classmethod
    def of_edges(
        cls, instance: Instance, edges: Iterable[int], allocation: Mapping[int, Split]
    ) -> Loads:
        loads = cls(instance)
        for edge, copies in Counter(edges).items():
            loads.set_whole(edge, allocation.get(edge), copies)
        return loads

    def set(self, position: int, x: Fraction, y: Split | None) -> None:
        edge = self.instance.edges[position]
        if edge.mu is None or y is None:
            self._put(position, (edge.wu, x), (edge.wv, x))
        else:
            self._put(position, (edge.mu, y[0]), (edge.mu, y[1]))

    def set_whole(self, position: int, allocation: Split | None, copies: int = 1) -> None:
        edge = self.instance.edges[position]
        at_u, at_v = allocation or (edge.wu, edge.wv)
        self._put(position, (at_u, Fraction(copies)), (at_v, Fraction(copies)))

    def _put(self, position: int, *products: tuple[Fraction, Fraction]) -> None:
        edge = self.instance.edges[position]
        for end, (weight, amount) in zip((edge.u, edge.v), products, strict=True):
            if old := self.terms[end].pop(position, None):
                self.totals[end] -= old.value
            if amount:
                factors = [factor for factor in (weight, amount) if factor != 1] or [ONE]
                self.terms[end][position] = term = _Term(
                    "·".join(map(number, factors)), weight * amount
                )
                self.totals[end] += term.value

    def texts(self, vertex: str) -> list[str]:
        return [term.text for _, term in sorted(self.terms[vertex].items())]

    def enforced(
        self, vertex: str, left: Fraction, bound: Fraction, used: Loads | None = None
    ) -> VertexLook:
        """The vertex's row in an LP. `used` holds the fixed edges, at the x* that they had."""
        rest = f"b({self._name(vertex)}) = {number(bound)}"
        if used and left != bound and bound - left == used.totals[vertex]:
            spent = addition(used.texts(vertex), bound - left)
            rest += f", less {spent} used up by fixed edges, leaves {number(left)}"
        elif left != bound:
            rest += f", which has been {'lowered' if left < bound else 'raised'} to {number(left)}"
        look = gauge(self.totals[vertex], left, "slack", "tight", "over")
        if left < bound:
            look = replace(look, badge=f"{look.badge} left")
        return self._summed(look, vertex, rest, partial=bool(used and used.terms[vertex]))

    def unchecked(
        self, vertex: str, fixed: Loads, bound: Fraction | None = None, dropped_in: int = 0
    ) -> VertexLook:
        """With the fixed edges in full, at a vertex that has no bound or has lost it."""
        total, whole = self.totals[vertex] + fixed.totals[vertex], len(fixed.terms[vertex])
        look, rest = VertexLook("free", f"load {number(total)}"), "The LP has no bound on it"
        if bound is not None:
            status = f"dropped in {dropped_in + 1}"
            look = replace(gauge(total, bound, *["dropped"] * 3), status=status, fill=1.0)
            rest = f"Its bound {number(bound)} was dropped in iteration {dropped_in + 1}"
        if whole:
            rest += f"; {count(whole, 'fixed edge counts', 'fixed edges count')} in full"
        return self._summed(look, vertex, rest, fixed)

    def final(
        self, vertex: str, bound: Fraction | None, limit: Fraction | None = None
    ) -> VertexLook:
        load = self.totals[vertex]
        if bound is None:
            return self._summed(VertexLook("free", f"load {number(load)}"), vertex, "No bound")
        promise = "" if limit is None else f"; guaranteed at most {number(limit)}"
        rest = f"b({self._name(vertex)}) = {number(bound)}{promise}"
        return self._summed(gauge(load, bound, "within", "within", "over"), vertex, rest)

    def _name(self, vertex: str) -> str:
        return self.instance.names.vertex(vertex)

    def _summed(
        self,
        look: VertexLook,
        vertex: str,
        rest: str,
        fixed: Loads | None = None,
        *,
        partial: bool = False,
    ) -> VertexLook:
        terms, total = self.texts(vertex), self.totals[vertex]
        if fixed:
            terms, total = fixed.texts(vertex) + terms, fixed.totals[vertex] + total
        load = f"{'undecided ' * partial}load({self._name(vertex)})"
        equation = f"{load} = {addition(terms, total)}\n{rest}"
        exact = in_full(equation)
        if len(exact) <= _MOST_LETTERS:  # only exact terms can be added up
            equation = exact
        return replace(look, equation=equation, tip=exact * (exact != shown(equation)))


def addition(terms: list[str], total: Fraction) -> str:
    """Such as "3·1/2 + 1 = 5/2". Of many terms, equal ones are counted together."""
    if len(terms) > _MOST_TERMS:
        terms = [term if n == 1 else f"{n}·{term}" for term, n in Counter(terms).items()]
    return f"{' + '.join(terms)} = " * (terms not in ([], [number(total)])) + number(total)
