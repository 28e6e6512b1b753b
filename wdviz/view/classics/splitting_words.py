"""The words of the metric case: copies, parities, a matching and splits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from wdviz.algorithms.metric import Metric, least_requirement
from wdviz.algorithms.splitting_off import splits_at
from wdviz.explain.cards import Card, Paragraph
from wdviz.model.residual import Residual
from wdviz.model.trace import Guarantee, Iteration, Move
from wdviz.model.wording import count, number
from wdviz.rounding.loop import degrees
from wdviz.verify.cuts import Cuts
from wdviz.view.classics.base import ClassicNarrator
from wdviz.view.classics.rounding import JainWords


@dataclass(frozen=True, slots=True)
class Stage:
    """A move, with the copies before it."""

    move: Move
    before: Counter[int]
    barred: tuple[Move, frozenset[str]] | None  # a better split, and the cut that forbids it

    @property
    def after(self) -> Counter[int]:
        return _after(self.before, self.move)


def _after(copies: Counter[int], move: Move) -> Counter[int]:
    return copies + Counter(move.added) - Counter(move.removed)


class SplittingWords(JainWords):
    lines = (
        ("solve", "Solve the LP, with no bounds and no x ≤ 1"),
        ("fix", "Take ⌈x*⌉ copies where x* ≥ 1/2; repeat until f is met"),
        ("parity", "T: degree above b by an odd amount"),
        ("matching", "Add a cheapest matching on T"),
        ("split", "Split off pairs of edges until every degree is at most b"),
    )

    def opening(self) -> str | None:
        if self.trace.status == "infeasible":
            return ClassicNarrator.opening(self)
        return (
            "The costs are metric and an edge may be taken many times. The LP leaves the bounds "
            "out: splitting off will lower any degree that turns out too high."
        )

    def solve(self, index: int, changed: int) -> str:
        if index == 0:
            return super().solve(index, changed)
        iteration = self.trace.iterations[index]
        return (
            "The copies so far do not meet every requirement. The LP for what they lack has the "
            f"optimum {number(iteration.value)}. {self.values(iteration)}"
        )

    def fix(self, iteration: Iteration, state: Residual) -> str:
        copies = Counter(iteration.fixed)
        share = sum((self.edges[i].cost * iteration.x[i] for i in copies), Fraction(0))
        cost = self.cost(iteration.fixed)
        paid = f", of which the LP paid {number(share)}" * (cost != share)
        ((most, amount),) = copies.most_common(1)
        example = f" {self.names.edge(most)} has x* = {number(iteration.x[most])}: {amount} copies."
        taken = count(copies.total(), "copy", "copies")
        return (
            f"Each edge with x* ≥ 1/2 is taken ⌈x*⌉ times: {taken} "
            f"at cost {number(cost)}{paid}.{example * (amount > 1)}"
        )

    @cached_property
    def stages(self) -> list[Stage]:
        instance = self.trace.instance
        metric, cuts = Metric(instance), Cuts(instance, tree=False)
        copies, stages = Counter(i for step in self.trace.iterations for i in step.fixed), []
        for move in self.trace.moves:
            barred = None
            options = splits_at(move.vertices[0], copies, metric) if move.kind == "split" else []
            if options and self._saving(best := options[0]) > self._saving(move):
                kept = [self.edges[i] for i in _after(copies, best).elements()]
                side = cuts.thin_cut(kept, [self.edges[i] for i in best.removed])
                barred = (best, side) if side else None
            stages.append(Stage(move, copies, barred))
            copies = stages[-1].after
        return stages

    def _saving(self, move: Move) -> Fraction:
        return self.cost(move.removed) - self.cost(move.added)

    def moves(self) -> Iterator[str]:
        tell = {"parity": self._parity, "matching": self._matching, "delete": self._deletion}
        if self.trace.status == "solved":
            yield from (tell.get(stage.move.kind, self._split)(stage) for stage in self.stages)

    def _parity(self, stage: Stage) -> str:
        degree, names = degrees(self.trace.instance, stage.before.elements()), self.names
        excess = {v: degree[v] - b for v, b in self.judged.bounds.items() if degree[v] > b}
        if not excess:
            return "Every degree is within its bound already, so T is empty and nothing is split."
        odd, chosen = [v for v in excess if excess[v] % 2], stage.move.vertices
        told = "A split lowers a degree by 2"
        if not odd:
            return f"{told}, and every excess over a bound is even. So T is empty."
        told += (
            f", but {names.vertices(odd)} {'is' if len(odd) == 1 else 'are'} over the bound by an "
            "odd amount."
        )
        for v in set(odd) ^ set(chosen):
            goes = "is left out" if v in odd else "joins"
            told += f" To make T even, {names.vertex(v)} {goes}: it may end below its bound."
        return f"{told} T = {names.side(chosen)}." if chosen else f"{told} So T is empty."

    def _matching(self, stage: Stage) -> str:
        added, k = stage.move.added, least_requirement(self.trace.instance)
        limit = (self.trace.lp_value or Fraction(0)) / k
        return (
            f"The cheapest perfect matching on T adds {self.names.edges(added)} at cost "
            f"{number(self.cost(added))}. That is at most LP/{k} = {number(limit)}, because the "
            f"first x*, divided by {k}, puts at least 1 on every cut."
        )

    def _excess(self, stage: Stage) -> str:
        (w,) = stage.move.vertices
        degree = degrees(self.trace.instance, stage.before.elements())[w]
        return f"{self.names.vertex(w)} has degree {degree} > {number(self.judged.bounds[w])}."

    def _split(self, stage: Stage) -> str:
        move, edges = stage.move, self.names.edges
        old = " + ".join(number(self.edges[i].cost) for i in move.removed)
        told = (
            f"{self._excess(stage)} Splitting off {edges(move.removed)} gives {edges(move.added)},"
            f" of cost {number(self.cost(move.added))} ≤ {old}, and keeps every requirement."
        )
        if stage.barred is None:
            return told
        better, side = stage.barred
        return (
            f"{told} The pair {edges(better.removed)} would save more, but leave too few edges "
            f"round U = {self.names.side(side, 4)}."
        )

    def _deletion(self, stage: Stage) -> str:
        return (
            f"{self._excess(stage)} It has only one neighbour, so two copies of "
            f"{self.names.edge(stage.move.removed[0])} are deleted, which saves "
            f"{number(self._saving(stage.move))}."
        )

    def remark(self) -> str | None:
        rounded = self.cost(i for step in self.trace.iterations for i in step.fixed)
        matched = self.cost(i for m in self.trace.moves if m.kind == "matching" for i in m.added)
        return (
            f"Rounding cost {number(rounded)}, the matching {number(matched)}, and splitting off "
            f"saved {number(rounded + matched - self.trace.cost)}."
        )

    def result(self, guarantee: Guarantee) -> str:
        told = super().result(guarantee)
        has_copies = len(set(self.trace.edges)) < len(self.trace.edges)
        return f"{told} Each copy counts as an edge." if has_copies else told

    def blamed(self) -> tuple[str, ...]:
        """The vertices whose bounds make the instance infeasible."""
        certificate = self.trace.certificate
        return tuple(certificate.bounds) if certificate else self.trace.instance.ids

    def infeasibility(self) -> tuple[str, Card]:
        """The reason in a sentence or two, and as a card."""
        bounds = self.trace.bounds
        if self.trace.certificate:
            (v,) = self.blamed()
            name, need = self.names.vertex(v), self.trace.instance.requirement({v})
            reason = (
                f"{name} needs {need} edge-disjoint paths to another vertex, and so {need} edges, "
                f"but its bound allows {number(bounds[v])}."
            )
            formula = f"f({name}) = {need} > {number(bounds[v])} = b({name})"
            remedy = f"Raise the bound of {name} to {need}, or ask for fewer paths."
        else:
            total = number(sum(bounds.values()))
            reason = (
                "Each vertex needs as many edges as its bound allows, so every degree must equal "
                f"its bound. The bounds add up to {total}, but degrees add up to an even number."
            )
            formula, remedy = f"2·|F| = Σ b(v) = {total}", "Raise any one bound by 1."
        blocks = Paragraph(reason), Paragraph(formula, "formula"), Paragraph(remedy, "note")
        return reason, Card("Why it is infeasible", blocks)
