"""Why an instance is infeasible: the last frame of its film."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from math import ceil

from wdviz.analysis.diagnose import Repair, diagnose
from wdviz.explain.cards import Action, Block, Button, Card, Light, Paragraph, Question, Row, Table
from wdviz.explain.marks import Mark, light, positions, regions
from wdviz.explain.named import named, restored
from wdviz.lab.conflict import Conflict, first_program
from wdviz.model.instance import Instance
from wdviz.model.progress import Progress, silent
from wdviz.model.residual import residual_before
from wdviz.model.trace import Trace
from wdviz.model.wording import Names, count, number, subscript
from wdviz.verify.fault import Fault
from wdviz.view.frames.film import EdgeLook, FrameRecorder, VertexLook
from wdviz.view.frames.outlines import Outlines

_MOST_EDGES_MARKED = 600
_MOST_SETS_DRAWN = 40
_MOST_DELETIONS_LISTED = 30


class Reason:
    def __init__(self, trace: Trace, progress: Progress = silent) -> None:
        self.trace, back = named(trace)
        self.instance = self.trace.instance
        self.names = Names(self.instance)
        self.tree = trace.settings.problem == "tree"
        if trace.settings.algorithm == "weighted":
            self.found = diagnose(self.trace, progress)
            self._repairs = list(self.found.repairs)
        else:
            # The older algorithms ignore the bounds or round them down.
            enforced = _with_bounds(self.instance, self.trace.bounds)
            self.found = diagnose(replace(self.trace, instance=enforced), progress)
            self._repairs = [self._in_whole_bounds(repair) for repair in self.found.repairs]
        self.repairs: tuple[Instance, ...] = tuple(
            restored(repair.instance, back, trace.instance) for repair in self._repairs
        )
        sets = sorted(self.found.sets, key=lambda s: (len(s), positions(self.instance, s)))
        larger = [side for side in sets if len(side) > 1]
        self.set_names = {side: min(side) for side in sets} | {
            side: "U" + subscript(turn) * (len(larger) > 1) for turn, side in enumerate(larger, 1)
        }

    def _in_whole_bounds(self, repair: Repair) -> Repair:
        """A bound that the repair leaves alone stays as the user gave it."""
        wanted = repair.instance.bounds
        bounds = {
            v: given if wanted.get(v) == self.trace.bounds.get(v) else Fraction(ceil(wanted[v]))
            for v, given in self.instance.bounds.items()
            if v in wanted or v not in self.trace.bounds
        }
        label = repair.label
        if repair.factor and any(
            b != repair.factor * self.instance.bounds[v] for v, b in bounds.items()
        ):
            label += " (in whole numbers)"
        return Repair(label, _with_bounds(repair.instance, bounds))

    @property
    def headline(self) -> str:
        return self.found.lines[0]

    @property
    def edges(self) -> list[int]:
        """Those that the picture needs."""
        deleted = [each.edge for each in self.found.deletions]
        return [*self.found.edges, *deleted][:_MOST_EDGES_MARKED]

    def shoot(self, recorder: FrameRecorder) -> None:
        found, instance = self.found, self.instance
        for i in found.edges:
            style, label = ("capped", "x ≤ 1") if found.conflict else ("scarce", "")
            recorder.edge(i, EdgeLook(style, label))
        for each in found.deletions:
            label = f"{number(each.weight)} > {number(each.bound)}"
            recorder.edge(each.edge, EdgeLook("culprit", label, each.sentence))
        for v in found.vertices:
            bound = self.trace.bounds[v]
            look = VertexLook("blamed", f"bound {number(bound)}", fill=1.0, tip=f"Bound {bound}")
            recorder.vertex(instance.index[v], look)
        marks = [self._mark(side) for side in list(self.set_names)[-_MOST_SETS_DRAWN:]]
        recorder.shot(
            "infeasible",
            "Infeasible",
            f"{self.headline} So the LP has no solution, and neither has the instance.",
            line="prune",
            card=self.card(),
            regions=regions(marks, instance, self.names, Outlines(recorder.drawing)),
        )

    def _need(self, side: frozenset[str]) -> int:
        if self.tree:
            return len(side) - 1 if self.found.conflict else 1
        return self.instance.requirement(side)

    def _row(self, side: frozenset[str]) -> str:
        inside = self.tree and self.found.conflict
        name, need = self.set_names[side], self._need(side)
        return f"x(E({name})) ≤ {need}" if inside else f"x(δ({name})) ≥ {need}"

    def _edges_of(self, side: frozenset[str]) -> tuple[int, ...]:
        if not self.found.conflict:
            return self.found.edges
        edges = self.instance.edges
        if len(edges) > _MOST_EDGES_MARKED:
            return ()
        row = (i for i, e in enumerate(edges) if (e.within if self.tree else e.crosses)(side))
        return tuple(sorted(set(row).difference(self.trace.pruned)))

    def _mark(self, side: frozenset[str]) -> Mark:
        equation = f"{self._row(side)}\n{self.names.side(side)}"
        colour = "tight" if not self.found.conflict else "value" if len(side) == 1 else None
        return Mark(self.set_names[side], side, self._edges_of(side), equation, colour)

    def card(self) -> Card:
        conflict = self.found.conflict
        blocks = [*(self._conflict(conflict) if conflict else self._cut()), *self._deletions()]
        buttons = tuple(
            Button(repair.label, Action(do=Question("repair", option=turn)), chosen=turn == 0)
            for turn, repair in enumerate(self._repairs)
        )
        return Card("Why it is infeasible", tuple(blocks), buttons, wide=bool(conflict))

    def _cut(self) -> Iterator[Block]:
        (side,), edges = self.found.sets, self.found.edges
        name, need = self.set_names[side], self._need(side)
        if len(side) > 1:
            yield Paragraph(f"{name} = {self.names.side(side)}")
        after = "After Step 1, " * bool(self.found.deletions)
        leaving = f"{after}δ({name}) " + (
            f"has only {self.names.edges(edges)}" if edges else "is empty"
        )
        wanted = "a spanning tree needs an edge there" if self.tree else f"f({name}) = {need}"
        yield Paragraph(f"{leaving}, but {wanted}.")
        yield Paragraph(f"|δ({name})| = {len(edges)} < {need}", "formula")
        if not self.found.deletions:
            yield Paragraph("No bound is to blame: the graph has too few edges.", "note")

    def _conflict(self, conflict: Conflict) -> Iterator[Block]:
        given, instance = conflict.multipliers, self.instance
        demands, size = [], len(instance.ids) - 1
        if given.total:
            demands.append(_term(f"x(E) = {size}", given.total, Fraction(size), Light()))
        for side in self.set_names:
            factor = -given.sets[side] if self.tree else given.sets[side]
            glow = light(instance, self._edges_of(side), side)
            demands.append(_term(self._row(side), factor, Fraction(self._need(side)), glow))
        supplies = [
            _term(f"load({v}) ≤ {number(b)}", given.bounds[v], b, light(instance, (), [v]))
            for v in self.found.vertices
            for b in [self.trace.bounds[v]]
        ] + [
            _term(f"x({self.names.edge(i)}) ≤ 1", factor, Fraction(1), Light((i,)))
            for i, factor in conflict.uncovered.items()
        ]
        demand, supply = conflict.demand, conflict.supply + sum(conflict.uncovered.values())
        kept = " that Step 1 kept" * (self.found.kind == "deleted")
        yield Paragraph(
            f"Add up the rows of each table. Every edge{kept} counts at least as much in the "
            f"second sum as in the first, which would need {number(demand)} ≤ {number(supply)}."
        )
        for heading, rows, total in (("Required", demands, demand), ("Allowed", supplies, supply)):
            whole = Row(("Sum", "", number(total)), total=True)
            yield Table((heading, "Times", "Gives"), (*rows, whole))
        if conflict.irreducible and len(given.sets) + len(given.bounds) > 2:
            yield Paragraph("Without any one of these sets or bounds, the rest can hold.", "note")
        for side, name in self.set_names.items():
            if len(side) > 1:
                yield Paragraph(f"{name} = {self.names.side(side, 12)}", "note")

    def _deletions(self) -> Iterator[Block]:
        if not (deletions := self.found.deletions):
            return
        rows = []
        for each in deletions[:_MOST_DELETIONS_LISTED]:
            bounds = " + ".join(f"b({v})" for v in each.vertices)
            excess = f"{number(each.weight)} > {number(each.bound)} = {bounds}"
            glow = light(self.instance, [each.edge], each.vertices)
            rows.append(Row((self.names.edge(each.edge), excess), light=glow))
        yield Paragraph(f"Step 1 deleted {count(len(deletions), 'edge')} that could have helped.")
        yield Table(("Edge", "Too heavy"), tuple(rows))
        if more := len(deletions) - len(rows):
            yield Paragraph(f"And {more:,} more.", "note")


def reason_for(trace: Trace, progress: Progress = silent) -> Reason | None:
    """None unless the run is infeasible and its certificate proves it: a saved one may not."""
    if trace.status != "infeasible" or trace.certificate is None:
        return None
    if trace.settings.algorithm == "splitting-off":
        return None
    program = first_program(residual_before(trace, 0))
    try:
        proved = program.proved_bound(trace.certificate, costs=False) > 0
    except Fault:
        proved = False
    return Reason(trace, progress) if proved else None


def _with_bounds(instance: Instance, bounds: Mapping[str, Fraction]) -> Instance:
    vertices = (replace(vertex, bound=bounds.get(vertex.id)) for vertex in instance.vertices)
    return replace(instance, vertices=tuple(vertices))


def _term(row: str, factor: Fraction, rhs: Fraction, glow: Light) -> Row:
    return Row((row, number(factor), number(factor * rhs)), light=glow)
