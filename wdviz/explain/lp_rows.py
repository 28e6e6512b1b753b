"""The LP of an iteration: its rows with their duals, and the rounds that found them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from wdviz.algorithms import run
from wdviz.analysis import rows as lp
from wdviz.explain import looks
from wdviz.explain.answer import Answer, Picture, Subject, iteration_note
from wdviz.explain.cards import Action, Block, Button, Card, Paragraph, Question, Row, Table
from wdviz.explain.marks import Mark, light, positions, row_edges, row_mark
from wdviz.model.errors import InputError
from wdviz.model.numbers import ZERO
from wdviz.model.progress import Progress
from wdviz.model.residual import fractional_loads
from wdviz.model.trace import Round, Trace
from wdviz.model.wording import count, number, subscript
from wdviz.view.frames.film import VertexLook

AllRounds: TypeAlias = Sequence[Sequence[Round]]

_MOST_ROWS = 600
_MOST_SETS_DRAWN = 4
_MOST_SETS_LISTED = 40


def _tabs(topic: str) -> tuple[Button, ...]:
    labels = {"rows": "Rows and duals", "rounds": "Cutting rounds"}
    return tuple(Button(text, Action(ask=Question(t)), t == topic) for t, text in labels.items())


def rows(subject: Subject, question: Question, index: int) -> Answer:
    value = subject.trace.iterations[index].value
    found = lp.lp_rows(subject.with_family(index), index)
    listed = [row for row in found if row.kind != "upper" or row.tight]
    listed.sort(key=lambda row: (not row.tight, not row.dual))
    blocks: list[Block] = [Paragraph(f"min c·x = {number(value)}", "formula")]
    if listed:
        table = tuple(_row(subject, row, index) for row in listed[:_MOST_ROWS])
        blocks.append(Table(("Row", "Slack", "Dual"), table))
    if len(listed) > _MOST_ROWS:
        blocks.append(Paragraph(f"And {count(len(listed) - _MOST_ROWS, 'more row')}.", "note"))
    if sum(row.dual * row.rhs * (-1 if row.sense == "≤" else 1) for row in listed) == value:
        blocks.append(
            Paragraph(
                f"Each right side times its dual, the ≤ rows negated, adds up to {number(value)}: "
                "x* is optimal. The other sets have the dual 0 and are left out, as are x ≥ 0 "
                "and each slack x ≤ 1.",
                "note",
            )
        )
    blocks.append(iteration_note(index))
    card = Card(f"The LP of iteration {index + 1}", tuple(blocks), tabs=_tabs("rows"), wide=True)
    return Answer(question, subject.steps_of(index), card)


def _row(subject: Subject, row: lp.Row, index: int) -> Row:
    label = row.label
    if row.kind == "set":
        label = f"x({row_edges(subject.states[index], subject.set_name(row.vertices, index))})"
    elif row.kind == "upper":
        label = f"x({subject.names.edge(*row.terms)})"
    slack = "tight" if row.tight else number(row.slack)
    glow = light(subject.instance, row.terms, () if row.kind == "total" else row.vertices)
    return Row((f"{label} {row.sense} {number(row.rhs)}", slack, number(row.dual)), row.tight, glow)


def recorded_rounds(trace: Trace, question: Question, progress: Progress) -> AllRounds:
    again = run(trace.instance, trace.settings, progress, record_rounds=True)
    if [step.x for step in again.iterations] != [step.x for step in trace.iterations]:
        raise InputError("Solving again gives another run than this one, so it has no rounds.")
    return [step.rounds or () for step in again.iterations]


def rounds(subject: Subject, question: Question, index: int, recorded: AllRounds) -> Answer:
    """`option` is the round, from 0."""
    steps, title, found = (
        subject.steps_of(index),
        f"The LP of iteration {index + 1}",
        recorded[index],
    )
    if not found:
        text = "No round was needed: the rest of the last x* is still optimal and extreme."
        card = Card(title, (Paragraph(text),), tabs=_tabs("rounds"), wide=True)
        return Answer(question, steps, card)
    turn = min(question.option, len(found) - 1)
    point, state = found[turn], subject.states[index]
    sides = sorted(point.violated, key=lambda s: (len(s), positions(subject.instance, s)))
    marks = [
        row_mark(f"S{subscript(i)}", side, state, point.x, "tight", "x")
        for i, side in enumerate(sides[:_MOST_SETS_LISTED], 1)
    ]

    def to(other: int) -> Action | None:
        return Action(ask=Question("rounds", option=other)) if 0 <= other < len(found) else None

    table = tuple(
        Row(
            (str(i + 1), number(r.value), str(len(r.violated) or "none")),
            action=to(i),
            steps=steps if i == turn else None,
        )
        for i, r in enumerate(found)
    )
    blocks = (
        Table(("Round", "Optimum", "Violated sets"), table),
        *_violations(subject, index, point, marks),
    )
    buttons = Button("Previous round", to(turn - 1)), Button("Next round", to(turn + 1), True)
    card = Card(title, blocks, buttons, _tabs("rounds"), wide=True)
    loads = fractional_loads(subject.instance, point.x, point.y)
    drawn = point.x.keys() | (subject.film.drawing.edges.keys() & state.live)
    picture = Picture(
        edges={i: looks.valued_edge(point.x.get(i, ZERO), point.y.get(i), "x") for i in drawn},
        vertices={
            position: looks.enforced_vertex(loads[v], state.bounds[v], subject.trace.bounds[v])
            if v in state.bounds
            else VertexLook("free", tip="No bound in this LP")
            for position, v in enumerate(subject.instance.ids)
        },
        regions=subject.regions(marks[:_MOST_SETS_DRAWN]),
        title=f"Iteration {index + 1} · Round {turn + 1} of {len(found)}",
        narration=_narration(point, index, turn),
    )
    return Answer(question, steps, card, picture)


def _narration(point: Round, index: int, turn: int) -> str:
    held = "the rows so far" if index or turn else "the bounds and a few starting rows"
    opening = f"Under {held}, the optimum is {number(point.value)}."
    if not point.violated:
        return f"{opening} No set is violated, so this point is x*."
    if len(point.violated) == 1:
        return f"{opening} The search finds a violated set, and its row is added."
    return (
        f"{opening} The search finds {len(point.violated)} violated sets, and their rows are added."
    )


def _violations(subject: Subject, index: int, point: Round, marks: list[Mark]) -> Iterator[Block]:
    state, table = subject.states[index], []
    for mark in marks:
        value = sum((point.x[i] for i in mark.edges), Fraction(0))
        against = f"{number(value)} {'>' if state.tree else '<'} {number(state.rhs(mark.side))}"
        cells = f"{mark.name} = {subject.names.side(mark.side, 6)}", against
        table.append(Row(cells, light=light(subject.instance, mark.edges, mark.side)))
    if len(point.violated) > _MOST_SETS_DRAWN:
        drawn = f"The smallest {_MOST_SETS_DRAWN} of {len(point.violated)} are outlined."
        yield Paragraph(f"{drawn} Point at a row to see its set.", "note")
    if table:
        yield Table(("Violated in this round", f"x({row_edges(state, 'S')})"), tuple(table))
