"""Is this set tight? If so, how the family accounts for it.

`option` is 0 for the combination, 2k + 1 for the k-th crossed member, 2k + 2 for its uncrossing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from wdviz.analysis.sets import SetReport, inspect_set
from wdviz.analysis.wording import weighted_sum
from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Action, Block, Button, Card, Paragraph, Question, Row, Table
from wdviz.explain.marks import Mark, light, row_edges, row_mark
from wdviz.model.residual import Residual
from wdviz.model.wording import count, number

_MOST_TERMS = 8
_MOST_MEMBERS_DRAWN = 40


def tightness(subject: Subject, question: Question, index: int) -> Answer:
    steps = subject.steps_of(index)
    if not question.vertices:
        hint = "Click vertices to put them into the set S or take them out, or type their names."
        return Answer(question, steps, Card("Is this set tight?", (Paragraph(hint),)))
    view = _View(subject, question, index)
    return Answer(question, steps, view.card(), Picture(regions=subject.regions(view.marks)))


class _View:
    def __init__(self, subject: Subject, question: Question, index: int) -> None:
        self.subject, self.question, self.index = subject, question, index
        self.state = subject.states[index]
        side = frozenset(subject.instance.ids[position] for position in question.vertices)
        self.report = inspect_set(subject.with_family(index), index, side)
        self.option = question.option if question.option <= 2 * len(self.report.uncrossings) else 0
        self.marks = [self.mark("S", side, "value")]

    def mark(self, name: str, side: frozenset[str], colour: str | None = None) -> Mark:
        return row_mark(name, side, self.state, self.subject.trace.iterations[self.index].x, colour)

    def name(self, side: frozenset[str]) -> str:
        return self.subject.set_name(side, self.index)

    def button(self, label: str, option: int) -> Button:
        return Button(
            label, Action(ask=replace(self.question, option=option)), option == self.option
        )

    def card(self) -> Card:
        report, subject = self.report, self.subject
        blocks: list[Block] = [Paragraph(f"S = {subject.names.side(report.side, 20)}")]
        if not self.state.tree and len(report.side) == len(subject.instance.ids):
            return Card("S is all of V", (Paragraph("No edge leaves V, so it has no row."),))
        blocks += self.uncrossing() if self.option else (*_row(self.state, report), *self.place())
        tabs: tuple[Button, ...] = ()
        buttons: tuple[Button, ...] = ()
        if crossings := len(report.uncrossings):
            turn = max(self.option - 1, 0) // 2
            labels = ("Sum", 0), ("Crossing", 2 * turn + 1), ("Uncrossed", 2 * turn + 2)
            tabs = tuple(self.button(*label) for label in labels)
            if self.option and crossings > 1:
                buttons = (self.button("Next crossed member", 2 * ((turn + 1) % crossings) + 1),)
        # The outline of a single vertex is easily missed.
        alone = (v for mark in self.marks if len(mark.side) == 1 for v in mark.side)
        glowing = alone if self.option else report.side
        return Card(
            "S is tight" if report.tight else "S is not tight",
            (*blocks, iteration_note(self.index)),
            buttons,
            tabs,
            light(subject.instance, () if self.option else report.terms, glowing),
        )

    def place(self) -> Iterator[Block]:
        report, state = self.report, self.state
        if report.in_family:
            yield Paragraph(f"It is the member {self.name(report.side)} of the laminar family.")
        elif report.tight and not report.terms:
            yield Paragraph("Its row has no undecided edge, so the family has no need of it.")
        elif report.tight:
            members = [(factor, self.name(side), side) for factor, side in report.combination]
            total = weighted_sum((factor, row_edges(state, name)) for factor, name, _ in members)
            yield Paragraph("The family has no need of it. As vectors on the support:")
            yield Paragraph(f"{row_edges(state, 'S')} = {total}", "formula")
            self.marks += [self.mark(name, side) for _, name, side in members[:_MOST_MEMBERS_DRAWN]]
            for _, name, side in members:
                if len(side) > 1:
                    yield Paragraph(f"{name} = {self.subject.names.side(side)}", "note")

    def uncrossing(self) -> Iterator[Block]:
        turn, uncrossed = divmod(self.option - 1, 2)
        found, state = self.report.uncrossings[turn], self.state
        member = self.name(found.member)
        joined = found.kind == "intersection and union"
        names = (f"S ∩ {member}", f"S ∪ {member}") if joined else (f"S − {member}", f"{member} − S")
        before = [self.marks[0], self.mark(member, found.member, "shared")]
        after = list(map(self.mark, names, found.parts, ("slack", "tight")))
        self.marks = after if uncrossed else before
        yield Paragraph(
            f"S crosses the member {member}. Their {found.kind} are tight too, and do not cross. "
            "As vectors on the support:"
        )
        sums = (" + ".join(row_edges(state, m.name) for m in pair) for pair in (before, after))
        yield Paragraph("\n= ".join(sums), "formula")
        x = self.subject.trace.iterations[self.index].x
        rows = tuple(
            Row(
                (
                    mark.name,
                    self.subject.names.side(mark.side, 6),
                    number(sum(x[i] for i in mark.edges)),
                ),
                light=light(self.subject.instance, mark.edges, mark.side),
            )
            for mark in (*before, *after)
        )
        yield Table(("Set", "Vertices", f"x*({'E' if state.tree else 'δ'})"), rows)


def _row(state: Residual, report: SetReport) -> Iterator[Block]:
    values = list(report.terms.values())
    addition = f"{' + '.join(map(number, values))} = " * (1 < len(values) <= _MOST_TERMS)
    yield Paragraph(f"x*({row_edges(state, 'S')}) = {addition}{number(report.value)}", "formula")
    limit = f"{'|S| − 1' if state.tree else 'f(S)'} = {report.full_rhs}"
    if fixed := report.full_rhs - report.rhs:
        limit += f", less {count(fixed, 'fixed edge')}, leaves {number(report.rhs)}"
    yield Paragraph(f"{limit}, so the slack is {number(report.slack)}.")
