"""Király, Lau and Singh (2012): a spanning tree of cost ≤ LP, with bounds on groups of edges.

If no edge is in more than Δ bounded groups, a count ends at most Δ − 1 above its bound. With lower
bounds it ends at most 2Δ − 1 outside. A vertex's bounds are those of the group of its edges.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from wdviz.algorithms.base import Algorithm, all_decided, lowered_by, nearly_within
from wdviz.algorithms.narrator import SOLVE, Narrator, Pseudocode
from wdviz.algorithms.needs import no_shared_edges, unit_weights
from wdviz.model.instance import Instance
from wdviz.model.polytope import TREE
from wdviz.model.residual import Residual, row_sizes, rows_of
from wdviz.model.wording import count, listing, number
from wdviz.rounding.rule import Decision, State, enforced


def delta_of(instance: Instance) -> int:
    """Δ: the most bounded groups and vertices that count one edge, and at least 1."""
    bounded = {*instance.bounds, *instance.group_bounds, *instance.lower}
    overlaps = (len(bounded.intersection(rows_of(instance, TREE, i))) for i in instance.allowed())
    return max([1, *overlaps])


def _few_enough(instance: Instance, delta: int, left: Mapping[str, Fraction], key: str) -> int:
    """The most undecided edges with which these bounds are dropped."""
    return 2 * delta if instance.lower else int(left[key]) + delta - 1


def rule(state: State) -> Decision:
    instance, fix = state.instance, [edge for edge, x in state.x.items() if x == 1]
    lowered, delta = lowered_by(1, state, fix, ()), delta_of(instance)
    left, sizes = {**state.bounds, **lowered}, row_sizes(instance, TREE, state.x.keys() - fix)
    drop = [key for key in enforced(state) if sizes[key] <= _few_enough(instance, delta, left, key)]
    return Decision(fix, drop, bounds=lowered)


def _slack(instance: Instance) -> int:
    return delta_of(instance) * (2 if instance.lower else 1) - 1


def _degrees_count_edges(instance: Instance) -> str | None:
    at_vertices = any(v.bound is not None or v.lower for v in instance.vertices)
    return unit_weights(instance) if at_vertices else None


class Words(Narrator):
    @cached_property
    def delta(self) -> int:
        return delta_of(self.trace.instance)

    @property
    def few(self) -> str:
        return "2Δ" if self.trace.lower else "b′ + Δ − 1"

    def pseudocode(self) -> Pseudocode:
        return (
            *SOLVE,
            (
                "fix",
                "Fix each edge with x* = 1" + "; b′ is what is left of b" * (not self.trace.lower),
            ),
            ("drop", f"Drop each group with ≤ {self.few} edges left"),
            ("result", "Repeat until every edge is decided"),
        )

    def bounded(self) -> str:
        instance, keys = self.trace.instance, {*self.trace.bounds, *self.trace.lower}
        groups = len(keys & instance.group.keys())
        amounts = (groups, "group", "groups"), (len(keys) - groups, "vertex", "vertices")
        parts = [count(*each) for each in amounts if each[0]]
        return f"bounds on {listing(parts)}" if parts else "no bounds"

    def opening(self) -> str | None:
        instance, keys = self.trace.instance, {*self.trace.bounds, *self.trace.lower}
        if not keys:
            return None
        stars = "The edges at a bounded vertex are a group. " * (not keys <= instance.group.keys())
        delta, slack = self.delta, _slack(instance)
        where = "outside its bounds" if instance.lower else "above its bound"
        ends = f"at most {'2Δ' if instance.lower else 'Δ'} − 1 = {slack} {where}"
        told = (
            f"{stars}No edge is in more than Δ = {count(delta, 'bounded group')}, so each count "
            f"will end {ends}."
        )
        return " ".join(filter(None, (super().opening(), told)))

    def fix(self, index: int, state: Residual) -> str:
        iteration = self.trace.iterations[index]
        told = f"{self.picked(iteration, 'x* = 1')} Nothing is rounded."
        changes = self.changes(iteration.lowered, state)
        return f"{told} That lowers {changes}." if changes else told

    def drop(self, index: int, state: Residual) -> str:
        dropped, sizes = self.trace.iterations[index].dropped, self.edges_left(index)
        if not any(sizes[key] for key in dropped):
            verb, whose = ("has", "it") if len(dropped) == 1 else ("have", "they")
            return (
                f"{self.names.vertices(dropped)} {verb} no undecided edge left, so {whose} can be "
                "dropped at no risk."
            )
        first = max(dropped, key=sizes.__getitem__)
        rest = self.names.vertices([key for key in dropped if key != first], 3)
        also = f", as {'is' if len(dropped) == 2 else 'are'} {rest}" * bool(rest)
        told = f"{self._against(index, state, first, 'at most')}, so it is dropped{also}."
        if kept := [key for key in state.enforced if key not in dropped]:
            return f"{told} But {self._against(index, state, kept[0], 'more than')}, and stays."
        return f"{told} No bound is left, so the next x* is a tree."

    def _against(self, index: int, state: Residual, key: str, relation: str) -> str:
        instance, edges = self.trace.instance, count(self.edges_left(index)[key], "undecided edge")
        left = {**state.bounds, **self.trace.iterations[index].lowered}
        delta = self.delta
        spelled = "" if instance.lower else f" = {number(left[key])} + {delta} − 1"
        most = f"{self.few}{spelled} = {_few_enough(instance, delta, left, key)}"
        return f"{self.names.vertex(key)} has {edges}, {relation} {most}"

    def remark(self) -> str | None:
        return "Only edges at 1 were fixed, and dropping a bound never raises the LP's value."


ALGORITHM = Algorithm(
    title="Király–Lau–Singh tree",
    narrator=Words,
    needs=(no_shared_edges, _degrees_count_edges),
    problem="tree",
    reads_groups=True,
    drops_first=False,
    rule=rule,
    finished=all_decided,
    guarantee=lambda trace: nearly_within(trace, _slack(trace.instance)),
)
