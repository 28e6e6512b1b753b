"""The words of the earlier algorithms that round iteratively."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from wdviz.model.residual import Residual, fractional_loads, residual_before
from wdviz.model.trace import Iteration
from wdviz.model.wording import count, listing, number
from wdviz.view.classics.base import ClassicBoard, ClassicNarrator

_SOLVE = (("solve", "Solve the LP: an extreme x*"), ("remove", "Remove edges with x* = 0"))
_REPEAT = ("result", "Repeat until f is met")
_HALF = Fraction(1, 2)


class JainWords(ClassicNarrator):
    lines: tuple[tuple[str, str], ...] = (*_SOLVE, ("fix", "Fix each edge with x* ≥ 1/2"), _REPEAT)

    def opening(self) -> str | None:
        if not self.trace.instance.bounds:
            return None
        return "Jain's algorithm knows no bounds, so its LP has only the rows x(δ(U)) ≥ f(U)."

    def fix(self, iteration: Iteration, state: Residual) -> str:
        return self.picked(iteration) + self.below_half(iteration)

    def picked(self, iteration: Iteration, reason: str | None = "x* ≥ 1/2") -> str:
        fixed = iteration.fixed
        cost = self.cost(fixed)
        share = sum((self.edges[i].cost * iteration.x[i] for i in fixed), Fraction(0))
        paid = f", of which the LP paid {number(share)}" * (cost != share)
        have, are = ("has", "is") if len(fixed) == 1 else ("have", "are")
        which = self.names.edges(fixed) if len(fixed) <= 3 else count(len(fixed), "edge")
        why = f"{have} {reason}" if reason else "qualifies" if len(fixed) == 1 else "qualify"
        return f"{which} {why} and {are} fixed, at cost {number(cost)}{paid}."

    def below_half(self, iteration: Iteration) -> str:
        small = [i for i, x in iteration.x.items() if x < _HALF]
        if not small:
            return ""
        return f" {self.names.edges(small)} {'stays' if len(small) == 1 else 'stay'} below 1/2."

    def changes(self, iteration: Iteration, state: Residual) -> str:
        return listing(
            [
                f"b({self.names.vertex(v)}) from {number(state.bounds[v])} to {number(left)}"
                for v, left in iteration.lowered.items()
            ],
            3,
        )

    def stuck(self, state: Residual, degrees: Counter[str]) -> str:
        return "No edge can be fixed and no bound dropped, so the run is stuck."

    def remark(self) -> str | None:
        if not self.trace.instance.bounds:
            return None
        return "Jain's algorithm ignores the bounds, and promises nothing about the loads."


class LauEtAlWords(JainWords):
    lines: tuple[tuple[str, str], ...] = (
        *_SOLVE,
        ("drop", "Drop each bound with ≤ 4 edges"),
        ("fix", "Fix each edge with x* ≥ 1/2, lowering b by 1/2"),
        _REPEAT,
    )

    def opening(self) -> str | None:
        return ClassicNarrator.opening(self)

    def remark(self) -> str | None:
        return None

    def most_edges(self, bound: Fraction) -> tuple[str, Fraction]:
        """How many edges a vertex may have for its bound to go: as a formula, and in number."""
        return "4", Fraction(4)

    def drop(self, iteration: Iteration, degrees: Counter[str]) -> str:
        turn = next(i for i, step in enumerate(self.trace.iterations) if step is iteration)
        bounds, dropped = residual_before(self.trace, turn).bounds, iteration.dropped
        first = self.names.vertex(dropped[0])
        rule, most = self.most_edges(bounds[dropped[0]])
        if len(dropped) == 1:
            edges = count(degrees[dropped[0]], "edge")
            told = f"{first} has {edges}, at most {_worked(rule, most)}, so its bound is dropped."
        else:
            told = (
                f"{self.names.vertices(dropped)} each have at most {rule} edges, so their bounds "
                "are dropped."
            )
        kept = [v for v in bounds if v not in dropped]
        if not kept:
            return f"{told} No bound is left."
        others = f" So do {self.names.vertices(kept[1:], 3)}." if len(kept) > 2 else ""
        if len(kept) == 2:
            others = f" So does {self.names.vertex(kept[1])}."
        return (
            f"{told} {self.names.vertex(kept[0])} has {degrees[kept[0]]} edges, more than "
            f"{_worked(*self.most_edges(bounds[kept[0]]))}, and keeps its bound.{others}"
        )

    def fix(self, iteration: Iteration, state: Residual) -> str:
        if not iteration.lowered:
            return super().fix(iteration, state)
        changes = self.changes(iteration, state)
        return f"{self.picked(iteration)} Each takes only 1/2 off a bound at its ends: {changes}."


class LauSinghWords(LauEtAlWords):
    @property
    def largest(self) -> int:
        return self.trace.instance.connectivity.largest

    def pseudocode(self) -> tuple[tuple[str, str], ...]:
        if self.largest <= 1:
            drop = "Drop bounds with ≤ b + 3 edges"
            fix = "Fix each edge at 1, and each at ≥ 1/2 with no bound at its ends"
        else:
            drop = "Drop each bound with ≤ 4 edges"
            fix = (
                "Fix each edge at 1, and each at ≥ 1/2 unless a bounded end has "
                f"x*(δ(v)) ≥ {6 * self.largest}"
            )
        return (*_SOLVE, ("drop", drop), ("fix", fix), _REPEAT)

    def most_edges(self, bound: Fraction) -> tuple[str, Fraction]:
        return ("b + 3", bound + 3) if self.largest <= 1 else super().most_edges(bound)

    def fix(self, iteration: Iteration, state: Residual) -> str:
        fixed = set(iteration.fixed)
        waiting = [i for i, x in iteration.x.items() if x >= _HALF and i not in fixed]
        whole = all(iteration.x[i] == 1 for i in fixed)
        told = self.picked(iteration, "x* = 1" if whole else None if waiting else "x* ≥ 1/2")
        if iteration.lowered:
            capped = any(state.bounds[v] > 6 * self.largest for v in iteration.lowered)
            cap = f" (rounding up caps a bound at {6 * self.largest})"
            cap *= capped and self.largest > 1 and not whole
            told += f" That lowers {self.changes(iteration, state)}{cap}."
        if not waiting:
            return told if iteration.lowered else told + self.below_half(iteration)
        edge, enforced = self.edges[waiting[0]], state.bounds.keys() - iteration.dropped
        loads = fractional_loads(self.trace.instance, iteration.x, {})
        end = max((v for v in (edge.u, edge.v) if v in enforced), key=loads.__getitem__)
        why = "still has a bound"
        if self.largest > 1:
            why = f"is high: x*(δ) = {number(loads[end])} ≥ {6 * self.largest}"
        like = f", like {len(waiting) - 1} more" * (len(waiting) > 1)
        return (
            f"{told} {self.names.edge(waiting[0])} waits at {number(iteration.x[waiting[0]])}"
            f"{like}, as {self.names.vertex(end)} {why}."
        )

    def remark(self) -> str | None:
        if self.largest <= 1:
            return "Every r is at most 1, so this is the forest form."
        return f"r_max = {self.largest} is the largest requirement."


class SinghLauWords(LauEtAlWords):
    lines = (
        *_SOLVE,
        ("drop", "If x* is fractional, drop each bound with ≤ b + 1 edges, and repeat"),
        ("fix", "Else x* is a tree: fix it"),
    )

    def most_edges(self, bound: Fraction) -> tuple[str, Fraction]:
        return "b + 1", bound + 1

    def fix(self, iteration: Iteration, state: Residual) -> str:
        first = self.trace.iterations[0].value
        cheaper = f" Dropping bounds has brought the LP down from {number(first)}."
        return (
            f"x* is whole, so it is a spanning tree, of cost {number(iteration.value)}. Nothing "
            f"was rounded.{cheaper * (iteration.value < first)}"
        )


def _worked(rule: str, value: Fraction) -> str:
    return rule if rule == number(value) else f"{rule} = {number(value)}"


class JainBoard(ClassicBoard):
    narrator_type = JainWords


class LauEtAlBoard(ClassicBoard):
    narrator_type = LauEtAlWords


class LauSinghBoard(ClassicBoard):
    narrator_type = LauSinghWords


class SinghLauBoard(ClassicBoard):
    narrator_type = SinghLauWords
